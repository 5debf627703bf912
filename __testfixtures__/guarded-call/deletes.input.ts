export function forget(own: Order | null, text: string | undefined) {
  if (own !== null) delete own.lines;
  if (text) delete (text as any).length; // kept: falsy
}
