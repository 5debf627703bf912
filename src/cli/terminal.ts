import { createColors } from 'picocolors';
import type { Colors } from 'picocolors/types';

/** Only a terminal gets colours: picocolors' own test also colours a pipe in CI, which would spoil a patch. */
export const colorsFor = (stream: NodeJS.WriteStream): Colors =>
  createColors(stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb');

export interface Progress {
  show: (status: string) => void;
  clear: () => void;
}

const REDRAW_MS = 80;

/** One line that is redrawn in place, on a terminal alone. */
export function createProgress(stream: NodeJS.WriteStream): Progress {
  let width = 0;
  let drawnAt = -Infinity;
  const draw = (status: string): void => {
    stream.write(`\r${status.padEnd(width)}\r`);
    width = status.length;
  };
  return {
    show(status): void {
      const isCount = status.length === width;
      if (!stream.isTTY || (isCount && performance.now() - drawnAt < REDRAW_MS)) return;
      drawnAt = performance.now();
      draw(status);
    },
    clear(): void {
      if (width > 0) draw('');
    },
  };
}
