export function save(user, store) {
  var _a, _b, _c, _d, _e;
  (_b = (_a = store.hooks) === null || _a === void 0 ? void 0 : _a.before) === null || _b === void 0 ? void 0 : _b.call(_a, user);
  (_d = (_c = store.log).write) === null || _d === void 0 ? void 0 : _d.call(_c);
  return (_e = user.name) !== null && _e !== void 0 ? _e : 'none';
}
export function forget(user) {
  var _a, count;
  (_a = user.home) === null || _a === void 0 ? true : delete _a.zip;
  return count;
}
