// Another container's false says nothing about this one.
export function visit(graph, id) {
  graph.seen[id] = false;
  graph.hooks[id] && graph.hooks[id].run();
}
