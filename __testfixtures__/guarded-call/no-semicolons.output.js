export function close(socket, next) {
  socket?.end();
  [next].forEach(call => call())
  next?.start()
  ;[socket].pop()
}
export function close(door) {
  door.lock()
  // Once is enough.
  door.bell?.ring()
}
