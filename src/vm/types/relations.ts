import { fail, reportAs } from '../errors.js';
import { sortKey } from '../values/principal.js';
import { describeType } from './describe.js';
import {
  byName,
  fieldType,
  listType,
  MAX_VALUE_SIZE,
  optionalType,
  PRINCIPAL,
  responseType,
  type TupleType,
  type Type,
  tupleType,
  UNKNOWN,
  type UnionType,
  unionType,
} from './type.js';

export function typeMismatch(expected: Type, found: Type): never {
  return fail('TypeError', `expected ${describeType(expected)}, found ${describeType(found)}`);
}

function isPrincipalLike(type: Type): boolean {
  if (type.kind === 'union') return type.members.every(isPrincipalLike);
  return type.kind === 'principal' || type.kind === 'contract';
}

/** Settles a named contract, or a choice of them, as a plain principal. */
export function settle(type: Type): Type {
  if (isPrincipalLike(type)) return PRINCIPAL;
  return type.kind === 'union' ? fail('TypeError', 'different traits have no common type') : type;
}

/** Whether every value of `found` is one of `expected`; undefined if `expected` is unknown. */
export function fits(expected: Type, found: Type): boolean | undefined {
  if (expected.lastAdmitted === found) return true;
  const verdict = compare(expected, found);
  // Only small types are remembered, since the memo keeps its subject alive.
  if (verdict && found.typeSize < 4096) expected.lastAdmitted = found;
  return verdict;
}

/** `fits`, where an unknown `expected` is the program's fault. */
export function admits(expected: Type, found: Type): boolean {
  return fits(expected, found) ?? fail('CouldNotDetermineType', 'nothing gives this value a type');
}

function compare(expected: Type, found: Type): boolean | undefined {
  switch (expected.kind) {
    case 'unknown':
      return found.kind === 'union' && !isPrincipalLike(found) ? false : undefined;
    case 'principal':
      return isPrincipalLike(found);
    case 'buffer':
    case 'ascii':
    case 'utf8':
      return found.kind === expected.kind && found.length <= expected.length;
    case 'list':
      if (found.kind !== 'list' || found.length > expected.length) return false;
      return found.length === 0 || fits(expected.item, found.item);
    case 'optional':
      return (
        found.kind === 'optional' && (found.item === UNKNOWN || fits(expected.item, found.item))
      );
    case 'response':
      if (found.kind !== 'response') return false;
      if (found.ok === UNKNOWN) return fits(expected.err, found.err);
      if (found.err === UNKNOWN) return fits(expected.ok, found.ok);
      return fits(expected.err, found.err) && fits(expected.ok, found.ok);
    case 'tuple':
      return found.kind === 'tuple' && compareTuples(expected, found);
    case 'trait':
      return found.kind === 'trait' && found.trait.id === expected.trait.id;
    case 'contract':
    case 'union':
      return false;
    default:
      return found === expected;
  }
}

function compareTuples(expected: TupleType, found: TupleType): boolean | undefined {
  if (expected.names.length !== found.names.length) return false;
  for (let index = 0; index < expected.names.length; index++) {
    const field = fieldType(found, expected.names[index]);
    const verdict = field !== undefined && fits(expected.fields[index], field);
    if (!verdict) return verdict;
  }
  return true;
}

/** The narrowest type that covers both. It has the fields of `a`, even if `b` has more. */
export function unify(a: Type, b: Type): Type {
  if (b === UNKNOWN || (a === b && a.size <= MAX_VALUE_SIZE)) return a;
  if (a === UNKNOWN) return b;
  switch (a.kind) {
    case 'buffer':
    case 'ascii':
    case 'utf8':
      if (b.kind !== a.kind) break;
      return a.length > b.length ? a : b;
    case 'list': {
      if (b.kind !== 'list') break;
      const item = a.length === 0 ? b.item : b.length === 0 ? a.item : unify(a.item, b.item);
      if (item === a.item && a.length >= b.length) return a;
      return reportAs('SupertypeTooLarge', () => listType(item, Math.max(a.length, b.length)));
    }
    case 'tuple': {
      if (b.kind !== 'tuple') break;
      const fields = a.names.map((name, index) =>
        unify(a.fields[index], fieldType(b, name) ?? typeMismatch(a, b)),
      );
      const unchanged = fields.every((field, index) => field === a.fields[index]);
      if (unchanged && a.size <= MAX_VALUE_SIZE) return a;
      return reportAs('SupertypeTooLarge', () => tupleType(a.names, fields));
    }
    case 'optional':
      if (b.kind !== 'optional') break;
      return optionalType(unify(a.item, b.item));
    case 'response':
      if (b.kind !== 'response') break;
      return responseType(unify(a.ok, b.ok), unify(a.err, b.err));
    default: {
      if (a === PRINCIPAL || b === PRINCIPAL) {
        if (isPrincipalLike(a) && isPrincipalLike(b)) return PRINCIPAL;
        break;
      }
      const [left, right] = [callablesOf(a), callablesOf(b)];
      if (left && right) return choiceOf([...left, ...right]);
    }
  }
  return typeMismatch(a, b);
}

function callablesOf(type: Type): UnionType['members'] | undefined {
  if (type.kind === 'union') return type.members;
  return type.kind === 'contract' || type.kind === 'trait' ? [type] : undefined;
}

/** The members keep the node's order, which decides what a failed analysis costs. */
function choiceOf(callables: UnionType['members']): Type {
  const distinct = new Map(
    callables.map((member) => [
      member.kind === 'contract'
        ? `0${sortKey(member.contract)}`
        : `1${member.trait.name} ${sortKey(member.trait.contract)}`,
      member,
    ]),
  );
  const members = [...distinct].sort(byName).map(([, member]) => member);
  return members.length === 1 ? members[0] : unionType(members);
}

/** Whether a function with `parameters` can take whatever a trait's method is `given`. */
export function acceptsParameters(parameters: readonly Type[], given: readonly Type[]): boolean {
  return (
    parameters.length === given.length &&
    parameters.every((parameter, index) => admits(parameter, given[index]))
  );
}
