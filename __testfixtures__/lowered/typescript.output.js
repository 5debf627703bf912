export function save(user, store) {
  store.hooks?.before?.(user);
  store.log.write?.();
  return user.name ?? 'none';
}
export function forget(user) {
  var count;
  delete user.home?.zip;
  return count;
}
