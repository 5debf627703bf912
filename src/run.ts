import { Formatters } from './format/formatters.js';
import type { Resources } from './resources.js';
import type { Settings } from './sites/settings.js';
import type { Failure } from './support/failure.js';
import { Packages } from './support/packages.js';
import { OwnTools } from './tools/own-tools.js';

/** What the stages of one run share. */
export interface Run {
  settings: Settings;
  resources: Resources;
  packages: Packages;
  /** Absent with `--no-prettier`. */
  formatters?: Formatters;
  tools: OwnTools;
  /** The versions of our own TypeScript that have had the last word on some project. */
  compilers: Set<string>;
  /** What there is to say besides the sites. */
  failures: Failure[];
  notices: Set<string>;
}

export function startRun(settings: Settings, resources: Resources, failures: readonly Failure[] = []): Run {
  const [packages, notices] = [new Packages(), new Set<string>()];
  const formatters = settings.prettier ? new Formatters(packages, notices) : undefined;
  const tools = new OwnTools(packages, resources.hosts, notices, settings.onProgress);
  return {
    settings,
    resources,
    packages,
    formatters,
    tools,
    compilers: new Set(),
    failures: [...failures],
    notices,
  };
}
