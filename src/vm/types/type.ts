import { fail } from '../errors.js';
import type { Principal } from '../values/principal.js';

export const MAX_VALUE_SIZE = 1024 * 1024;
export const MAX_TYPE_DEPTH = 32;

export interface TraitId {
  /** `ADDRESS.contract.name` */
  readonly id: string;
  readonly contract: Principal;
  readonly name: string;
}

/** Costs depend on these, so each type works them out once. */
interface Measured<Kind extends string> {
  readonly kind: Kind;
  /** The most memory that a value of the type takes. */
  readonly size: number;
  /** The memory that the type itself takes. */
  readonly typeSize: number;
  readonly depth: number;
  /** Caches that let values of one shape share one type object. */
  wrappedIn: { some?: OptionalType; ok?: ResponseType; err?: ResponseType } | undefined;
  lastAdmitted: Type | undefined;
}

/** `unknown` stands where nothing gives a type, as inside `none` or the empty list. */
export type ScalarType = Measured<'unknown' | 'int' | 'uint' | 'bool' | 'principal'>;
export type BytesKind = 'buffer' | 'ascii' | 'utf8';
export interface BytesType extends Measured<BytesKind> {
  readonly length: number;
}
export interface ListType extends Measured<'list'> {
  readonly length: number;
  readonly item: Type;
}
export interface TupleType extends Measured<'tuple'> {
  /** In ascending order, with `fields` to match. */
  readonly names: readonly string[];
  readonly fields: readonly Type[];
}
export interface OptionalType extends Measured<'optional'> {
  readonly item: Type;
}
export interface ResponseType extends Measured<'response'> {
  readonly ok: Type;
  readonly err: Type;
}
/** A contract named in source, which may yet be used as a principal or as a trait. */
export interface ContractType extends Measured<'contract'> {
  readonly contract: Principal;
}
export interface TraitType extends Measured<'trait'> {
  readonly trait: TraitId;
}
/** One of several contracts or traits, as in a list of them. */
export interface UnionType extends Measured<'union'> {
  readonly members: readonly (ContractType | TraitType)[];
}

export type SequenceType = BytesType | ListType;
export type Type =
  | ScalarType
  | SequenceType
  | TupleType
  | OptionalType
  | ResponseType
  | ContractType
  | TraitType
  | UnionType;

export interface FunctionType {
  readonly parameters: readonly Type[];
  readonly returns: Type;
}
/** A trait's methods, in ascending order of name. */
export type Trait = ReadonlyMap<string, FunctionType>;

type Parts = Partial<
  Pick<ListType, 'length' | 'item'> &
    Pick<ResponseType, 'ok' | 'err'> &
    Pick<TupleType, 'names' | 'fields'> &
    Pick<ContractType, 'contract'> &
    Pick<TraitType, 'trait'> &
    Pick<UnionType, 'members'>
>;

/** Every type gets every field, since property access is fastest on objects of one shape. */
function make<Kind extends string, Own extends Parts>(
  kind: Kind,
  size: number,
  typeSize: number,
  depth: number,
  parts: Own,
): Measured<Kind> & Own {
  const { length, item, names, fields, ok, err, contract, trait, members } = parts;
  const type = {
    kind,
    size,
    typeSize,
    depth,
    wrappedIn: undefined,
    lastAdmitted: undefined,
    length,
    item,
    names,
    fields,
    ok,
    err,
    contract,
    trait,
    members,
  };
  return type as Measured<Kind> & Own;
}

export const UNKNOWN: Type = make('unknown', 1, 1, 1, {});
export const INT: Type = make('int', 16, 1, 1, {});
export const UINT: Type = make('uint', 16, 1, 1, {});
export const BOOL: Type = make('bool', 1, 1, 1, {});
export const PRINCIPAL: Type = make('principal', 148, 1, 1, {});

export const contractType = (contract: Principal): ContractType =>
  make('contract', PRINCIPAL.size, 1, 1, { contract });
export const traitType = (trait: TraitId): TraitType => make('trait', 276, 1, 1, { trait });
export const unionType = (members: UnionType['members']): UnionType =>
  make('union', PRINCIPAL.size, 1, 1, { members });

const tooLarge = (): never =>
  fail('ValueTooLarge', `a value may take at most ${MAX_VALUE_SIZE} bytes`);
const tooDeep = (): never =>
  fail('TypeSignatureTooDeep', `types may nest at most ${MAX_TYPE_DEPTH} deep`);

/** The size of a type that is about to be put inside another. */
export function sizeWithin(type: Type): number {
  if (type.size === Number.POSITIVE_INFINITY) fail('Unreachable', 'a merged tuple is too large');
  return type.size;
}

function withinLimits<T extends Type>(type: T): T {
  if (type.depth > MAX_TYPE_DEPTH) tooDeep();
  return type.size > MAX_VALUE_SIZE ? tooLarge() : type;
}

const SHARED_LENGTHS = 1024;
const sharedBytesTypes: Record<BytesKind, Map<number, BytesType>> = {
  buffer: new Map(),
  ascii: new Map(),
  utf8: new Map(),
};

export function bytesType(kind: BytesKind, length: number): BytesType {
  const shared = sharedBytesTypes[kind].get(length);
  if (shared) return shared;
  const bytes = kind === 'utf8' ? length * 4 : length;
  if (bytes > MAX_VALUE_SIZE) tooLarge();
  const type = make(kind, 4 + bytes, 5, 1, { length });
  if (length <= SHARED_LENGTHS) sharedBytesTypes[kind].set(length, type);
  return type;
}

