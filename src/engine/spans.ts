import type { Position } from '../vm/errors.js';
import type { Expression } from '../vm/syntax/expression.js';
import type { Token } from '../vm/syntax/lexer.js';

const keyOf = ({ line, column }: Position): string => `${line}:${column}`;
const isMark = (token: Token | undefined, marks: string): boolean =>
  token?.kind === 'punctuation' && marks.includes(token.text);

/** Where expressions end. The VM keeps only where they start. */
export class Spans {
  private readonly lines: string[];
  private readonly tokenAt = new Map<string, number>();
  private readonly closerOf = new Map<number, number>();

  constructor(
    source: string,
    private readonly tokens: readonly Token[],
  ) {
    this.lines = source.split('\n');
    const open: number[] = [];
    for (const [index, token] of tokens.entries()) {
      this.tokenAt.set(keyOf(token), index);
      if (isMark(token, '({')) open.push(index);
      if (isMark(token, ')}')) this.closerOf.set(open.pop() ?? -1, index);
    }
  }

  /** The position of an expression's last character. */
  private end(expression: Expression): Position {
    const { tokens } = this;
    let last = this.tokenAt.get(keyOf(expression)) ?? 0;
    const closer = this.closerOf.get(last);
    if (closer !== undefined) return tokens[closer];
    // A field of `{…}` is a list with no brackets of its own.
    if (expression.kind === 'list') return this.end(expression.items[1]);
    // A principal or a trait's name is several tokens, joined by dots.
    if (isMark(tokens[last], '.')) last++;
    while (isMark(tokens[last + 1], '.') && !tokens[last + 1].spaced) last += 2;
    const [{ line }, next] = [tokens[last], tokens[last + 1]];
    const upToNext = this.lines[line - 1].slice(
      0,
      next.line === line ? next.column - 1 : undefined,
    );
    return { line, column: upToNext.trimEnd().length };
  }

  /** `line:column-line:column`, from 1, with both ends included. */
  of(expression: Expression): string {
    return `${keyOf(expression)}-${keyOf(this.end(expression))}`;
  }

  /** The source of an expression that is on one line. */
  text(expression: Expression): string {
    return this.lines[expression.line - 1].slice(
      expression.column - 1,
      this.end(expression).column,
    );
  }
}
