import { transform as andChain } from '../../transforms/and-chain.js';
import { transform as earlyReturn } from '../../transforms/early-return.js';
import { transform as emptyObject } from '../../transforms/empty-object.js';
import { transform as guardedCall } from '../../transforms/guarded-call.js';
import { transform as idx } from '../../transforms/idx.js';
import { transform as ifElse } from '../../transforms/if-else.js';
import { transform as lodashGet } from '../../transforms/lodash-get.js';
import { transform as lowered } from '../../transforms/lowered.js';
import { transform as nestedIf } from '../../transforms/nested-if.js';
import { transform as nullishAssign } from '../../transforms/nullish-assign.js';
import { transform as nullishTernary } from '../../transforms/nullish-ternary.js';
import { transform as orDefault } from '../../transforms/or-default.js';
import { transform as ramdaPath } from '../../transforms/ramda-path.js';
import { transform as ternaryChain } from '../../transforms/ternary-chain.js';
import { transform as tsOptchain } from '../../transforms/ts-optchain.js';
import type { Transform } from '../patterns/proposal.js';

/** In the order that `--help` lists them. The order has no effect on the result. */
export const TRANSFORMS: readonly Transform[] = [
  andChain,
  emptyObject,
  nullishTernary,
  ternaryChain,
  orDefault,
  nullishAssign,
  guardedCall,
  earlyReturn,
  nestedIf,
  ifElse,
  lowered,
  lodashGet,
  ramdaPath,
  idx,
  tsOptchain,
];
