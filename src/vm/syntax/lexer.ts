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
  return new Lexer(source).readAll();
}

class Lexer {
  private readonly tokens: Token[] = [];
  /** One string for each name is hashed once, and is less for the collector to move. */
  private readonly names = new Map<string, string>();
  private offset = 0;
  private line = 1;
  private lineStart = 0;
  private spaced = false;

  constructor(private readonly source: string) {}

  readAll(): Token[] {
    const { source } = this;
    const foreign = /[^\0-\x7f]/u.exec(source);
    if (foreign) this.reject(explainCharacter(foreign[0]), foreign.index);
    while (this.offset < source.length) this.readNext();
    this.emit('end', '', this.offset);
    return this.tokens;
  }

  private readNext(): void {
    const { source, offset } = this;
    const character = source[offset];
    switch (character) {
      case ' ':
      case '\t':
        do this.offset++;
        while (source.charCodeAt(this.offset) === SPACE);
        this.spaced = true;
        break;
      case '\n':
        this.line++;
        this.lineStart = ++this.offset;
        this.spaced = true;
        break;
      case '(':
      case ')':
      case '{':
      case '}':
      case ',':
      case ':':
      case '.':
        this.emit('punctuation', character, offset + 1);
        break;
      case ';':
        this.readComment();
        break;
      case '"':
        this.readString('ascii', offset + 1);
        break;
      default:
        WHOLE_IDENTIFIER.lastIndex = offset;
        if (WHOLE_IDENTIFIER.test(source)) this.readIdentifier(WHOLE_IDENTIFIER.lastIndex);
        else if (character === 'u' && source[offset + 1] === '"')
          this.readString('utf8', offset + 2);
        else this.emit(...this.scanWord());
    }
  }

  private reject(detail: string, at = this.offset): never {
    return fail('Lexer', detail, positionAt(this.source, at));
  }

  private emit(kind: Token['kind'], text: string, end: number): void {
    const { spaced, line } = this;
    this.tokens.push({ kind, text, spaced, line, column: this.offset - this.lineStart + 1 });
    this.offset = end;
    this.spaced = false;
  }

  private readIdentifier(end: number): void {
    const name = this.source.slice(this.offset, end);
    const known = this.names.get(name);
    if (known === undefined) this.names.set(name, name);
    this.emit('identifier', known ?? name, end);
  }

  private readComment(): void {
    const { source, offset } = this;
    if (source[offset + 1] !== ';') this.reject('a comment starts with ;;');
    const newline = source.indexOf('\n', offset);
    const text = source.slice(offset, newline < 0 ? undefined : newline);
    if (text.includes('\r')) this.reject(explainCharacter('\r'), offset + text.indexOf('\r'));
    this.emit('comment', text, offset + text.length);
  }

  private scanEscape(kind: 'ascii' | 'utf8', at: number): [text: string, length: number] {
    const simple = ESCAPES.get(this.source[at + 1]);
    if (simple) return [simple, 2];
    const written = kind === 'utf8' && matchAt(CODE_POINT, this.source, at);
    if (!written) this.reject('unknown escape in a string', at);
    const code = Number.parseInt(written[1], 16);
    if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
      this.reject('not a Unicode character', at);
    return [String.fromCodePoint(code), written[0].length];
  }

  private readString(kind: 'ascii' | 'utf8', start: number): void {
    let text = '';
    for (let at = start; ; ) {
      const stop = matchAt(STRING_STOP, this.source, at);
      if (!stop || stop[0] === '\n') this.reject('this string is not closed on its line');
      text += this.source.slice(at, stop.index);
      if (stop[0] === '"') {
        this.emit(kind, text, stop.index + 1);
        return;
      }
      const [escaped, length] = this.scanEscape(kind, stop.index);
      text += escaped;
      at = stop.index + length;
    }
  }

  private scanWord(): Scanned {
    const { source, offset } = this;
    const alias = source[offset] === '<' && matchAt(TRAIT_ALIAS, source, offset);
    if (alias) return ['traitAlias', alias[1], offset + alias[0].length];
    const word = matchAt(WORD, source, offset)?.[0] || source[offset];
    for (const [kind, pattern] of WORDS) {
      const text = pattern.exec(word)?.[1];
      if (text === undefined) continue;
      if (kind === 'hex' && text.length % 2) this.reject('a buffer needs an even number of digits');
      return [kind, text, offset + word.length];
    }
    const control = /[^ -~]/.exec(word);
    if (control) this.reject(explainCharacter(control[0]), offset + control.index);
    return this.reject(`${quote(word)} is not a name or a value`);
  }
}
