import type { FailureOrigin, SourcePosition, StateChange } from '../api/trace.js';

const SOURCE_BEFORE = 60;
const SOURCE_AFTER = 120;

export function describePosition({ contract, line, column }: SourcePosition): string {
  return `${contract ?? 'the evaluated code'}:${line}:${column}`;
}

export function describeOrigin(origin: FailureOrigin): string {
  const inside = origin.function ? `, in ${origin.function}` : '';
  return `at ${describePosition(origin)}${inside}${origin.constant ? `: ${origin.constant}` : ''}`;
}

/** Where the expression that starts `code` ends, or the end of `code` if it runs on. */
function expressionLength(code: string): number {
  let depth = 0;
  for (const { 0: token, index } of code.matchAll(/u?"(?:\\.|[^"\\])*"|;;.*|[(){}]|[^\s(){},]+/g)) {
    if (token === '(' || token === '{') depth++;
    if (token === ')' || token === '}') depth--;
    if (depth <= 0) return index + token.length;
  }
  return code.length;
}

/** The failing line around the failing expression. A long line keeps only what is near it. */
export function splitSourceLine({
  sourceLine,
  column,
}: FailureOrigin): [before: string, expression: string, after: string] {
  const line = sourceLine.replaceAll('\t', ' ');
  const before = line.slice(0, column - 1).trimStart();
  const rest = line.slice(column - 1, column - 1 + SOURCE_AFTER);
  const length = expressionLength(rest);
  return [
    before.length > SOURCE_BEFORE ? `...${before.slice(-SOURCE_BEFORE)}` : before,
    rest.slice(0, length),
    rest.slice(length) + (line.length >= column + SOURCE_AFTER ? '...' : ''),
  ];
}

export function describeChange({ kind, contract, name, key }: StateChange): string {
  const subject = contract && name ? `${contract}::${name}` : contract;
  return [kind, subject, key].filter(Boolean).join(' ');
}