export const bufferType = (length: number): BytesType => bytesType('buffer', length);
export const asciiType = (length: number): BytesType => bytesType('ascii', length);
export const ANY_BUFFER: Type = bufferType(MAX_VALUE_SIZE);
export const ANY_ASCII: Type = asciiType(MAX_VALUE_SIZE);
export const ANY_UTF8: Type = bytesType('utf8', MAX_VALUE_SIZE / 4);

export function listType(item: Type, length: number): ListType {
  const typeSize = item.typeSize + 5;
  const size = sizeWithin(item) * length + typeSize;
  return withinLimits(make('list', size, typeSize, item.depth + 1, { length, item }));
}

/** An optional that is not held to the limits, as the node leaves the one from `as-max-len?`. */
export function uncheckedOptionalType(item: Type): OptionalType {
  item.wrappedIn ??= {};
  item.wrappedIn.some ??= make(
    'optional',
    sizeWithin(item) + 1,
    item.typeSize + 1,
    item.depth + 1,
    {
      item,
    },
  );
  return item.wrappedIn.some;
}

export function optionalType(item: Type): OptionalType {
  const type = uncheckedOptionalType(item);
  return type.size > MAX_VALUE_SIZE ? tooLarge() : withinLimits(type);
}

export function responseType(ok: Type, err: Type): ResponseType {
  const size = Math.max(sizeWithin(ok), sizeWithin(err)) + 1;
  if (size > MAX_VALUE_SIZE) tooLarge();
  const depth = Math.max(ok.depth, err.depth) + 1;
  return withinLimits(make('response', size, ok.typeSize + err.typeSize + 1, depth, { ok, err }));
}

export function okType(item: Type): ResponseType {
  item.wrappedIn ??= {};
  item.wrappedIn.ok ??= responseType(item, UNKNOWN);
  return item.wrappedIn.ok;
}

export function errType(item: Type): ResponseType {
  item.wrappedIn ??= {};
  item.wrappedIn.err ??= responseType(UNKNOWN, item);
  return item.wrappedIn.err;
}

/**
 * Before epoch 4.0 `merge` may build a tuple past the size limit, and the node fails only when it
 * needs that size. An infinite size makes every such use fail here too.
 */
export function uncheckedTupleType(names: readonly string[], fields: readonly Type[]): TupleType {
  let typeSize = 0;
  let contents = 0;
  let depth = 0;
  for (let index = 0; index < names.length; index++) {
    const field = fields[index];
    typeSize += 2 + names[index].length + field.typeSize;
    contents += 2 + names[index].length + sizeWithin(field);
    depth = Math.max(depth, field.depth);
  }
  const size =
    typeSize + contents > MAX_VALUE_SIZE ? Number.POSITIVE_INFINITY : typeSize + contents;
  return make('tuple', size, typeSize, depth + 1, { names, fields });
}

/** `names` must be sorted and distinct; `sortFields` makes them so. */
export function tupleType(names: readonly string[], fields: readonly Type[]): TupleType {
  if (names.length === 0) fail('EmptyTuplesNotAllowed', 'a tuple needs at least one field');
  return withinLimits(uncheckedTupleType(names, fields));
}

export function byName(a: readonly [string, unknown], b: readonly [string, unknown]): number {
  return a[0] < b[0] ? -1 : Number(a[0] > b[0]);
}

export function sortFields<T>(entries: Iterable<readonly [string, T]>): [string[], T[]] {
  const names: string[] = [];
  const fields: T[] = [];
  for (const entry of [...entries].sort(byName)) {
    if (names.length > 0 && entry[0] === names[names.length - 1])
      fail('NameAlreadyUsed', `the tuple has two fields named ${entry[0]}`);
    names.push(entry[0]);
    fields.push(entry[1]);
  }
  return [names, fields];
}

export function tupleTypeOf(fields: Readonly<Record<string, Type>>): TupleType {
  return tupleType(...sortFields(Object.entries(fields)));
}

/** Where `name` is among sorted field names, or -1. */
export function fieldIndex(names: readonly string[], name: string): number {
  let low = 0;
  let high = names.length - 1;
  while (low <= high) {
    const middle = (low + high) >> 1;
    if (names[middle] === name) return middle;
    if (names[middle] < name) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

export function fieldType(tuple: TupleType, name: string): Type | undefined {
  return tuple.fields[fieldIndex(tuple.names, name)];
}

export function isSequenceType(type: Type): type is SequenceType {
  return (type as Parts).length !== undefined;
}

/** What iterating over a sequence gives. */
export function elementType(sequence: SequenceType): Type {
  return sequence.kind === 'list' ? sequence.item : bytesType(sequence.kind, 1);
}

export function withLength(sequence: SequenceType, length: number): SequenceType {
  return sequence.kind === 'list'
    ? listType(sequence.item, length)
    : bytesType(sequence.kind, length);
}

export function functionTypeSize({ parameters, returns }: FunctionType): number {
  return parameters.reduce((sum, parameter) => sum + parameter.typeSize, returns.typeSize);
}

export function traitSize(trait: Trait): number {
  return [...trait.values()].reduce((sum, method) => sum + functionTypeSize(method), 0);
}
