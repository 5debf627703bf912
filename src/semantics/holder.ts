import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import type { Binding } from '../syntax/scope.js';

/** A variable, a property name, a parameter or a container. All its reads share it, so it is followed once. */
export interface Holder {
  key: Binding | Node | string;
  sources(): readonly Node[];
}

/** A memory for one analysis, which asks once for each holder. One that depends on itself adds `nothing`. */
export function memory<Answer>(
  nothing: Answer,
): (key: Holder['key'], module: Module, ask: () => Answer) => Answer {
  const answers = (): Map<Holder['key'], Answer> => new Map();
  return (key, module, ask) => {
    const known = module.once(answers);
    if (!known.has(key)) {
      known.set(key, nothing);
      known.set(key, ask());
    }
    return known.get(key) ?? nothing;
  };
}

/** Far enough for real code, and short of the stack's end on a file of chained assignments. */
export const MAX_STEPS = 40;
