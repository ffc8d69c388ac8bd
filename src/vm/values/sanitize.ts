import { attempt, fail } from '../errors.js';
import { fits } from '../types/relations.js';
import { fieldIndex, type Type } from '../types/type.js';
import {
  type BoxedValue,
  err,
  isTight,
  type ListValue,
  list,
  ok,
  some,
  tuple,
  typedList,
  typeOf,
  type Value,
} from './value.js';

/**
 * Rebuilds a value with only the tuple fields that `expected` has, and with the narrowest type
 * that holds it. Undefined if the value is not an `expected`. The narrower type changes the
 * value's size, and so later costs: this must run exactly where the node runs it.
 */
export function sanitize(expected: Type, value: Value): Value | undefined {
  if (isTight(value) && fits(expected, typeOf(value))) return value;
  if (typeof value !== 'object') return undefined;
  const rebuilt = attempt(() => rebuild(expected, value));
  return rebuilt !== undefined && fits(expected, typeOf(rebuilt)) ? rebuilt : undefined;
}

/** Sanitises a value against its own type. */
export function narrow(value: Value, kind = 'CouldNotDetermineType'): Value {
  if (isTight(value)) return value;
  return sanitize(typeOf(value), value) ?? fail(kind, 'the value does not match its own type');
}

export function sanitizeItem(expected: Type, item: Value): Value {
  return sanitize(expected, item) ?? fail('ListTypesMustMatch', 'the items have different types');
}

/** What `(list …)` builds: typed by the items as they came, and holding them sanitised. */
export function sanitizedList(items: readonly Value[]): ListValue {
  const built = list(items);
  if (built.tight) return built;
  return typedList(
    items.map((item) => sanitizeItem(built.type.item, item)),
    built.type,
  );
}

function rebuild(expected: Type, value: BoxedValue): Value | undefined {
  if (value.kind === 'list' && expected.kind === 'list') {
    return list(value.data.map((item) => sanitizeItem(expected.item, item)));
  }
  if (value.kind === 'tuple' && expected.kind === 'tuple') {
    const indexes = expected.names.map((name) => fieldIndex(value.names, name));
    if (indexes.includes(-1)) return undefined;
    const fields = indexes.map((from, to) => sanitizeItem(expected.fields[to], value.data[from]));
    return tuple(expected.names, fields, expected);
  }
  if (value.kind === 'some' && expected.kind === 'optional') {
    return some(sanitizeItem(expected.item, value.data));
  }
  if (expected.kind !== 'response') return undefined;
  if (value.kind === 'ok') return ok(sanitizeItem(expected.ok, value.data));
  return value.kind === 'err' ? err(sanitizeItem(expected.err, value.data)) : undefined;
}
