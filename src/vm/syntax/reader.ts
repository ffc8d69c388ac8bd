import { hexToBytes } from '@noble/hashes/utils.js';
import { fail, locate, type Position, reportAs } from '../errors.js';
import type { TraitId } from '../types/type.js';
import { quote } from '../values/describe.js';
import {
  contractPrincipal,
  isContractName,
  MAX_CONTRACT_NAME_LENGTH,
  MAX_NAME_LENGTH,
  type Principal,
  parseAddress,
} from '../values/principal.js';
import {
  ascii,
  buffer,
  int,
  isAsciiText,
  MAX_INT,
  MAX_UINT,
  MIN_INT,
  principal,
  utf8,
  type Value,
} from '../values/value.js';
import type { Token } from './lexer.js';

/** Source as written. Comments are kept because they change how the node orders definitions. */
export type Form = Position &
  (
    | { readonly kind: 'name'; readonly name: string }
    | { readonly kind: 'traitAlias'; readonly name: string }
    | { readonly kind: 'literal'; readonly value: Value }
    | { readonly kind: 'traitPath'; readonly trait: TraitId }
    | { readonly kind: 'list' | 'braces'; readonly items: readonly Form[] }
    | { readonly kind: 'comment' }
  );

export function traitId(contract: Principal, name: string): TraitId {
  return { id: `${contract.id}.${name}`, contract, name };
}

const MAX_DIGITS = 40;

function readInteger(token: Token, min: bigint, max: bigint, kind: string): bigint {
  const { text } = token;
  const digits = text.length > MAX_DIGITS ? text.replace(/^(-?)0+(?=\d)/, '$1') : text;
  const value = digits.length <= MAX_DIGITS ? BigInt(digits) : max + 1n;
  return value >= min && value <= max ? value : fail(kind, 'the number needs more than 128 bits');
}

function readLiteral(token: Token): Value {
  switch (token.kind) {
    case 'int':
      return int(readInteger(token, MIN_INT, MAX_INT, 'FailedParsingIntValue'));
    case 'uint':
      return readInteger(token, 0n, MAX_UINT, 'FailedParsingUIntValue');
    case 'hex':
      return reportAs('InvalidBuffer', () => buffer(hexToBytes(token.text)));
    case 'ascii':
      if (!isAsciiText(token.text)) fail('IllegalASCIIString', 'the string is not printable ASCII');
      return reportAs('IllegalASCIIString', () => ascii(token.text));
    default:
      return reportAs('Unreachable', () => utf8(token.text));
  }
}

function checkedName(token: Token): string {
  if (token.text.length <= MAX_NAME_LENGTH) return token.text;
  return fail('NameTooLong', `a name may have at most ${MAX_NAME_LENGTH} characters`, token);
}

/** Groups tokens into forms. `.name` is resolved against `issuer`. */
export class Reader {
  /** No form nests deeper than this. */
  deepest = 0;
  private next = 0;
  /** The items of every open list. An array of its own would give each list spare room. */
  private readonly pending: Form[] = [];

  constructor(
    private readonly tokens: readonly Token[],
    private readonly issuer: Principal,
    private readonly maxNesting: number,
  ) {}

  readAll(): Form[] {
    const forms: Form[] = [];
    while (this.peek().kind !== 'end') forms.push(this.form(0));
    return forms;
  }

  private peek(): Token {
    return this.tokens[Math.min(this.next, this.tokens.length - 1)];
  }

  private take(): Token {
    const token = this.peek();
    this.next++;
    return token;
  }

  private accept(punctuation: string): boolean {
    const { kind, text } = this.peek();
    if (kind !== 'punctuation' || text !== punctuation) return false;
    this.next++;
    return true;
  }

  private form(nesting: number): Form {
    const token = this.take();
    const { line, column } = token;
    switch (token.kind) {
      case 'comment':
        return { kind: 'comment', line, column };
      case 'identifier':
      case 'operator':
        return { kind: 'name', name: checkedName(token), line, column };
      case 'traitAlias':
        return { kind: 'traitAlias', name: checkedName(token), line, column };
      case 'address':
        return this.address(token);
      case 'punctuation':
        if (token.text === '(') return this.list(token, nesting + 1);
        // Braces stand for two levels: (tuple (name value)).
        if (token.text === '{') return this.braces(token, nesting + 2);
        if (token.text === '.') return this.contract(token, this.issuer);
        return fail('UnexpectedToken', `unexpected ${quote(token.text)}`, token);
      default:
        try {
          return { kind: 'literal', value: readLiteral(token), line, column };
        } catch (error) {
          throw locate(error, token);
        }
    }
  }

