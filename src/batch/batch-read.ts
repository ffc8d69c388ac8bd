import { ClarityType, type ClarityValue } from '@stacks/transactions';
import type { ReadOptions } from '../api/routing.js';
import { isRecord } from '../api/schema.js';
import { getSimulationTip } from '../api/sessions.js';
import { type ClarityValueInput, clarityValueFromJson } from '../clarity/json.js';
import { refuse } from '../clarity/names.js';
import { callRead, checkTip, mapRead, type Read, sendReads, variableRead } from './reads.js';

/** A `contract` is its id as text, or its principal as a Clarity value. */
export interface BatchReads {
  variables?: { contract: ClarityValueInput; variableName: string }[];
  maps?: { contract: ClarityValueInput; mapName: string; mapKey: ClarityValueInput }[];
  readonly?: {
    contract: ClarityValueInput;
    functionName: string;
    functionArgs?: ClarityValueInput[];
    /** `tx-sender`, for a function that looks at it. */
    sender?: string;
  }[];
  /** The block to read. By default, the newest. */
  index_block_hash?: string;
}

/** One result for each read, in order. A map entry is inside `some`, or is `none`. */
export interface BatchReadsResult {
  index_block_hash: string;
  vars: (ClarityValue | Error)[];
  maps: (ClarityValue | Error)[];
  readonly: (ClarityValue | Error)[];
}

export type BatchApiOptions = ReadOptions;

const KEYS = ['variables', 'maps', 'readonly', 'index_block_hash'];

function contractId(contract: unknown, field: string): string {
  if (typeof contract === 'string' && contract.startsWith('S')) return contract;
  const value = clarityValueFromJson(contract, field);
  return value.type === ClarityType.PrincipalContract
    ? value.value
    : refuse(field, 'a contract principal', value.type);
}

function checkEach<Entry extends { contract: unknown }>(
  entries: Entry[] | undefined,
  field: string,
  toRead: (contract: string, entry: Entry, at: string) => Read,
): Read[] {
  if (!Array.isArray(entries ?? [])) refuse(field, 'an array', entries);
  return Array.from(entries ?? [], (entry, index) => {
    const at = `${field}[${index}].`;
    return toRead(contractId(entry?.contract, `${at}contract`), entry, at);
  });
}

/**
 * Makes many reads in one request, all at one block: of the live chain through the hosted service,
 * unless `options` names somewhere else. A read that fails gives an `Error` in its place.
 *
 * @example
 * const { vars } = await batchRead({ variables: [{ contract, variableName: 'paused' }] });
 */
export async function batchRead(
  reads: BatchReads,
  options: BatchApiOptions = {},
): Promise<BatchReadsResult> {
  const stray = isRecord(reads as unknown)
    ? Object.keys(reads).find((key) => !KEYS.includes(key))
    : refuse('reads', 'an object', reads);
  // A block under the wrong name, such as `tip`, would otherwise give the newest block's values.
  if (stray !== undefined) refuse('reads', `only ${KEYS.join(', ')}`, stray);
  const variables = checkEach(reads.variables, 'variables', (contract, entry, at) =>
    variableRead(contract, entry.variableName, at),
  );
  const maps = checkEach(reads.maps, 'maps', (contract, entry, at) =>
    mapRead(contract, entry.mapName, entry.mapKey, at),
  );
  const calls = checkEach(reads.readonly, 'readonly', callRead);
  const wanted = checkTip(reads.index_block_hash, 'index_block_hash', options);
  const { tip, values } = await sendReads([...variables, ...maps, ...calls], wanted, options);
  return {
    index_block_hash:
      tip ?? (await getSimulationTip(options.sessionId ?? '', options)).index_block_hash,
    vars: values.splice(0, variables.length),
    maps: values.splice(0, maps.length),
    readonly: values,
  };
}
