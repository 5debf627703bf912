export function close(socket, next) {
  if (socket) { socket.end() }
  [next].forEach(call => call())
  if (next) next.start()
  ;[socket].pop()
}