  private enter(opening: Token, nesting: number): void {
    if (nesting > this.deepest) this.deepest = nesting;
    if (nesting > this.maxNesting + 1)
      tooDeep('ExpressionStackDepthTooDeep', this.maxNesting, opening);
  }

  private expectMore(opening: Token): void {
    if (this.peek().kind === 'end')
      fail('ExpectedClosing', `this ${opening.text} is never closed`, opening);
  }

  private list(opening: Token, nesting: number): Form {
    this.enter(opening, nesting);
    const { pending } = this;
    const start = pending.length;
    while (!this.accept(')')) {
      this.expectMore(opening);
      const { spaced } = this.peek();
      const item = this.form(nesting);
      if (pending.length > start && !spaced && item.kind !== 'comment') {
        fail('ExpectedWhitespace', 'expected a space before this', item);
      }
      pending.push(item);
    }
    return {
      kind: 'list',
      items: pending.splice(start),
      line: opening.line,
      column: opening.column,
    };
  }

  private braces(opening: Token, nesting: number): Form {
    this.enter(opening, nesting);
    const items: Form[] = [];
    const comments = (): void => {
      while (this.peek().kind === 'comment') items.push(this.form(nesting));
    };
    for (comments(); !this.accept('}'); comments()) {
      this.expectMore(opening);
      items.push(this.form(nesting));
      comments();
      if (!this.accept(':'))
        fail('TupleColonExpectedv2', 'expected : after a field name', this.peek());
      comments();
      if (this.peek().kind === 'end') fail('TupleValueExpected', 'expected a value', this.peek());
      items.push(this.form(nesting));
      comments();
      if (this.accept('}')) break;
      this.expectMore(opening);
      if (!this.accept(',')) fail('TupleCommaExpectedv2', 'expected , or }', this.peek());
    }
    return { kind: 'braces', items, line: opening.line, column: opening.column };
  }

  private acceptDot(): boolean {
    return !this.peek().spaced && this.accept('.');
  }

  private nameAfterDot(kind: string): Token {
    const token = this.take();
    return token.kind === 'identifier' && !token.spaced
      ? token
      : fail(kind, 'expected a name after the dot', token);
  }

  private address(token: Token): Form {
    // The node skips the first character without looking at it.
    const account = parseAddress(`S${token.text.slice(1)}`);
    if (!account)
      fail('InvalidPrincipalLiteral', 'not an address, or its checksum is wrong', token);
    if (this.acceptDot()) return this.contract(token, account);
    return { kind: 'literal', value: principal(account), line: token.line, column: token.column };
  }

  private contract({ line, column }: Position, issuer: Principal): Form {
    const name = this.nameAfterDot('ExpectedContractIdentifier');
    if (name.text.length > MAX_CONTRACT_NAME_LENGTH) {
      fail(
        'ContractNameTooLong',
        `a contract name may have at most ${MAX_CONTRACT_NAME_LENGTH} characters`,
        name,
      );
    }
    if (!isContractName(name.text))
      fail('IllegalContractName', `${name.text} is not a contract name`, name);
    const contract = contractPrincipal(issuer, name.text);
    if (!this.acceptDot()) return { kind: 'literal', value: principal(contract), line, column };
    const trait = traitId(contract, checkedName(this.nameAfterDot('ExpectedTraitIdentifier')));
    return { kind: 'traitPath', trait, line, column };
  }
}

function tooDeep(kind: string, maxNesting: number, at: Position): never {
  return fail(kind, `expressions may nest at most ${maxNesting - 1} deep`, at);
}

/** The exact limit. The reader's own is a little looser, and only bounds its recursion. */
export function checkNesting(forms: readonly Form[], maxNesting: number): void {
  const walk = (items: readonly Form[], depth: number, intoBraces: boolean): void => {
    for (const item of items) {
      if (item.kind !== 'list' && !(intoBraces && item.kind === 'braces')) continue;
      if (depth >= maxNesting) {
        tooDeep(`${intoBraces ? 'Vary' : ''}ExpressionStackDepthTooDeep`, maxNesting, item);
      }
      walk(item.items, depth + 1, intoBraces);
    }
  };
  walk(forms, 1, false);
  walk(forms, 1, true);
}

export function formName(form: Form | undefined): string | undefined {
  return form?.kind === 'name' ? form.name : undefined;
}

export function formItems(form: Form | undefined): readonly Form[] {
  return form?.kind === 'list' ? form.items : [];
}

export type Code = Exclude<Form, { kind: 'comment' }>;

const isCode = (form: Form): form is Code => form.kind !== 'comment';

export function withoutComments(forms: readonly Form[]): readonly Code[] {
  return forms.every(isCode) ? forms : forms.filter(isCode);
}
