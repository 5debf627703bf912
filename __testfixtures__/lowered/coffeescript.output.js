export function close(door) {
  door.lock?.turn();
  return door.sign()?.text;
}
