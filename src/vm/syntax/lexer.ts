import { fail, type Position } from '../errors.js';
import { quote } from '../values/describe.js';

export interface Token extends Position {
  readonly kind:
    | 'punctuation'
    | 'comment'
    | 'identifier'
    | 'operator'
    | 'traitAlias'
    | 'address'
    | 'int'
    | 'uint'
    | 'hex'
    | 'ascii'
    | 'utf8'
    | 'end';
  /** The token without its prefix or quotes, and with escapes resolved. */
  readonly text: string;
  /** White space comes before it. */
  readonly spaced: boolean;
}

type Scanned = [kind: Token['kind'], text: string, end: number];

/** A word runs to the next separator. If it is no identifier, it must match one of these whole. */
const WORDS: readonly (readonly [Token['kind'], RegExp])[] = [
  ['uint', /^u(\d+)$/],
  ['operator', /^([-+*/]|[<>]=?)$/],
  ['int', /^(-?\d+)$/],
  ['hex', /^0x([0-9a-fA-F]*)$/],
  ['address', /^'([0-9A-HJKMNP-TV-Z]*)$/],
];
const SPACE = 32;
const WORD = /[^(){},:.; \t\n\f\r]*/y;
const WHOLE_IDENTIFIER = /(?!u\d)[a-zA-Z][\w!?+<>=/*-]*(?![^(){},:.; \t\n\f\r])/y;
const TRAIT_ALIAS = /<([a-zA-Z][\w-]*)>/y;
const STRING_STOP = /["\\\n]/g;
const CODE_POINT = /\\u\{([0-9a-fA-F]+)\}/y;
const ESCAPES: ReadonlyMap<string, string> = new Map(
  Object.entries({ '\\': '\\', '"': '"', n: '\n', t: '\t', r: '\r', 0: '\0' }),
);

function matchAt(pattern: RegExp, source: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(source);
}

export function positionAt(source: string, offset: number): Position {
  const before = source.slice(0, offset);
  return { line: before.split('\n').length, column: offset - before.lastIndexOf('\n') };
}

/** Why a character cannot be in source, and what to do about it. */
export function explainCharacter(character: string): string {
  if (character === '\r')
    return 'carriage returns are not allowed: save the source with LF line endings';
  if (character === '\ufeff')
    return 'a byte-order mark is not allowed: save the source without one';
  if (character === '\0' || character === '\ufffd') {
    return 'this is not ASCII text: the file may have been saved as UTF-16 or in a legacy encoding';
  }
  return `${quote(character)} is not allowed: source is printable ASCII, and a UTF-8 string writes others as \\u{hex}`;
}

export function tokenize(source: string): Token[] {
  const reject = (detail: string, at: number): never =>
    fail('Lexer', detail, positionAt(source, at));
  const foreign = /[^\0-\x7f]/u.exec(source);
  if (foreign) reject(explainCharacter(foreign[0]), foreign.index);

  const tokens: Token[] = [];
  let offset = 0;
  let line = 1;
  let lineStart = 0;
  let spaced = false;

  const emit = (kind: Token['kind'], text: string, end: number): void => {
    tokens.push({ kind, text, spaced, line, column: offset - lineStart + 1 });
    offset = end;
    spaced = false;
  };

  const readComment = (): void => {
    if (source[offset + 1] !== ';') reject('a comment starts with ;;', offset);
    const newline = source.indexOf('\n', offset);
    const text = source.slice(offset, newline < 0 ? undefined : newline);
    if (text.includes('\r')) reject(explainCharacter('\r'), offset + text.indexOf('\r'));
    emit('comment', text, offset + text.length);
  };

  const readEscape = (kind: 'ascii' | 'utf8', at: number): [text: string, length: number] => {
    const simple = ESCAPES.get(source[at + 1]);
    if (simple) return [simple, 2];
    const written = kind === 'utf8' && matchAt(CODE_POINT, source, at);
    if (!written) return reject('unknown escape in a string', at);
    const code = Number.parseInt(written[1], 16);
    if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
      reject('not a Unicode character', at);
    return [String.fromCodePoint(code), written[0].length];
  };

  const readString = (kind: 'ascii' | 'utf8', start: number): Scanned => {
    let text = '';
    for (let at = start; ; ) {
      const stop = matchAt(STRING_STOP, source, at);
      if (!stop || stop[0] === '\n') return reject('this string is not closed on its line', offset);
      text += source.slice(at, stop.index);
      if (stop[0] === '"') return [kind, text, stop.index + 1];
      const [escaped, length] = readEscape(kind, stop.index);
      text += escaped;
      at = stop.index + length;
    }
  };

  const readWord = (): Scanned => {
    const alias = source[offset] === '<' && matchAt(TRAIT_ALIAS, source, offset);
    if (alias) return ['traitAlias', alias[1], offset + alias[0].length];
    const word = matchAt(WORD, source, offset)?.[0] || source[offset];
    for (const [kind, pattern] of WORDS) {
      const text = pattern.exec(word)?.[1];
      if (text === undefined) continue;
      if (kind === 'hex' && text.length % 2)
        reject('a buffer needs an even number of digits', offset);
      return [kind, text, offset + word.length];
    }
    const control = /[^ -~]/.exec(word);
    if (control) reject(explainCharacter(control[0]), offset + control.index);
    return reject(`${quote(word)} is not a name or a value`, offset);
  };

  while (offset < source.length) {
    const character = source[offset];
    switch (character) {
      case ' ':
      case '\t':
        do offset++;
        while (source.charCodeAt(offset) === SPACE);
        spaced = true;
        break;
      case '\n':
        line++;
        lineStart = ++offset;
        spaced = true;
        break;
      case '(':
      case ')':
      case '{':
      case '}':
      case ',':
      case ':':
      case '.':
        emit('punctuation', character, offset + 1);
        break;
      case ';':
        readComment();
        break;
      case '"':
        emit(...readString('ascii', offset + 1));
        break;
      default:
        WHOLE_IDENTIFIER.lastIndex = offset;
        if (WHOLE_IDENTIFIER.test(source)) {
          const end = WHOLE_IDENTIFIER.lastIndex;
          emit('identifier', source.slice(offset, end), end);
        } else if (character === 'u' && source[offset + 1] === '"')
          emit(...readString('utf8', offset + 2));
        else emit(...readWord());
    }
  }
  emit('end', '', offset);
  return tokens;
}
