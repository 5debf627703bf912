/** A mistake in what the user asked for. The command prints its message alone and exits with 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would exceed the size that the system allows',
  ELOOP: 'a loop of symbolic links',
  ENOTDIR: 'no such file or folder',
};

/** An error's cause in one line. */
export function causeOf(error: unknown): string {
  const { code, message } = error as Partial<NodeJS.ErrnoException>;
  return CAUSES[code ?? ''] ?? (message ?? String(error)).split('\n')[0] ?? '';
}

/** For what only adds to what we know, so that its failure is no error. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** A signal came while the `--test` command had the files. */
export class Interrupted extends Error {
  constructor(readonly signal: 'SIGINT' | 'SIGTERM' | 'SIGHUP') {
    super(`Stopped by ${signal}.`);
  }
}
