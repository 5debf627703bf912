import { createColors } from 'picocolors';
import type { Colors } from 'picocolors/types';
import { printable } from '../report/diff.js';
import { currentWaits } from '../support/waits.js';

/** Only a terminal gets colours: picocolors' own test also colours a pipe in CI, which would spoil a patch. */
export const colorsFor = (stream: NodeJS.WriteStream): Colors =>
  createColors(stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb');

export interface Progress {
  show: (status: string) => void;
  /** Makes room for other output. */
  clear: () => void;
  stop: () => void;
}

const REDRAW_MS = 80;
const HEARTBEAT_SECONDS = 30;

/** On a terminal, one line that is redrawn in place. Elsewhere, a line now and then, so that a log shows what a long run waits for. */
export function createProgress(stream: NodeJS.WriteStream): Progress {
  const start = performance.now();
  let latest = 'Starting';
  let width = 0;
  let drawnAt = -Infinity;
  const draw = (status: string): void => {
    stream.write(`\r${status.padEnd(width)}\r`);
    width = status.length;
  };
  const beat = (): void => {
    const waits = currentWaits();
    const doing = printable(waits.length > 0 ? `Waiting for ${waits.join(' and ')}` : latest);
    const line = `${doing} (${Math.round((performance.now() - start) / 1000)} s so far)`;
    if (stream.isTTY) draw(line.slice(0, (stream.columns || 80) - 1));
    else stream.write(`${line}\n`);
  };
  const heartbeat = setInterval(beat, HEARTBEAT_SECONDS * 1000).unref();
  const clear = (): void => {
    if (width > 0) draw('');
  };
  return {
    show(status): void {
      latest = status;
      const isCount = status.length === width;
      if (!stream.isTTY || (isCount && performance.now() - drawnAt < REDRAW_MS)) return;
      drawnAt = performance.now();
      draw(status);
    },
    clear,
    stop(): void {
      clearInterval(heartbeat);
      clear();
    },
  };
}
