export function forget(own: Order | null, text: string | undefined) {
  delete own?.lines;
  if (text) delete (text as any).length; // kept: falsy
}
