/** One word of a command that the user's shell will run. On Windows, both cmd and PowerShell take double quotes. */
export function shellWord(word: string): string {
  if (/^[\w./:=@+-]+$/.test(word)) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", `'\\''`)}'`;
}
