import type { ClarityVersion } from './epochs.js';
import type { Access } from './syntax/definition.js';
import type { Expression } from './syntax/expression.js';
import type { FunctionType, Trait, TraitId, Type } from './types/type.js';
import type { Principal } from './values/principal.js';
import type { Value } from './values/value.js';

export interface MapType {
  readonly key: Type;
  readonly value: Type;
}

export interface DeclaredFunction extends FunctionType {
  readonly access: Access;
  readonly parameterNames: readonly string[];
}

/** What analysis learns about a contract, and all that the analysis of another may use. */
export interface Declarations {
  readonly version: ClarityVersion;
  /** The epoch of the deploy, such as `Epoch25`. */
  readonly epoch: string;
  readonly functions: Map<string, DeclaredFunction>;
  readonly constants: Map<string, Type>;
  readonly variables: Map<string, Type>;
  readonly maps: Map<string, MapType>;
  readonly fungibles: Set<string>;
  readonly nonFungibles: Map<string, Type>;
  /** The traits that others may import. In Clarity 1 that includes the ones it imported. */
  readonly traits: Map<string, Trait>;
  readonly implemented: Map<string, TraitId>;
}

/** Finds the declarations of a deployed contract. */
export type Catalog = (contract: Principal) => Declarations | undefined;

export interface FunctionDefinition {
  readonly name: string;
  readonly access: Access;
  readonly parameters: readonly (readonly [name: string, type: Type])[];
  readonly body: Expression;
  /** Set on a mock: the function that it stands in for. */
  readonly original?: FunctionDefinition;
}

/** A contract as it runs. Its parts grow while it is deployed, and never change afterwards. */
export interface Contract {
  readonly principal: Principal;
  readonly version: ClarityVersion;
  readonly source: string;
  readonly declarations: Declarations;
  /** The size of its constants. Loading the contract pays for this and for the source. */
  dataSize: number;
  readonly constants: Map<string, Value>;
  readonly functions: Map<string, FunctionDefinition>;
  readonly variables: Map<string, Type>;
  readonly maps: Map<string, MapType>;
  /** Each token's cap on its supply, if it has one. */
  readonly fungibles: Map<string, bigint | undefined>;
  readonly nonFungibles: Map<string, Type>;
  readonly traits: Map<string, Trait>;
  readonly implemented: ReadonlyMap<string, TraitId>;
}
