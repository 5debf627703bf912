export function greet(user) {
  var _user$home, _user$onGreet;
  if ((_user$home = user.home) !== null && _user$home !== void 0 && (_user$home = _user$home.city) !== null && _user$home !== void 0 && _user$home.name) {
    (_user$onGreet = user.onGreet) === null || _user$onGreet === void 0 || _user$onGreet.call(user, 1);
  }
}
