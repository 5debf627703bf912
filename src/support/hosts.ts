// A project's library runs in a process of its own: it may print, exit, or take gigabytes, and it needs its own folder.
import { fork } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { endGroup, endWithUs } from './children.js';
import { causeOf } from './errors.js';
import { builtScript } from './paths.js';
import { waitingFor } from './waits.js';

/** By path: what stands in for the disk. */
export type Texts = ReadonlyMap<string, string>;

/** Requests to the same address go to the same process. */
export interface Address {
  /** The library, as users know it. */
  name: string;
  /** Ours, which loads that library. */
  script: string;
  cwd: string;
  /** Tells several processes of one library apart. */
  key?: string;
}

export interface Question {
  request: object;
  texts?: Texts;
  /** Past this the process is ended, and the library is asked no more. */
  seconds: number;
}

/** For loading a config, or for a small task. */
export const SHORT_SECONDS = 60;
/** For what may need all of a large project's types. */
export const LONG_SECONDS = 10 * 60;

export class ProcessEnded extends Error {
  constructor() {
    super('its process ended');
  }
}

interface Message {
  /** The texts that have changed since the last message. */
  texts: [path: string, text: string][];
  request: unknown;
}
type Reply = { answer: unknown } | { error: string };

/** In the hosted process. `texts` is kept up to date. */
export function serve(texts: Map<string, string>, answer: (request: never) => unknown): void {
  const reply = async (message: Message): Promise<Reply> => {
    for (const [path, text] of message.texts) texts.set(path, text);
    return { answer: await answer(message.request as never) };
  };
  process.on('disconnect', () => process.exit());
  process.on('message', (message: Message) => {
    void reply(message)
      .catch((error: unknown) => ({ error: causeOf(error) }))
      .then((result) => process.send?.(result));
  });
}

/** Started by its first request, and again by the first after it has ended. */
class Host {
  private child?: ChildProcess;
  /** Why it takes no more requests. */
  private refusal?: string;
  private sent = new Map<string, string>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly address: Address) {}

  ask(question: Question): Promise<unknown> {
    const answer = this.queue.then(() => {
      if (this.refusal) throw new Error(this.refusal);
      return waitingFor(this.address.name, this.send(question));
    });
    this.queue = answer.catch(() => undefined);
    return answer;
  }

  close(): Promise<unknown> {
    return (this.queue = this.queue.then(() => this.stop()));
  }

  end(cause: string): void {
    this.refusal = cause;
    this.stop();
  }

  private stop(): void {
    if (this.child?.exitCode === null) endGroup(this.child.pid, 'SIGKILL');
    this.child = undefined;
  }

  private start(): ChildProcess {
    // With CI=true, typescript-eslint would read each file from the disk once, and never see another text.
    const env = { ...process.env, TSESTREE_SINGLE_RUN: 'false' };
    const child = fork(builtScript(this.address.script), {
      cwd: this.address.cwd,
      // A group of its own, so that what a config starts ends with it.
      detached: process.platform !== 'win32',
      env,
      execArgv: [],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    endWithUs(child, true);
    this.sent = new Map();
    return child.on('error', () => undefined);
  }

  private send({ request, texts = new Map(), seconds }: Question): Promise<unknown> {
    const child = (this.child = this.child?.connected ? this.child : this.start());
    const changed = [...texts].filter(([path, text]) => this.sent.get(path) !== text);
    for (const [path, text] of changed) this.sent.set(path, text);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.end(`it did not answer within ${seconds} s`), seconds * 1000);
      const ended = (): void => {
        clearTimeout(timer);
        reject(this.refusal ? new Error(this.refusal) : new ProcessEnded());
      };
      child.once('close', ended).once('message', (reply: Reply) => {
        clearTimeout(timer);
        child.off('close', ended);
        if ('error' in reply) reject(new Error(reply.error));
        else resolve(reply.answer);
      });
      child.send({ texts: changed, request } satisfies Message);
    });
  }
}

/** Enough for a compiler, three of Prettier, the browser data, and a linter on the old and on the new text. */
const MAX_RUNNING = 7;

export class Hosts {
  /** The one that was used last comes last. */
  private readonly hosts = new Map<string, Host>();

  async ask<Answer>(address: Address, question: Question): Promise<Answer> {
    const key = [address.script, address.cwd, address.key].join('\0');
    const host = this.hosts.get(key) ?? new Host(address);
    this.hosts.delete(key);
    this.hosts.set(key, host);
    void [...this.hosts.values()].at(-MAX_RUNNING - 1)?.close();
    return (await host.ask(question)) as Answer;
  }

  close(): void {
    for (const host of this.hosts.values()) host.end('the run has ended');
  }
}
