export function greet(user) {
  if (user.home?.city?.name) {
    user.onGreet?.(1);
  }
}
