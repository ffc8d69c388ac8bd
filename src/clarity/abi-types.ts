import type {
  ClarityAbiFunction,
  ClarityAbiMap,
  ClarityAbiType,
  ClarityAbiVariable,
  InferClarityAbiType,
} from 'clarity-abi';

// Each takes one list of an ABI, such as its `functions`. If that list is not `as const`, its names
// are any string and its values are unknown.

/** The JavaScript form of a Clarity type. */
export type AbiValue<Type> = ClarityAbiType extends Type
  ? unknown
  : Type extends ClarityAbiType
    ? InferClarityAbiType<Type>
    : unknown;

/** The names in a list, of the entries that fit `Filter`. */
export type AbiName<List extends readonly unknown[], Filter = unknown> = List[number] extends {
  name: infer Name extends string;
}
  ? string extends Name
    ? string
    : Extract<List[number], Filter & { name: string }>['name']
  : string;

type Entry<List extends readonly unknown[], Name, Wide> = [
  Extract<List[number], { name: Name }>,
] extends [never]
  ? Wide
  : Extract<List[number], { name: Name }> extends infer Found extends Wide
    ? Found
    : Wide;

type ByName<Parameters extends ClarityAbiFunction['args']> =
  string extends Parameters[number]['name']
    ? Record<string, unknown>
    : { [Each in Parameters[number] as Each['name']]: AbiValue<Each['type']> };

/** A function's arguments, by name. */
export type AbiArgs<Functions extends readonly unknown[], Name> = ByName<
  Entry<Functions, Name, ClarityAbiFunction>['args']
>;

/** `{ args }`, which is optional when there is nothing to pass. */
export type WithAbiArgs<Functions extends readonly unknown[], Name> =
  Record<never, never> extends AbiArgs<Functions, Name>
    ? { args?: AbiArgs<Functions, Name> }
    : { args: AbiArgs<Functions, Name> };

export type AbiResult<Functions extends readonly unknown[], Name> = AbiValue<
  Entry<Functions, Name, ClarityAbiFunction>['outputs']['type']
>;

export type AbiVariableValue<Variables extends readonly unknown[], Name> = AbiValue<
  Entry<Variables, Name, ClarityAbiVariable>['type']
>;

export type AbiMapKey<Maps extends readonly unknown[], Name> = AbiValue<
  Entry<Maps, Name, ClarityAbiMap>['key']
>;

export type AbiMapValue<Maps extends readonly unknown[], Name> = AbiValue<
  Entry<Maps, Name, ClarityAbiMap>['value']
>;
