import type { SourceFile } from '../files/read.js';
import type { OurCompiler } from '../finished/checked-by.js';
import { Formatters } from '../format/formatters.js';
import type { Settings } from '../sites/settings.js';
import type { Failure } from '../support/failure.js';
import { Packages } from '../support/packages.js';
import { OwnTools } from '../tools/own-tools.js';
import type { Resources } from './resources.js';

/** What the stages of one run share. */
export interface Run {
  settings: Settings;
  resources: Resources;
  packages: Packages;
  /** Absent with `--no-prettier`. */
  formatters?: Formatters;
  tools: OwnTools;
  /** The edited files whose types one of our compilers has checked. */
  compiled: Map<SourceFile, OurCompiler>;
  /** What there is to say besides the sites. */
  failures: Failure[];
  notices: Set<string>;
}

export function startRun(settings: Settings, resources: Resources): Run {
  const packages = new Packages();
  const notices = new Set<string>();
  const { hosts } = resources;
  return {
    settings,
    resources,
    packages,
    formatters: settings.prettier ? new Formatters(packages, hosts, settings.cwd, notices) : undefined,
    tools: new OwnTools(packages, hosts, {
      lint: settings.verify && settings.lint,
      trustsTarget: settings.target !== undefined,
    }),
    compiled: new Map(),
    failures: [],
    notices,
  };
}
