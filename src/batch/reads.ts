import { ClarityType, type ClarityValue } from '@stacks/transactions';
import { LRUCache } from 'lru-cache';
import { OPERATIONS, SimulationError } from '../api/errors.js';
import type { ReadResult } from '../api/replies.js';
import { type ReadOptions, readBackend } from '../api/routing.js';
import { HASH_PATTERN } from '../api/schema.js';
import { SIDECAR_KINDS, type SidecarBatchRequest, type SidecarKind } from '../api/sidecar.js';
import { printable, withoutHexPrefix } from '../api/text.js';
import { valueFromHex } from '../clarity/hex.js';
import { clarityValueFromJson, clarityValuesFromJson } from '../clarity/json.js';
import { checkContractId, checkName, checkPrincipal, refuse } from '../clarity/names.js';
import { valueToHex } from '../clarity/serialise.js';

/** One checked read. `fields` is its entry in a session's batch. */
export interface Read {
  readonly kind: SidecarKind;
  readonly fields: readonly string[];
}

export interface Answers {
  /** The index block hash of the block that was read, unless a session was. */
  readonly tip: string | undefined;
  /** In the order of the reads. */
  readonly values: (ClarityValue | Error)[];
}

// `at` starts the path of each field in an error.

export function variableRead(contract: string, name: string, at: string): Read {
  checkContractId(contract, `${at}contract`);
  return { kind: 'vars', fields: [contract, checkName(name, `${at}variableName`)] };
}

export function mapRead(contract: string, name: string, key: unknown, at: string): Read {
  checkContractId(contract, `${at}contract`);
  checkName(name, `${at}mapName`);
  const keyHex = valueToHex(clarityValueFromJson(key, `${at}mapKey`));
  return { kind: 'maps', fields: [contract, name, keyHex] };
}

export function callRead(
  contract: string,
  {
    functionName,
    functionArgs = [],
    sender,
  }: { functionName: string; functionArgs?: unknown; sender?: string },
  at: string,
): Read {
  checkContractId(contract, `${at}contract`);
  const fields = [
    contract,
    checkName(functionName, `${at}functionName`),
    ...clarityValuesFromJson(functionArgs, `${at}functionArgs`).map(valueToHex),
  ];
  return sender === undefined
    ? { kind: 'readonly', fields }
    : {
        kind: 'readonly_with_sender',
        fields: [checkPrincipal(sender, `${at}sender`), '', ...fields],
      };
}

/** The one spelling of an index block hash. */
export function checkTip(
  tip: string | null | undefined,
  field: string,
  { sessionId }: ReadOptions,
): string | undefined {
  if (tip === undefined || tip === null) return undefined;
  if (sessionId !== undefined)
    throw new TypeError(`${field}: a session is read as it stands, so it takes no block`);
  return typeof tip === 'string' && HASH_PATTERN.test(tip)
    ? withoutHexPrefix(tip).toLowerCase()
    : refuse(field, 'an index block hash: 32 bytes of hex', tip);
}

/** Serialising checks an address's checksum, which is slow, and a batch names few contracts. */
const serialised = new LRUCache<string, string>({
  max: 1000,
  memoMethod: (id) =>
    valueToHex({ type: ClarityType.PrincipalContract, value: id as `${string}.${string}` }),
});

function requestOf(reads: readonly Read[], forSidecar: boolean): SidecarBatchRequest {
  const request: Partial<Record<SidecarKind, string[][]>> = { vars: [], maps: [], readonly: [] };
  for (const { kind, fields } of reads) {
    const [first, ...rest] = fields;
    const serialises = forSidecar && kind !== 'readonly_with_sender';
    request[kind] ??= [];
    request[kind].push([serialises ? serialised.memo(first) : first, ...rest]);
  }
  return request as SidecarBatchRequest;
}

function decode({ kind, fields }: Read, result: ReadResult | undefined): ClarityValue | Error {
  if (result && 'Err' in result) return new Error(printable(result.Err));
  try {
    const subject = `the result for ${fields
      .slice(kind === 'readonly_with_sender' ? 2 : 0)
      .slice(0, 2)
      .join(' ')}`;
    const value = valueFromHex(result?.Ok ?? '', subject);
    const isOptional =
      value.type === ClarityType.OptionalSome || value.type === ClarityType.OptionalNone;
    return kind !== 'maps' || isOptional ? value : refuse(subject, 'some or none', value.type);
  } catch (fault) {
    // A server that garbles one value cannot be trusted for the others.
    throw new SimulationError(
      OPERATIONS.batch,
      200,
      `unexpected reply: ${(fault as Error).message}`,
    );
  }
}

/** Makes every read in one request. */
export async function sendReads(
  reads: readonly Read[],
  tip: string | undefined,
  options: ReadOptions,
): Promise<Answers> {
  const { sessionId } = options;
  const backend = await readBackend(options);
  const reply =
    sessionId === undefined
      ? await backend.readChain({ ...requestOf(reads, true), tip }, options)
      : await backend.readSession(sessionId, requestOf(reads, false), options);
  const results = new Map(SIDECAR_KINDS.map((kind) => [kind, reply[kind]?.values()]));
  return {
    tip: 'index_block_hash' in reply ? reply.index_block_hash : undefined,
    values: reads.map((read) => decode(read, results.get(read.kind)?.next().value)),
  };
}
