import type { ClarityVersion, Epoch } from '../epochs.js';
import { fail, reportAs } from '../errors.js';
import { type Expression, itemsOf, nameOf, readBinding } from '../syntax/expression.js';
import {
  BOOL,
  type BytesKind,
  byName,
  bytesType,
  type FunctionType,
  INT,
  listType,
  optionalType,
  PRINCIPAL,
  responseType,
  sortFields,
  type Trait,
  type Type,
  traitType,
  tupleType,
  UINT,
} from './type.js';

const MAX_PARAMETERS = 256;
const MAX_METHODS = 256;

const SCALARS: ReadonlyMap<string, Type> = new Map([
  ['int', INT],
  ['uint', UINT],
  ['bool', BOOL],
  ['principal', PRINCIPAL],
]);
const BYTES_KINDS: ReadonlyMap<string | undefined, BytesKind> = new Map([
  ['buff', 'buffer'],
  ['string-ascii', 'ascii'],
  ['string-utf8', 'utf8'],
]);

const malformed = (at: Expression): never =>
  fail('InvalidTypeDescription', 'this is not a type', at);

function readLength(expression: Expression): number {
  const value = expression.kind === 'literal' && expression.value;
  return typeof value === 'object' && value.kind === 'int'
    ? Number(value.data)
    : malformed(expression);
}

/** Reads a type as written in source. `onStep` is called for each part, since parts are priced. */
export function readType(expression: Expression, onStep?: () => void): Type {
  onStep?.();
  if (expression.kind === 'traitAlias') return traitType(expression.trait);
  if (expression.kind === 'name') {
    const { name } = expression;
    return SCALARS.get(name) ?? fail('UnknownTypeName', `${name} is not a type`, expression);
  }
  const items = itemsOf(expression) ?? [];
  const name = nameOf(items[0]);
  const rest = items.slice(1);
  const bytesKind = BYTES_KINDS.get(name);
  if (bytesKind && rest.length === 1) {
    const length = readLength(rest[0]);
    if (length < 0) fail('ValueOutOfBounds', 'a length cannot be negative', rest[0]);
    return bytesType(bytesKind, length);
  }
  if (name === 'list' && rest.length === 2) {
    const length = readLength(rest[0]);
    const item = readType(rest[1], onStep);
    if (length < 0 || length >= 2 ** 32) fail('ValueTooLarge', 'no list has this length', rest[0]);
    return listType(item, length);
  }
  if (name === 'optional' && rest.length === 1) return optionalType(readType(rest[0], onStep));
  if (name === 'response' && rest.length === 2) {
    return responseType(readType(rest[0], onStep), readType(rest[1], onStep));
  }
  if (name === 'tuple') return tupleType(...sortFields(readNamedTypes(rest, onStep)));
  return malformed(expression);
}

/** Reads `(name type)` pairs: a tuple's fields, or a function's parameters. */
export function readNamedTypes(
  pairs: readonly Expression[],
  onStep?: () => void,
): [string, Type][] {
  // A pair of the wrong shape is reported before a bad type in an earlier one.
  const misshapen = pairs.find((pair) => itemsOf(pair)?.length !== 2);
  if (misshapen) readBinding(misshapen);
  return pairs.map((pair) => {
    const [name, type] = readBinding(pair);
    return [name, readType(type, onStep)];
  });
}

const badTrait = (at: Expression): never =>
  fail('DefineTraitBadSignature', 'a method is written (name (types) (response ...))', at);

export function readTrait(
  expression: Expression,
  { epoch, version }: { epoch: Epoch; version: ClarityVersion },
  onStep?: () => void,
): Trait {
  const entries = itemsOf(expression) ?? badTrait(expression);
  if (epoch.limitsParameters && entries.length > MAX_METHODS) {
    fail('TraitTooManyMethods', `a trait may have at most ${MAX_METHODS} methods`);
  }
  const methods = new Map<string, FunctionType>();
  for (const entry of entries) {
    const parts = itemsOf(entry) ?? badTrait(entry);
    if (parts.length !== 3) malformed(entry);
    const name = nameOf(parts[0]) ?? badTrait(entry);
    const declared = itemsOf(parts[1]) ?? badTrait(entry);
    checkParameterCount(declared.length, epoch);
    const parameters = declared.map((type) => readType(type, onStep));
    const returns = reportAs('DefineTraitBadSignature', () => readType(parts[2], onStep));
    if (returns.kind !== 'response') badTrait(entry);
    if (version >= 2 && methods.has(name)) {
      fail('DefineTraitDuplicateMethod', `the trait has two methods named ${name}`, entry);
    }
    methods.set(name, { parameters, returns });
  }
  return new Map([...methods].sort(byName));
}

export function checkParameterCount(count: number, epoch: Epoch): void {
  if (epoch.limitsParameters && count > MAX_PARAMETERS) {
    fail('TooManyFunctionParameters', `a function may have at most ${MAX_PARAMETERS} parameters`);
  }
}
