import type { Contract, Declarations, DeclaredFunction } from '../../vm/contract.js';
import { Meter } from '../../vm/costs/meter.js';
import { type ClarityVersion, NEWEST_EPOCH } from '../../vm/epochs.js';
import { attempt } from '../../vm/errors.js';
import { type Access, readDefinition } from '../../vm/syntax/definition.js';
import { type Expression, sameExpression } from '../../vm/syntax/expression.js';
import { parse } from '../../vm/syntax/parse.js';
import { byName, type Trait, type TraitId } from '../../vm/types/type.js';
import type { Principal } from '../../vm/values/principal.js';
import {
  expressionFrom,
  type StoredExpression,
  type StoredTraitId,
  type StoredType,
  type StoredValue,
  traitIdFrom,
  typeFrom,
  unknownForm,
  valueFrom,
} from './stored-forms.js';

// A deployed contract is not analysed or initialised again: the node's record of it is the truth.

type StoredTraits = Record<string, Record<string, { args: StoredType[]; returns: StoredType }>>;

interface StoredContext {
  clarity_version: string;
  data_size: number;
  variables: Record<string, StoredValue>;
  functions: Record<
    string,
    { define_type: string; arguments: string[]; arg_types: StoredType[]; body: StoredExpression }
  >;
  defined_traits: StoredTraits;
  implemented_traits: StoredTraitId[];
  meta_data_map: Record<string, { key_type: StoredType; value_type: StoredType }>;
  meta_data_var: Record<string, { value_type: StoredType }>;
  meta_nft: Record<string, { key_type: StoredType }>;
  meta_ft: Record<string, { total_supply: string | null }>;
}

type StoredSignatures = Record<
  string,
  { Fixed: { args: { name: string; signature: StoredType }[]; returns: StoredType } }
>;

interface StoredAnalysis
  extends Pick<StoredContext, 'clarity_version' | 'defined_traits' | 'implemented_traits'> {
  epoch: string;
  private_function_types: StoredSignatures;
  public_function_types: StoredSignatures;
  read_only_function_types: StoredSignatures;
  variable_types: Record<string, StoredType>;
  persisted_variable_types: Record<string, StoredType>;
  map_types: Record<string, [StoredType, StoredType]>;
  fungible_tokens: string[];
  non_fungible_tokens: Record<string, StoredType>;
}

export type ContractContext = Omit<Contract, 'principal' | 'source' | 'declarations'>;

const ACCESS: ReadonlyMap<string, Access> = new Map([
  ['Private', 'private'],
  ['Public', 'public'],
  ['ReadOnly', 'read_only'],
]);

function mapOf<From, To>(
  record: Record<string, From>,
  convert: (each: From, name: string) => To,
): Map<string, To> {
  return new Map(
    Object.entries(record)
      .sort(byName)
      .map(([name, each]) => [name, convert(each, name)]),
  );
}

function versionFrom(name: string): ClarityVersion {
  const version = Number(/^Clarity(\d+)$/.exec(name)?.[1]);
  return version >= 1 && version <= NEWEST_EPOCH.newestClarity
    ? (version as ClarityVersion)
    : unknownForm('the Clarity version', name);
}

function traitsFrom(traits: StoredTraits): Map<string, Trait> {
  return mapOf(traits, (methods) =>
    mapOf(methods, ({ args, returns }) => ({
      parameters: args.map(typeFrom),
      returns: typeFrom(returns),
    })),
  );
}

function implementedFrom(traits: StoredTraitId[]): Map<string, TraitId> {
  return new Map(traits.map(traitIdFrom).map((trait) => [trait.id, trait]));
}

export function contextFrom(json: string): ContractContext {
  // 128-bit numbers stand bare. Text is stored as arrays of bytes, so no string can match.
  const quoted = json.replace(/("(?:U?Int|total_supply)":\s*)(-?\d+)/g, '$1"$2"');
  const stored: StoredContext =
    JSON.parse(quoted).contract_context ?? unknownForm('the contract', json);
  if (!Number.isSafeInteger(stored.data_size)) unknownForm('the data size', stored.data_size);
  return {
    version: versionFrom(stored.clarity_version),
    dataSize: stored.data_size,
    constants: mapOf(stored.variables, valueFrom),
    functions: mapOf(stored.functions, (each, name) => ({
      name,
      access: ACCESS.get(each.define_type) ?? unknownForm('a function', each.define_type),
      parameters: each.arguments.map(
        (arg, index) => [arg, typeFrom(each.arg_types[index])] as const,
      ),
      body: expressionFrom(each.body),
    })),
    variables: mapOf(stored.meta_data_var, (each) => typeFrom(each.value_type)),
    maps: mapOf(stored.meta_data_map, (each) => ({
      key: typeFrom(each.key_type),
      value: typeFrom(each.value_type),
    })),
    fungibles: mapOf(stored.meta_ft, ({ total_supply: cap }) =>
      cap === null ? undefined : BigInt(cap),
    ),
    nonFungibles: mapOf(stored.meta_nft, (each) => typeFrom(each.key_type)),
    traits: traitsFrom(stored.defined_traits),
    implemented: implementedFrom(stored.implemented_traits),
  };
}

export function declarationsFrom(json: string): Declarations {
  const stored: StoredAnalysis = JSON.parse(json);
  const functionsOf = (access: Access): Map<string, DeclaredFunction> =>
    mapOf(stored[`${access}_function_types`], ({ Fixed: { args, returns } }) => ({
      access,
      parameters: args.map(({ signature }) => typeFrom(signature)),
      parameterNames: args.map(({ name }) => name),
      returns: typeFrom(returns),
    }));
  return {
    version: versionFrom(stored.clarity_version),
    epoch: stored.epoch,
    // A read-only function may share its name with another, which then hides it.
    functions: new Map([
      ...functionsOf('read_only'),
      ...functionsOf('private'),
      ...functionsOf('public'),
    ]),
    constants: mapOf(stored.variable_types, typeFrom),
    variables: mapOf(stored.persisted_variable_types, typeFrom),
    maps: mapOf(stored.map_types, ([key, value]) => ({
      key: typeFrom(key),
      value: typeFrom(value),
    })),
    fungibles: new Set(stored.fungible_tokens),
    nonFungibles: mapOf(stored.non_fungible_tokens, typeFrom),
    traits: traitsFrom(stored.defined_traits),
    implemented: implementedFrom(stored.implemented_traits),
  };
}

function bodiesIn(source: string, contract: Principal): Map<string, Expression> {
  const meter = new Meter({ limit: NEWEST_EPOCH.blockLimit, repriced: true });
  const definitions = attempt(() =>
    parse(source, contract, NEWEST_EPOCH, meter).map(readDefinition),
  );
  return new Map(
    (definitions ?? []).flatMap((each) =>
      each.kind === 'function' ? [[each.name, each.body]] : [],
    ),
  );
}

/** Errors name lines, which the node does not keep. They come from the source wherever it agrees. */
export function contractFrom(
  principal: Principal,
  source: string,
  context: ContractContext,
  declarations: () => Declarations,
): Contract {
  const bodies = bodiesIn(source, principal);
  const functions = new Map(context.functions);
  for (const [name, stored] of functions) {
    const body = bodies.get(name);
    if (body && sameExpression(body, stored.body)) functions.set(name, { ...stored, body });
  }
  return {
    ...context,
    principal,
    source,
    functions,
    // Loading is priced by the bytes of the source, and some boot contracts are not plain ASCII.
    dataSize: context.dataSize + new TextEncoder().encode(source).length - source.length,
    get declarations(): Declarations {
      return declarations();
    },
  };
}
