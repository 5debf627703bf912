// The file puts a falsy primitive into each container, where `false?.run()` would throw.
export function off(emitter, name, index) {
  const listeners = emitter.lists[name];
  listeners[index] = false;
}
export function fire(emitter, name, index) {
  const current = emitter.lists[name];
  current[index] && current[index].call(emitter); // kept: falsy
}
export function enqueue(pool, size, task) {
  pool.queue.push(size > 0 && task);
}
export function drain(pool) {
  for (const job of pool.queue) job && job.run(); // kept: falsy
  pool.queue.slice().forEach((job) => {
    job && job.run(); // kept: falsy
  });
  const [first] = pool.queue;
  first && first.run(); // kept: falsy
  const next = pool.queue.shift();
  next && next.run(); // kept: falsy
}
export const forget = (store, key) => store.cache.set(key, false);
export function recall(store, key) {
  const hit = store.cache.get(key);
  hit && hit.run(); // kept: falsy
}
export function literals(app, key, plugin) {
  app.routes = { home: plugin, admin: false };
  app.routes[key] && app.routes[key].run(); // kept: falsy
  app.plugins = [key === 'debug' && plugin];
  app.plugins[0] && app.plugins[0].run(); // kept: falsy
  for (const step of app.steps.map((size) => size > 0 && plugin)) step && step.run(); // kept: falsy
}
