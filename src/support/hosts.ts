// A project's library runs in a process of its own: it may print, exit, or take gigabytes, and it needs its own folder.
import { fork } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { endWithUs } from './children.js';
import { causeOf } from './errors.js';
import { builtScript } from './paths.js';

/** By path: what stands in for the disk. */
export type Texts = ReadonlyMap<string, string>;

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

/** Started by its first request, and again by the first after it has been closed. */
class Host {
  private child?: ChildProcess;
  /** A request that was only to load a library early may still be waiting when the run ends. */
  private hasEnded = false;
  private sent = new Map<string, string>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly script: string,
    private readonly cwd: string,
  ) {}

  ask(request: object, texts: Texts): Promise<unknown> {
    const answer = this.queue.then(() => {
      if (this.hasEnded) throw new Error('the run has ended');
      return this.send(request, texts);
    });
    this.queue = answer.catch(() => undefined);
    return answer;
  }

  close(): Promise<unknown> {
    return (this.queue = this.queue.then(() => this.stop()));
  }

  end(): void {
    this.hasEnded = true;
    this.stop();
  }

  private stop(): void {
    this.child?.kill('SIGKILL');
    this.child = undefined;
  }

  private start(): ChildProcess {
    // With CI=true, typescript-eslint would read each file from the disk once, and never see another text.
    const env = { ...process.env, TSESTREE_SINGLE_RUN: 'false' };
    const child = fork(builtScript(this.script), {
      cwd: this.cwd,
      env,
      execArgv: [],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    endWithUs(child);
    this.sent = new Map();
    return child.on('error', () => undefined);
  }

  private send(request: object, texts: Texts): Promise<unknown> {
    const child = (this.child = this.child?.connected ? this.child : this.start());
    const changed = [...texts].filter(([path, text]) => this.sent.get(path) !== text);
    for (const [path, text] of changed) this.sent.set(path, text);
    return new Promise((resolve, reject) => {
      const ended = (): void => reject(new Error('its process ended'));
      child.once('close', ended).once('message', (reply: Reply) => {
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

  /** @param name Requests under the same name, script and folder go to the same process. */
  async ask<Answer>(
    script: string,
    cwd: string,
    name: string,
    request: object,
    texts: Texts = new Map(),
  ): Promise<Answer> {
    const key = [script, cwd, name].join('\0');
    const host = this.hosts.get(key) ?? new Host(script, cwd);
    this.hosts.delete(key);
    this.hosts.set(key, host);
    void [...this.hosts.values()].at(-MAX_RUNNING - 1)?.close();
    return (await host.ask(request, texts)) as Answer;
  }

  close(): void {
    for (const host of this.hosts.values()) host.end();
    this.hosts.clear();
  }
}
