import type {
  ClarityAbiFunction,
  ClarityAbiMap,
  ClarityAbiType,
  ClarityAbiVariable,
} from 'clarity-abi';

export type { ClarityAbiFunction, ClarityAbiMap, ClarityAbiType, ClarityAbiVariable };

export type ClarityAbiTypeName =
  | 'bool'
  | 'buff'
  | 'contract'
  | 'int'
  | 'list'
  | 'optional'
  | 'principal'
  | 'response'
  | 'string-ascii'
  | 'string-utf8'
  | 'trait-reference'
  | 'tuple'
  | 'uint';

export interface ClarityAbiFungibleToken {
  name: string;
}

export interface ClarityAbiNonFungibleToken {
  name: string;
  type: ClarityAbiType;
}

export type ClarityEpoch =
  `Epoch${'10' | '20' | '2_05' | `2${1 | 2 | 3 | 4 | 5}` | `3${0 | 1 | 2 | 3 | 4}` | '40'}`;

type VersionNumber = '1' | '2' | '3' | '4' | '5' | '6';

/** As an ABI spells it. Transactions take the numeric `ClarityVersion` of `@stacks/transactions`. */
export type ClarityVersionName = `Clarity${VersionNumber}`;
/** @deprecated Use {@link ClarityVersionName}. */
export type ClarityVersion = ClarityVersionName;

/** A contract's interface, as a node serves it. */
export interface ClarityAbi {
  functions: ClarityAbiFunction[];
  variables: ClarityAbiVariable[];
  maps: ClarityAbiMap[];
  fungible_tokens: ClarityAbiFungibleToken[];
  non_fungible_tokens: ClarityAbiNonFungibleToken[];
  epoch: ClarityEpoch;
  clarity_version: ClarityVersionName;
}

export interface TraitDefinition {
  /** `ADDRESS.contract.trait` */
  trait_definition: string;
  trait_definition_type: 'Defined' | 'Imported';
}

/** A name. */
export interface SymbolicExpressionAtom {
  atom: string;
}
export interface SymbolicExpressionAtomValue {
  atom_value: string;
}
/** A number, a buffer, a string or a principal. */
export interface SymbolicExpressionLiteralValue {
  literal_value: string;
}
export interface SymbolicExpressionList {
  list: SymbolicExpression[];
}
/** A trait's full name, as in `use-trait`. */
export interface SymbolicExpressionField {
  field: string;
}
/** `<alias>` */
export interface SymbolicExpressionTraitReference {
  trait_reference: TraitDefinition & { clarity_name: string };
}

interface Comment {
  comment: string;
  span: string;
}

export interface SymbolicExpression {
  id: number;
  span: string;
  expr:
    | SymbolicExpressionAtom
    | SymbolicExpressionAtomValue
    | SymbolicExpressionLiteralValue
    | SymbolicExpressionList
    | SymbolicExpressionField
    | SymbolicExpressionTraitReference;
  pre_comments?: Comment[];
  post_comments?: Comment[];
  end_line_comment?: string;
}

export interface ContractAST {
  contract_identifier: string;
  /** The top-level expressions, in the order in which they run. */
  expressions: SymbolicExpression[];
  top_level_expression_sorting: number[];
  /** By alias. */
  referenced_traits: Record<string, TraitDefinition>;
  implemented_traits: string[];
  tx_id?: string;
  canonical?: boolean;
  contract_id?: string;
  block_height?: number;
  source_code?: string;
  abi?: ClarityAbi;
}

export interface ParseContractRequest {
  contract_id: string;
  source_code: string;
  clarity_version?: VersionNumber;
  epoch?: ClarityEpoch;
}
