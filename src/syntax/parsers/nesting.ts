// oxc recurses on the machine's stack, and a few thousand levels end the process with no error to catch.

/** A level takes up to 2 KB of a stack of 4 MB or more. */
const MAX_LEVELS = 1000;

const code = (character: string): number => character.charCodeAt(0);
const [SLASH, STAR, BACKSLASH, NEWLINE, SPACE, BRACE] = ['/', '*', '\\', '\n', ' ', '}'].map(code);

const enum Role {
  Operator,
  Space,
  Word,
  Open,
  Close,
  Separator,
  Quote,
  /** Opens a level that can go on past a separator: `a ? b :`, `A<B, C<`, `<a>text, <b>`. */
  Lasting,
}
const ROLES = new Uint8Array(128).map((_, index) => {
  const patterns = [/(?!)/, /\s/, /[\w$]/, /[([{]/, /[)\]}]/, /[,;]/, /["']/, /[?<]/];
  return Math.max(
    Role.Operator,
    patterns.findIndex((pattern) => pattern.test(String.fromCharCode(index))),
  );
});

/** The offset of the last character of the string or comment that starts here, if one does. */
function endOfLiteral(text: string, start: number): number {
  const first = text.charCodeAt(start);
  if (first === SLASH) {
    const second = text.charCodeAt(start + 1);
    const end = second === SLASH ? '\n' : second === STAR ? '*/' : undefined;
    if (!end) return start;
    const found = text.indexOf(end, start + 2);
    const last = found < 0 ? text.length : found + end.length - 1;
    // `//` also stands in templates and in JSX, so the rest of a long line is taken for code.
    return second === SLASH && last - start > MAX_LEVELS ? start : last;
  }
  for (let at = start + 1; at < text.length && text.charCodeAt(at) !== NEWLINE; at++) {
    if (text.charCodeAt(at) === first) return at;
    if (text.charCodeAt(at) === BACKSLASH) at++;
  }
  return start;
}

/** A cautious estimate, made without parsing: every token since the last separator may have opened a level. */
export function isShallow(text: string): boolean {
  const outer: number[] = [];
  let floor = 0;
  let levels = 0;
  let followsBlock = false;
  for (let at = 0; at < text.length; at++) {
    const character = text.charCodeAt(at);
    if (character === SPACE) continue;
    const role: Role = character < 128 ? (ROLES[character] as Role) : Role.Word;
    if (role === Role.Space) continue;
    if (role === Role.Word) {
      const start = at;
      while (at + 1 < text.length && ROLES[text.charCodeAt(at + 1)] === Role.Word) at++;
      if (at - start === 3 && text.startsWith('else', start)) floor++;
      else if (followsBlock) levels = 0;
    } else if (role === Role.Quote || character === SLASH) {
      const start = at;
      at = endOfLiteral(text, at);
      if (character === SLASH && at > start) continue;
    } else if (role === Role.Open) {
      outer.push(floor, levels);
      floor += levels;
      levels = 0;
    } else if (role === Role.Close) {
      levels = outer.pop() ?? levels;
      floor = outer.pop() ?? floor;
    } else if (role === Role.Separator) {
      levels = 0;
    }
    if (role === Role.Open || role === Role.Lasting) floor++;
    else levels++;
    if (floor + levels > MAX_LEVELS) return false;
    followsBlock = character === BRACE;
  }
  return true;
}
