export function fire(hooks) {
  ;(hooks || []).forEach((hook) => hook())
}
