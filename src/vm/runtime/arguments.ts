import type { ClarityVersion, Epoch } from '../epochs.js';
import { describeType } from '../types/describe.js';
import { fits } from '../types/relations.js';
import { fieldType, listType, type Type } from '../types/type.js';
import { expectType, wrongValue } from '../values/expect.js';
import { sanitize } from '../values/sanitize.js';
import {
  callable,
  err,
  isTight,
  ok,
  some,
  typedList,
  typedTuple,
  typeOf,
  type Value,
} from '../values/value.js';

/**
 * Gives a value its parameter's type, so that contracts inside it become callable. The types of
 * lists and tuples are replaced without a look at their contents, which is why a wrong item can
 * get into a function before epoch 4.0.
 */
function cast(type: Type, value: Value): Value {
  if (typeof value !== 'object') return value;
  switch (type.kind) {
    case 'trait': {
      const isContract =
        (value.kind === 'principal' || value.kind === 'callable') && value.data.name;
      return isContract ? callable(value.data, type) : value;
    }
    case 'optional':
      return value.kind === 'some' ? some(cast(type.item, value.data)) : value;
    case 'response':
      if (value.kind === 'ok') return ok(cast(type.ok, value.data));
      return value.kind === 'err' ? err(cast(type.err, value.data)) : value;
    case 'list': {
      if (value.kind !== 'list') return value;
      const items = value.data.map((item) => cast(type.item, item));
      return typedList(items, listType(type.item, value.type.length));
    }
    case 'tuple': {
      if (value.kind !== 'tuple') return value;
      const fields = value.data.map((field, index) =>
        cast(fieldType(type, value.names[index]) ?? wrongValue(describeType(type), value), field),
      );
      return typedTuple(
        fields.length === type.names.length ? type.names : value.names,
        fields,
        type,
      );
    }
    default:
      return value;
  }
}

/** Whether `cast` gives back a copy of any tight value that has the type `found`. */
function isUnchangedByCast(type: Type, found: Type): boolean {
  if (type.kind !== 'tuple') return type.depth === 1 && type.kind !== 'trait';
  return (
    found.kind === 'tuple' &&
    found.names.join() === type.names.join() &&
    type.fields.every((field, index) => {
      const other = found.fields[index];
      return (field === other || field.kind === 'tuple') && isUnchangedByCast(field, other);
    })
  );
}

/** Checks an argument against its parameter's type, and gives what the function will see. */
export function argumentConverter(
  type: Type,
  version: ClarityVersion,
  epoch: Epoch,
): (value: Value) => Value {
  const checked = (value: Value): Value => {
    expectType(type, value);
    return value;
  };
  if (version === 1) {
    if (type.kind !== 'trait') return checked;
    return (value) => (typeOf(value).kind === 'trait' ? value : checked(cast(type, value)));
  }
  if (!epoch.sanitizesArguments) {
    let lastUnchanged: Type | undefined;
    return (value) => {
      if (isTight(value) && typeOf(value) === lastUnchanged) return value;
      const result = checked(cast(type, value));
      if (isTight(value) && isUnchangedByCast(type, typeOf(value))) lastUnchanged = typeOf(value);
      return result;
    };
  }
  return (value) => {
    if (isTight(value) && fits(type, typeOf(value))) return value;
    return sanitize(type, cast(type, value)) ?? wrongValue(describeType(type), value);
  };
}
