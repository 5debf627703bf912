// The native compiler's process. Its API can start one itself, but then waits for ever if that dies.
import { spawn } from 'node:child_process';
import type { ChildProcessByStdio } from 'node:child_process';
import fs from 'node:fs';
import nodeModule from 'node:module';
import os from 'node:os';
import path from 'node:path';
import type { Readable, Writable } from 'node:stream';
import url from 'node:url';
import type { AsyncTransport, AsyncTransportResponse } from 'typescript/async/transport';
import { endWithUs } from '../support/children.js';
import { causeOf } from '../support/errors.js';
import { CheckerError } from './port.js';

/** By the package's own launcher code, which also checks who owns the binary. */
export async function findExecutable(): Promise<string> {
  const root = path.dirname(nodeModule.createRequire(__filename).resolve('typescript/package.json'));
  const launcher = url.pathToFileURL(path.join(root, 'lib/getExePath.js')).href;
  const { default: find } = (await import(launcher)) as { default: (builtins: object) => string };
  return find({ fs, module: nodeModule, path, url });
}

const isCaseSensitive = (): boolean => !fs.existsSync(__filename.toUpperCase());

/** The process is short-lived, so it may use memory freely, up to a point, to spend less time collecting. */
const GO_RUNTIME = { GOGC: '200', GOMEMLIMIT: String(Math.min(5 * 2 ** 30, Math.floor(os.totalmem() / 2))) };

interface Waiter {
  resolve: (result: Buffer) => void;
  reject: (error: Error) => void;
}

/** Carries the API's requests as JSON-RPC, and fails them all when the process ends. */
export class NativeProcess implements AsyncTransport {
  private readonly child: ChildProcessByStdio<Writable, Readable, null>;
  private readonly ended: Promise<void>;
  private readonly waiters = new Map<number, Waiter>();
  private lastId = 0;
  private failure?: CheckerError;
  private chunks: Buffer[] = [];
  /** How many more bytes the message in `chunks` needs. */
  private missing = 0;

  constructor(executable: string, cwd: string) {
    const args = ['--api', '--async', '--cwd', cwd, `--useCaseSensitiveFileNames=${isCaseSensitive()}`];
    this.child = spawn(executable, args, {
      stdio: ['pipe', 'pipe', 'ignore'],
      env: { ...GO_RUNTIME, ...process.env },
      windowsHide: true,
    });
    endWithUs(this.child);
    const kill = (): void => void this.child.kill('SIGKILL');
    process.once('exit', kill);
    this.ended = new Promise<string>((resolve) => {
      this.child
        .on('error', (error) => resolve(causeOf(error)))
        .once('close', () => resolve('its process ended'));
    }).then((cause) => {
      process.off('exit', kill);
      this.failure = new CheckerError(cause);
      for (const { reject } of this.waiters.values()) reject(this.failure);
    });
    this.child.stdin.on('error', kill);
    this.child.stdout.on('data', (chunk: Buffer) => this.receive(chunk));
  }

  async request(method: string, payload: string): Promise<AsyncTransportResponse<string>> {
    const result = await this.send(method, payload);
    return { value: result.toString(), bytesSent: payload.length, bytesReceived: result.length };
  }

  async requestBinary(method: string, payload: Uint8Array): Promise<AsyncTransportResponse<Uint8Array>> {
    const result = await this.send(method, Buffer.from(payload).toString());
    // The result is null or `{"data":"…"}`, and megabytes long.
    const data = result.toString('latin1', '{"data":"'.length, result.length - '"}'.length);
    const value = new Uint8Array(Buffer.from(data, 'base64'));
    return { value, bytesSent: payload.length, bytesReceived: result.length };
  }

  close(): Promise<void> {
    this.child.kill('SIGKILL');
    return this.ended;
  }

  private send(method: string, payload: string): Promise<Buffer> {
    if (this.failure) return Promise.reject(this.failure);
    const id = ++this.lastId;
    const message = `{"jsonrpc":"2.0","id":${id},"method":"${method}","params":${payload || 'null'}}`;
    const { stdin } = this.child;
    // Each write wakes the other process, so the messages of one turn go together.
    if (stdin.writableCorked === 0) {
      stdin.cork();
      setImmediate(() => stdin.uncork());
    }
    stdin.write(`Content-Length: ${Buffer.byteLength(message)}\r\n\r\n${message}`);
    return new Promise((resolve, reject) => this.waiters.set(id, { resolve, reject }));
  }

  private receive(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.missing -= chunk.length;
    if (this.missing > 0) return;
    let rest = Buffer.concat(this.chunks);
    for (let headerEnd = rest.indexOf('\r\n\r\n'); headerEnd >= 0; headerEnd = rest.indexOf('\r\n\r\n')) {
      const end = headerEnd + 4 + Number(/\d+/.exec(rest.toString('latin1', 0, headerEnd))?.[0]);
      this.missing = end - rest.length;
      if (this.missing > 0) break;
      this.settle(rest.subarray(headerEnd + 4, end));
      rest = rest.subarray(end);
    }
    this.chunks = [rest];
  }

  /** The API parses the result itself, so it is cut out of its envelope unparsed. */
  private settle(message: Buffer): void {
    const envelope = /^\{"jsonrpc":"2\.0","id":(\d+),"result":/.exec(message.toString('latin1', 0, 64));
    const { id, error } = envelope
      ? { id: Number(envelope[1]), error: undefined }
      : (JSON.parse(message.toString()) as { id: number; error?: Error });
    const waiter = this.waiters.get(id);
    this.waiters.delete(id);
    if (error) waiter?.reject(new CheckerError(causeOf(error)));
    else waiter?.resolve(envelope ? message.subarray(envelope[0].length, -1) : Buffer.from('null'));
  }
}
