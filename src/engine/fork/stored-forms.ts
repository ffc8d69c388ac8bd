import { bytesToHex } from '@noble/hashes/utils.js';
import type { Expression } from '../../vm/syntax/expression.js';
import { traitId } from '../../vm/syntax/reader.js';
import {
  BOOL,
  bytesType,
  type ContractType,
  contractType,
  INT,
  type ListType,
  listType,
  PRINCIPAL,
  responseType,
  sortFields,
  type TraitId,
  type TraitType,
  type TupleType,
  type Type,
  traitType,
  UINT,
  UNKNOWN,
  uncheckedOptionalType,
  uncheckedTupleType,
  unionType,
} from '../../vm/types/type.js';
import { accountPrincipal, contractPrincipal, type Principal } from '../../vm/values/principal.js';
import {
  ascii,
  buffer,
  callable,
  err,
  int,
  ok,
  optional,
  principal,
  typedList,
  typedTuple,
  utf8,
  type Value,
} from '../../vm/values/value.js';

// The JSON in which a node stores types, values and code. An unknown form is an error.

type Address = [version: number, hash: number[]];
interface StoredContractId {
  issuer: Address;
  name: string;
}
export interface StoredTraitId {
  name: string;
  contract_identifier: StoredContractId;
}

type StoredCallable = { Principal: StoredContractId } | { Trait: StoredTraitId };
interface StoredListType {
  max_len: number;
  entry_type: StoredType;
}
interface StoredTupleType {
  type_map: Record<string, StoredType>;
}
export type StoredType =
  | string
  | {
      SequenceType:
        | { BufferType: number }
        | { ListType: StoredListType }
        | { StringType: { ASCII: number } | { UTF8: number } };
    }
  | { TupleType: StoredTupleType }
  | { OptionalType: StoredType }
  | { ResponseType: [StoredType, StoredType] }
  | { CallableType: StoredCallable }
  | { ListUnionType: StoredCallable[] }
  | { TraitReferenceType: StoredTraitId };

type StoredSequence =
  | { Buffer: { data: number[] } }
  | { List: { data: StoredValue[]; type_signature: StoredListType } }
  | { String: { ASCII: { data: number[] } } | { UTF8: { data: number[][] } } };
/** Integers have been put in quotes, so that no digit is lost. */
export type StoredValue =
  | { UInt: string }
  | { Int: string }
  | { Bool: boolean }
  | { Sequence: StoredSequence }
  | { Principal: { Standard: Address } | { Contract: StoredContractId } }
  | { Tuple: { type_signature: StoredTupleType; data_map: Record<string, StoredValue> } }
  | { Optional: { data: StoredValue | null } }
  | { Response: { committed: boolean; data: StoredValue } }
  | {
      CallableContract: {
        contract_identifier: StoredContractId;
        trait_identifier: StoredTraitId | null;
      };
    };

export interface StoredExpression {
  expr:
    | { Atom: string }
    | { List: StoredExpression[] }
    | { LiteralValue: StoredValue }
    | { AtomValue: StoredValue }
    | { Field: StoredTraitId }
    | { TraitReference: [string, { Defined: StoredTraitId } | { Imported: StoredTraitId }] };
}

export function unknownForm(what: string, form: unknown): never {
  throw new Error(`${what} has a form that is not known: ${JSON.stringify(form)?.slice(0, 80)}`);
}

const addressFrom = ([version, hash]: Address): Principal =>
  accountPrincipal(version, bytesToHex(Uint8Array.from(hash)));
const contractFrom = ({ issuer, name }: StoredContractId): Principal =>
  contractPrincipal(addressFrom(issuer), name);
export const traitIdFrom = ({ contract_identifier: contract, name }: StoredTraitId): TraitId =>
  traitId(contractFrom(contract), name);

const SCALARS: ReadonlyMap<string, Type> = new Map([
  ['NoType', UNKNOWN],
  ['IntType', INT],
  ['UIntType', UINT],
  ['BoolType', BOOL],
  ['PrincipalType', PRINCIPAL],
]);

const callableFrom = (form: StoredCallable): ContractType | TraitType =>
  'Trait' in form ? traitType(traitIdFrom(form.Trait)) : contractType(contractFrom(form.Principal));
