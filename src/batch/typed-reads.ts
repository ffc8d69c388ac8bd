import type { ClarityValue } from '@stacks/transactions';
import type {
  ClarityAbiFunction,
  ClarityAbiMap,
  ClarityAbiType,
  ClarityAbiVariable,
} from 'clarity-abi';
import type { ReadOptions } from '../api/routing.js';
import { decodeAbi } from '../clarity/abi-decode.js';
import { encodeAbi, encodeArgs } from '../clarity/abi-encode.js';
import { entryOf } from '../clarity/abi-entry.js';
import type {
  AbiMapKey,
  AbiMapValue,
  AbiName,
  AbiResult,
  AbiVariableValue,
  WithAbiArgs,
} from '../clarity/abi-types.js';
import { checkContractId } from '../clarity/names.js';
import type { BatchProcessor, BatchRequest } from './batch-processor.js';
import { checkTip } from './reads.js';
import { processorFor } from './shared-processor.js';

interface TypedReadOptions extends ReadOptions {
  /** `ADDRESS.name` */
  contract: string;
  /** The block to read. By default, the newest. */
  indexBlockHash?: string;
  /** Decides where the read runs, and which others it goes with. */
  batchProcessor?: BatchProcessor;
  /** @deprecated It has no effect, as in stxer. To read from a node, pass a forked `backend`. */
  stacksEndpoint?: string;
}

export interface ReadonlyCallRuntimeOptions extends TypedReadOptions {
  /** `tx-sender`, for a function that looks at it. */
  sender?: string;
}

export interface ReadVariableRuntimeParameterType extends TypedReadOptions {
  /** @deprecated It has no effect, as in stxer. */
  proof?: boolean;
}

export type ReadMapRuntimeParameters = ReadVariableRuntimeParameterType;

type WithoutContract<Request> = Request extends unknown
  ? Omit<Request, 'contractAddress' | 'contractName'>
  : never;

function read(
  options: TypedReadOptions,
  request: WithoutContract<BatchRequest>,
): Promise<ClarityValue> {
  const [contractAddress, contractName] = checkContractId(options.contract, 'contract');
  const tip = checkTip(options.indexBlockHash, 'indexBlockHash', options);
  return processorFor(options).read({ ...request, contractAddress, contractName }, tip);
}

/**
 * Calls a read-only function, with arguments by name, and gives its result as plain JavaScript.
 * Typed reads that are made together share a request.
 *
 * @example
 * const balance = await callReadonly({
 *   abi: SIP010TraitABI.functions,
 *   contract,
 *   functionName: 'get-balance',
 *   args: { who: alice },
 * }).then(unwrapResponse);
 */
export async function callReadonly<
  const Functions extends readonly unknown[],
  Name extends AbiName<Functions, { access: 'read_only' | 'public' }>,
>(
  params: { abi: Functions; functionName: Name } & NoInfer<WithAbiArgs<Functions, Name>> &
    ReadonlyCallRuntimeOptions,
): Promise<AbiResult<Functions, Name>> {
  const { abi, functionName, sender } = params;
  const entry = entryOf<ClarityAbiFunction>(abi, 'functions', 'functionName', functionName);
  const functionArgs = encodeArgs(entry, (params as { args?: unknown }).args);
  const result = await read(params, { mode: 'readonly', functionName, functionArgs, sender });
  return decodeAbi(entry.outputs.type, result, 'result') as AbiResult<Functions, Name>;
}

/**
 * A contract's variable, as plain JavaScript.
 *
 * @example
 * const paused = await readVariable({ abi: abi.variables, contract, variableName: 'paused' });
 */
export async function readVariable<
  const Variables extends readonly unknown[],
  Name extends AbiName<Variables, { access: 'variable' }>,
>(
  params: { abi: Variables; variableName: Name } & ReadVariableRuntimeParameterType,
): Promise<AbiVariableValue<Variables, Name>> {
  const { abi, variableName } = params;
  const { type } = entryOf<ClarityAbiVariable>(abi, 'variables', 'variableName', variableName);
  const result = await read(params, { mode: 'variable', variableName });
  return decodeAbi(type, result, 'result') as AbiVariableValue<Variables, Name>;
}

/**
 * A map's entry as plain JavaScript, or null if it has none.
 *
 * @example
 * const isApproved = await readMap({ abi: abi.maps, contract, mapName: 'approved', key: token });
 */
export async function readMap<const Maps extends readonly unknown[], Name extends AbiName<Maps>>(
  params: {
    abi: Maps;
    mapName: Name;
    key: NoInfer<AbiMapKey<Maps, Name>>;
  } & ReadMapRuntimeParameters,
): Promise<AbiMapValue<Maps, Name> | null> {
  const { abi, mapName } = params;
  const map = entryOf<ClarityAbiMap>(abi, 'maps', 'mapName', mapName);
  const mapKey = encodeAbi(map.key, params.key, 'key');
  const result = await read(params, { mode: 'mapEntry', mapName, mapKey });
  const entry: ClarityAbiType = { optional: map.value };
  return decodeAbi<ClarityAbiType>(entry, result, 'result') as AbiMapValue<Maps, Name> | null;
}
