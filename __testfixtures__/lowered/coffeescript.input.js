export function close(door) {
  var ref, ref1;
  if ((ref = door.lock) != null) {
    ref.turn();
  }
  return (ref1 = door.sign()) != null ? ref1.text : void 0;
}
