import type {
  ClarityAbiFunction,
  ClarityAbiMap,
  ClarityAbiType,
  ClarityAbiVariable,
} from 'clarity-abi';
import type { DecodedStep } from '../builder/decode.js';
import { decodeAbi } from '../clarity/abi-decode.js';
import { encodeAbi, encodeArgs } from '../clarity/abi-encode.js';
import { entryOf } from '../clarity/abi-entry.js';
import type {
  AbiArgs,
  AbiMapKey,
  AbiMapValue,
  AbiName,
  AbiResult,
  AbiVariableValue,
} from '../clarity/abi-types.js';
import { checkContractId, refuse } from '../clarity/names.js';
import type { CallOptions, SenderOptions } from './options.js';
import type { Session } from './session.js';

/** A contract's ABI, written `as const` so that its names and types are known. */
export interface ContractAbi {
  readonly functions: readonly unknown[];
  readonly variables?: readonly unknown[];
  readonly maps?: readonly unknown[];
}

/** A decoded step whose `value` is also given as plain JavaScript. */
export interface TypedStep<Result> extends DecodedStep {
  /** There whenever `value` is. Look at `status` first. */
  result?: Result;
}

type FunctionName<Abi extends ContractAbi, Access> = AbiName<Abi['functions'], { access: Access }>;
type Variables<Abi extends ContractAbi> = NonNullable<Abi['variables']>;
type Maps<Abi extends ContractAbi> = NonNullable<Abi['maps']>;

/** The arguments may be left out if there are none. */
type Rest<Abi extends ContractAbi, Name, Options> =
  Record<never, never> extends AbiArgs<Abi['functions'], Name>
    ? [args?: AbiArgs<Abi['functions'], Name>, options?: Options]
    : [args: AbiArgs<Abi['functions'], Name>, options?: Options];

function typed<Result>(step: DecodedStep, type: ClarityAbiType): TypedStep<Result> {
  return Object.assign(
    step,
    step.value && { result: decodeAbi(type, step.value, 'result') as Result },
  );
}

/** One contract in one session. Get it from `session.contract(id, abi)`. */
export class TypedContract<Abi extends ContractAbi> {
  readonly id: string;
  private readonly session: Session;
  private readonly abi: Abi;

  /** @internal */
  constructor(session: Session, id: string, abi: Abi) {
    this.session = session;
    this.id = id;
    this.abi = abi;
    checkContractId(id, 'contract');
    if (!Array.isArray(abi?.functions)) refuse('abi', 'an ABI, with its functions', abi);
  }

  call<Name extends FunctionName<Abi, 'public' | 'read_only'>>(
    name: Name,
    ...[args, options]: Rest<Abi, Name, CallOptions>
  ): Promise<TypedStep<AbiResult<Abi['functions'], Name>>> {
    return this.invoke('call', name, args, options);
  }

  callPrivate<Name extends FunctionName<Abi, 'private'>>(
    name: Name,
    ...[args, options]: Rest<Abi, Name, SenderOptions>
  ): Promise<TypedStep<AbiResult<Abi['functions'], Name>>> {
    return this.invoke('callPrivate', name, args, options);
  }

  read<Name extends FunctionName<Abi, 'read_only'>>(
    name: Name,
    ...[args, options]: Rest<Abi, Name, SenderOptions>
  ): Promise<TypedStep<AbiResult<Abi['functions'], Name>>> {
    return this.invoke('read', name, args, options);
  }

  async readVariable<Name extends AbiName<Variables<Abi>, { access: 'variable' }>>(
    name: Name,
  ): Promise<TypedStep<AbiVariableValue<Variables<Abi>, Name>>> {
    const { type } = this.variable(name);
    return typed(await this.session.readVariable(this.id, name), type);
  }

  /** The result is null if there is no entry. */
  async readMap<Name extends AbiName<Maps<Abi>>>(
    name: Name,
    key: AbiMapKey<Maps<Abi>, Name>,
  ): Promise<TypedStep<AbiMapValue<Maps<Abi>, Name> | null>> {
    const map = this.map(name);
    return typed(await this.session.readMap(this.id, name, encodeAbi(map.key, key, 'key')), {
      optional: map.value,
    });
  }

  async setVariable<Name extends AbiName<Variables<Abi>, { access: 'variable' }>>(
    name: Name,
    value: AbiVariableValue<Variables<Abi>, Name>,
  ): Promise<void> {
    return this.session.setVariable(this.id, name, encodeAbi(this.variable(name).type, value));
  }

  async setMapEntry<Name extends AbiName<Maps<Abi>>>(
    name: Name,
    key: AbiMapKey<Maps<Abi>, Name>,
    value: AbiMapValue<Maps<Abi>, Name>,
  ): Promise<void> {
    const map = this.map(name);
    return this.session.setMapEntry(
      this.id,
      name,
      encodeAbi(map.key, key, 'key'),
      encodeAbi(map.value, value),
    );
  }

  private variable(name: string): ClarityAbiVariable {
    return entryOf(this.abi.variables ?? [], 'variables', 'variable', name);
  }

  private map(name: string): ClarityAbiMap {
    return entryOf(this.abi.maps ?? [], 'maps', 'map', name);
  }

  private async invoke<Result>(
    method: 'call' | 'callPrivate' | 'read',
    name: string,
    args: unknown,
    options: CallOptions | undefined,
  ): Promise<TypedStep<Result>> {
    const entry = entryOf<ClarityAbiFunction>(
      this.abi.functions,
      'functions',
      'function name',
      name,
    );
    const step = await this.session[method](this.id, name, encodeArgs(entry, args), options);
    return typed(step, entry.outputs.type);
  }
}
