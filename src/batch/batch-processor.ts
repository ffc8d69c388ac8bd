import type { ClarityValue } from '@stacks/transactions';
import pLimit, { type LimitFunction } from 'p-limit';
import { checkHttpOptions } from '../api/http-options.js';
import type { ReadOptions } from '../api/routing.js';
import type { ClarityValueInput } from '../clarity/json.js';
import { checkInteger, refuse } from '../clarity/names.js';
import { callRead, checkTip, mapRead, type Read, variableRead } from './reads.js';
import { ReadWindow, type Waiter } from './window.js';

interface ContractRequest {
  contractAddress: string;
  contractName: string;
}

export interface VariableRequest extends ContractRequest {
  mode: 'variable';
  variableName: string;
}

/** Gives the entry inside `some`, or `none`. */
export interface MapEntryRequest extends ContractRequest {
  mode: 'mapEntry';
  mapName: string;
  mapKey: ClarityValueInput;
}

export interface ReadOnlyRequest extends ContractRequest {
  mode: 'readonly';
  functionName: string;
  functionArgs?: ClarityValueInput[];
  /** `tx-sender`, for a function that looks at it. */
  sender?: string;
}

export type BatchRequest = VariableRequest | MapEntryRequest | ReadOnlyRequest;

export interface QueuedRequest {
  request: BatchRequest;
  /** An index block hash. By default, the newest block's. */
  tip?: string;
  resolve: (value: ClarityValue) => void;
  reject: (error: Error) => void;
}

export interface BatchProcessorOptions extends ReadOptions {
  /** The same as `stxerApi`. */
  stxerAPIEndpoint?: string;
  /** How long a read waits for others to join it. 0 by default, which gathers one turn's reads. */
  batchDelayMs?: number;
  /** The most reads in one request. 500 by default. */
  maxBatchSize?: number;
  /** The most requests in flight. 4 by default. */
  concurrency?: number;
}

function readOf(request: BatchRequest): Read {
  const contract = `${request?.contractAddress}.${request?.contractName}`;
  switch (request?.mode) {
    case 'variable':
      return variableRead(contract, request.variableName, '');
    case 'mapEntry':
      return mapRead(contract, request.mapName, request.mapKey, '');
    case 'readonly':
      return callRead(contract, request, '');
    default:
      return refuse('mode', 'variable, mapEntry or readonly', (request as BatchRequest)?.mode);
  }
}

function count(input: number, field: string, min: bigint): number {
  return Number(checkInteger(input, field, min, 2n ** 31n - 1n));
}

/**
 * Gathers reads, and sends those for each block together: to the hosted service, unless the options
 * name somewhere else.
 *
 * @example
 * const processor = new BatchProcessor({ batchDelayMs: 20 });
 * const [paused, owner] = await Promise.all(
 *   ['paused', 'owner'].map((variableName) =>
 *     processor.read({ mode: 'variable', contractAddress, contractName, variableName }),
 *   ),
 * );
 */
export class BatchProcessor {
  private readonly options: ReadOptions;
  private readonly delayMs: number;
  private readonly maxBatchSize: number;
  private readonly limit: LimitFunction;
  private readonly windows = new Map<string | undefined, ReadWindow>();
  private readonly inFlight = new Set<Promise<void>>();
  /** Set only while reads wait, so that an idle processor lets the process end. */
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(options: BatchProcessorOptions = {}) {
    checkHttpOptions(options);
    this.options = { ...options, stxerApi: options.stxerAPIEndpoint ?? options.stxerApi };
    this.delayMs = count(Math.ceil(options.batchDelayMs ?? 0), 'batchDelayMs', 0n);
    this.maxBatchSize = count(options.maxBatchSize ?? 500, 'maxBatchSize', 1n);
    this.limit = pLimit(count(options.concurrency ?? 4, 'concurrency', 1n));
  }

  /** @param tip An index block hash. By default, the newest block's. */
  read(request: BatchRequest, tip?: string): Promise<ClarityValue> {
    return new Promise((resolve, reject) => {
      this.add(readOf(request), checkTip(tip, 'tip', this.options), { resolve, reject });
    });
  }

  /** `read`, with callbacks. */
  enqueue({ request, tip, resolve, reject }: QueuedRequest): void {
    this.read(request, tip).then(resolve).catch(reject);
  }

  /** Sends what is waiting now, and resolves once every read so far has succeeded or failed. */
  async flush(): Promise<void> {
    this.sendAll();
    await Promise.all(this.inFlight);
  }

  private add(read: Read, tip: string | undefined, waiter: Waiter): void {
    const { signal } = this.options;
    signal?.throwIfAborted();
    const window = this.windows.get(tip) ?? new ReadWindow(tip);
    window.add(read, waiter);
    this.windows.set(tip, window);
    this.timer ??= setTimeout(this.sendAll, this.delayMs);
    // Sending with an aborted signal rejects the reads, with no request.
    signal?.addEventListener('abort', this.sendAll);
  }

  private readonly sendAll = (): void => {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.options.signal?.removeEventListener('abort', this.sendAll);
    for (const window of this.windows.values()) {
      const sending: Promise<void> = window
        .send(this.options, this.maxBatchSize, this.limit)
        .finally(() => this.inFlight.delete(sending));
      this.inFlight.add(sending);
    }
    this.windows.clear();
  };
}
