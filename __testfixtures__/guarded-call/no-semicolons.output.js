export function close(socket, next) {
  socket?.end();
  [next].forEach(call => call())
  next?.start()
  ;[socket].pop()
}
