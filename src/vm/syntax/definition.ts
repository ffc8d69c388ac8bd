import { fail } from '../errors.js';
import type { TraitId } from '../types/type.js';
import {
  type Expression,
  expectAtLeast,
  expectCount,
  expectName,
  itemsOf,
  nameOf,
} from './expression.js';

export type Access = 'private' | 'public' | 'read_only';

/** One top-level expression, taken apart. */
export type Definition =
  | { kind: 'constant'; name: string; value: Expression }
  | { kind: 'variable'; name: string; type: Expression; value: Expression }
  | { kind: 'map'; name: string; key: Expression; value: Expression }
  | { kind: 'fungible'; name: string; cap: Expression | undefined }
  | { kind: 'nonFungible'; name: string; type: Expression }
  | {
      kind: 'function';
      access: Access;
      name: string;
      parameters: readonly Expression[];
      body: Expression;
    }
  | { kind: 'trait'; name: string; methods: Expression }
  | { kind: 'useTrait'; name: string; trait: TraitId }
  | { kind: 'implTrait'; trait: TraitId }
  | { kind: 'statement'; value: Expression };

type Arguments = readonly Expression[];

function named(args: Arguments, count: number): string {
  expectCount(args, count);
  return expectName(args[0]);
}

function traitPath(expression: Expression): TraitId {
  if (expression.kind === 'traitPath') return expression.trait;
  return fail('ExpectedTraitIdentifier', 'expected .contract.trait', expression);
}

function readFunction(access: Access, args: Arguments): Definition {
  expectCount(args, 2);
  const [name, ...parameters] = itemsOf(args[0]) ?? [];
  if (!name) fail('DefineFunctionBadSignature', 'expected (name parameters)', args[0]);
  return {
    kind: 'function',
    access,
    name: expectName(name, 'BadFunctionName'),
    parameters,
    body: args[1],
  };
}

function readFungible(args: Arguments): Definition {
  expectAtLeast(args, 1);
  const name = expectName(args[0]);
  if (args.length > 2) expectCount(args, 1);
  return { kind: 'fungible', name, cap: args[1] };
}

const READERS = new Map<string | undefined, (args: Arguments) => Definition>([
  ['define-constant', (args) => ({ kind: 'constant', name: named(args, 2), value: args[1] })],
  [
    'define-data-var',
    (args) => ({ kind: 'variable', name: named(args, 3), type: args[1], value: args[2] }),
  ],
  ['define-map', (args) => ({ kind: 'map', name: named(args, 3), key: args[1], value: args[2] })],
  ['define-fungible-token', readFungible],
  [
    'define-non-fungible-token',
    (args) => ({ kind: 'nonFungible', name: named(args, 2), type: args[1] }),
  ],
  ['define-private', (args) => readFunction('private', args)],
  ['define-public', (args) => readFunction('public', args)],
  ['define-read-only', (args) => readFunction('read_only', args)],
  ['define-trait', (args) => ({ kind: 'trait', name: named(args, 2), methods: args[1] })],
  ['use-trait', (args) => ({ kind: 'useTrait', name: named(args, 2), trait: traitPath(args[1]) })],
  ['impl-trait', (args) => ({ kind: 'implTrait', trait: traitPath(args[0]) })],
]);

export function isDefiningWord(word: string | undefined): word is string {
  return READERS.has(word);
}

export function readDefinition(expression: Expression): Definition {
  const items = itemsOf(expression) ?? [];
  return (
    READERS.get(nameOf(items[0]))?.(items.slice(1)) ?? { kind: 'statement', value: expression }
  );
}
