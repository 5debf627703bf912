export function close(socket, next) {
  if (socket) { socket.end() }
  [next].forEach(call => call())
  if (next) next.start()
  ;[socket].pop()
}
export function close(door) {
  door.lock()
  if (door.bell) {
    // Once is enough.
    door.bell.ring()
  }
}
