import type { Declarations } from '../contract.js';
import type { Access } from '../syntax/definition.js';
import { byName, type Type } from '../types/type.js';

type AbiType =
  | 'none'
  | 'int128'
  | 'uint128'
  | 'bool'
  | 'principal'
  | 'trait_reference'
  | { buffer: { length: number } }
  | { 'string-ascii': { length: number } }
  | { 'string-utf8': { length: number } }
  | { optional: AbiType }
  | { response: { ok: AbiType; error: AbiType } }
  | { list: { type: AbiType; length: number } }
  | { tuple: Named[] };

interface Named {
  name: string;
  type: AbiType;
}

/** A contract's interface, in the JSON form that a node serves. */
export interface Abi {
  functions: { name: string; access: Access; args: Named[]; outputs: { type: AbiType } }[];
  variables: (Named & { access: 'constant' | 'variable' })[];
  maps: { name: string; key: AbiType; value: AbiType }[];
  fungible_tokens: { name: string }[];
  non_fungible_tokens: Named[];
  epoch: string;
  clarity_version: string;
}

const SCALARS = {
  unknown: 'none',
  int: 'int128',
  uint: 'uint128',
  bool: 'bool',
  principal: 'principal',
  contract: 'principal',
  union: 'principal',
  trait: 'trait_reference',
} as const;

function abiType(type: Type): AbiType {
  switch (type.kind) {
    case 'buffer':
      return { buffer: { length: type.length } };
    case 'ascii':
      return { 'string-ascii': { length: type.length } };
    case 'utf8':
      return { 'string-utf8': { length: type.length } };
    case 'optional':
      return { optional: abiType(type.item) };
    case 'response':
      return { response: { ok: abiType(type.ok), error: abiType(type.err) } };
    case 'list':
      return { list: { type: abiType(type.item), length: type.length } };
    case 'tuple':
      return { tuple: type.names.map((name, index) => named([name, type.fields[index]])) };
    default:
      return SCALARS[type.kind];
  }
}

const named = ([name, type]: [string, Type]): Named => ({ name, type: abiType(type) });
const sorted = <T>(entries: ReadonlyMap<string, T>): [string, T][] => [...entries].sort(byName);

export function abiOf(contract: Declarations): Abi {
  const functions = sorted(contract.functions).map(([name, each]) => ({
    name,
    access: each.access,
    args: each.parameters.map((type, index) => named([each.parameterNames[index], type])),
    outputs: { type: abiType(each.returns) },
  }));
  const stored = (access: 'constant' | 'variable', types: Map<string, Type>): Abi['variables'] =>
    sorted(types).map((entry) => ({ ...named(entry), access }));
  return {
    functions: ['private', 'public', 'read_only'].flatMap((access) =>
      functions.filter((each) => each.access === access),
    ),
    variables: [
      ...stored('constant', contract.constants),
      ...stored('variable', contract.variables),
    ],
    maps: sorted(contract.maps).map(([name, { key, value }]) => ({
      name,
      key: abiType(key),
      value: abiType(value),
    })),
    fungible_tokens: [...contract.fungibles].sort().map((name) => ({ name })),
    non_fungible_tokens: sorted(contract.nonFungibles).map(named),
    epoch: contract.epoch,
    clarity_version: `Clarity${contract.version}`,
  };
}