const listTypeFrom = (form: StoredListType): ListType =>
  listType(typeFrom(form.entry_type), form.max_len);

function fieldsFrom<From, To>(
  fields: Record<string, From>,
  convert: (field: From) => To,
): [string[], To[]] {
  return sortFields(Object.entries(fields).map(([name, field]) => [name, convert(field)] as const));
}

const tupleTypeFrom = (form: StoredTupleType): TupleType =>
  uncheckedTupleType(...fieldsFrom(form.type_map, typeFrom));

export function typeFrom(form: StoredType): Type {
  if (typeof form === 'string') return SCALARS.get(form) ?? unknownForm('a type', form);
  if ('TupleType' in form) return tupleTypeFrom(form.TupleType);
  if ('OptionalType' in form) return uncheckedOptionalType(typeFrom(form.OptionalType));
  if ('ResponseType' in form)
    return responseType(typeFrom(form.ResponseType[0]), typeFrom(form.ResponseType[1]));
  if ('CallableType' in form) return callableFrom(form.CallableType);
  if ('ListUnionType' in form) return unionType(form.ListUnionType.map(callableFrom));
  if ('TraitReferenceType' in form) return traitType(traitIdFrom(form.TraitReferenceType));
  const sequence = form.SequenceType ?? unknownForm('a type', form);
  if ('ListType' in sequence) return listTypeFrom(sequence.ListType);
  if ('BufferType' in sequence) return bytesType('buffer', sequence.BufferType);
  const text = sequence.StringType;
  return 'ASCII' in text ? bytesType('ascii', text.ASCII) : bytesType('utf8', text.UTF8);
}

const textFrom = (bytes: number[]): string =>
  new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(Uint8Array.from(bytes));

function sequenceFrom(form: StoredSequence): Value {
  if ('Buffer' in form) return buffer(Uint8Array.from(form.Buffer.data));
  if ('String' in form) {
    const text = form.String;
    return 'ASCII' in text
      ? ascii(textFrom(text.ASCII.data))
      : utf8(textFrom(text.UTF8.data.flat()));
  }
  return typedList(form.List.data.map(valueFrom), listTypeFrom(form.List.type_signature));
}

/** A list or a tuple keeps the type that it was stored with, since costs depend on that. */
export function valueFrom(form: StoredValue): Value {
  if ('UInt' in form) return BigInt(form.UInt);
  if ('Int' in form) return int(BigInt(form.Int));
  if ('Bool' in form) return form.Bool;
  if ('Sequence' in form) return sequenceFrom(form.Sequence);
  if ('Optional' in form)
    return optional(form.Optional.data === null ? undefined : valueFrom(form.Optional.data));
  if ('Response' in form)
    return (form.Response.committed ? ok : err)(valueFrom(form.Response.data));
  if ('Principal' in form) {
    const id = form.Principal;
    return principal('Standard' in id ? addressFrom(id.Standard) : contractFrom(id.Contract));
  }
  if ('Tuple' in form) {
    const type = tupleTypeFrom(form.Tuple.type_signature);
    const [names, values] = fieldsFrom(form.Tuple.data_map, valueFrom);
    return typedTuple(names.join() === type.names.join() ? type.names : names, values, type);
  }
  const { contract_identifier: id, trait_identifier: trait } =
    form.CallableContract ?? unknownForm('a value', form);
  return trait
    ? callable(contractFrom(id), traitType(traitIdFrom(trait)))
    : principal(contractFrom(id));
}

/** The node keeps no positions. */
export function expressionFrom({ expr: form }: StoredExpression): Expression {
  const [line, column] = [0, 0];
  if ('Atom' in form) return { kind: 'name', name: form.Atom, line, column };
  if ('List' in form) return { kind: 'list', items: form.List.map(expressionFrom), line, column };
  if ('Field' in form) return { kind: 'traitPath', trait: traitIdFrom(form.Field), line, column };
  if ('TraitReference' in form) {
    const [trait] = Object.values(form.TraitReference[1]);
    return { kind: 'traitAlias', trait: traitIdFrom(trait), line, column };
  }
  const value = 'LiteralValue' in form ? form.LiteralValue : form.AtomValue;
  return { kind: 'literal', value: valueFrom(value ?? unknownForm('code', form)), line, column };
}
