import { fail, type Position } from '../errors.js';
import type { TraitId } from '../types/type.js';
import type { Principal } from '../values/principal.js';
import { equal, type Value } from '../values/value.js';

export type Expression = Position &
  (
    | { readonly kind: 'name'; readonly name: string }
    | { readonly kind: 'literal'; readonly value: Value }
    | { readonly kind: 'list'; readonly items: readonly Expression[] }
    /** `<alias>`, as a type. */
    | { readonly kind: 'traitAlias'; readonly trait: TraitId }
    /** `.contract.trait`, as in `use-trait`. */
    | { readonly kind: 'traitPath'; readonly trait: TraitId }
    /** Never in source: a value that `map`, `fold` or `filter` has put in a slot. */
    | { readonly kind: 'slot'; readonly slot: number }
  );

export function nameOf(expression: Expression | undefined): string | undefined {
  return expression?.kind === 'name' ? expression.name : undefined;
}

export function itemsOf(expression: Expression | undefined): readonly Expression[] | undefined {
  return expression?.kind === 'list' ? expression.items : undefined;
}

/** The contract named by a literal such as `.token`, if the expression is one. */
export function literalContract(expression: Expression): Principal | undefined {
  const value = expression.kind === 'literal' && expression.value;
  const isContract = typeof value === 'object' && value.kind === 'principal' && value.data.name;
  return isContract ? value.data : undefined;
}

export function expectName(expression: Expression, kind = 'ExpectedName'): string {
  return nameOf(expression) ?? fail(kind, 'expected a name', expression);
}

/** The two parts of a `(name value)` pair. */
export function readPair(pair: Expression): readonly Expression[] {
  const items = itemsOf(pair);
  return items?.length === 2 ? items : fail('BadSyntaxBinding', 'expected (name value)', pair);
}

export function readBinding(pair: Expression): [string, Expression] {
  const [name, value] = readPair(pair);
  return [expectName(name, 'BadSyntaxBinding'), value];
}

export function calledName(items: readonly Expression[]): string {
  return nameOf(items[0]) ?? fail('NonFunctionApplication', 'expected a function name');
}

/** Splits `(name args…)`. */
export function readCall(items: readonly Expression[]): [string, Expression[]] {
  return [calledName(items), items.slice(1)];
}

/** Whether two expressions are the same but for spacing and comments. */
export function sameExpression(a: Expression, b: Expression): boolean {
  if (a.kind === 'literal') return b.kind === 'literal' && equal(a.value, b.value);
  if (a.kind !== 'list') return a.kind === b.kind && nameOf(a) === nameOf(b);
  return (
    b.kind === 'list' &&
    a.items.length === b.items.length &&
    a.items.every((item, index) => sameExpression(item, b.items[index]))
  );
}

const plural = (count: number): string => `${count} argument${count === 1 ? '' : 's'}`;

export function expectCount(args: readonly unknown[], count: number): void {
  if (args.length !== count) {
    fail('IncorrectArgumentCount', `expected ${plural(count)}, got ${args.length}`);
  }
}

export function expectAtLeast(args: readonly unknown[], count: number): void {
  if (args.length < count) {
    fail('RequiresAtLeastArguments', `expected at least ${plural(count)}, got ${args.length}`);
  }
}

export function expectAtMost(args: readonly unknown[], count: number): void {
  if (args.length > count) {
    fail('RequiresAtMostArguments', `expected at most ${plural(count)}, got ${args.length}`);
  }
}
