export function unbound(user) {
  var _a;
  return (_a = user.run) === null || _a === void 0 ? void 0 : _a();
}
export function readAgain(user) {
  var ref;
  return (ref = user.home) != null ? ref.distanceTo(ref) : void 0;
}
export function nullAlone(user) {
  var _a;
  return (_a = user.home) === null ? void 0 : _a.city;
}
export function falseIsSeen(user) {
  var _a;
  return (_a = user.home) !== null && _a !== void 0 && _a.city;
}
