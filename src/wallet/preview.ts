import { liveBackend, type SimulationApiOptions } from '../api/routing.js';
import {
  readTransaction,
  type Transaction,
  type TransactionInput,
} from '../builder/read-transaction.js';
import { checkInteger, refuse } from '../clarity/names.js';
import { assemble } from './assemble.js';
import { readPending } from './pending.js';
import { inSession } from './session.js';
import { WHOLE_IN_BPS } from './suggest.js';
import type { Preview, PreviewData, PreviewJson } from './types.js';

/** With no `backend` or `stxerApi`, it runs on the hosted service for the transaction's network. */
export interface PreviewOptions extends SimulationApiOptions {
  /** Pending transactions to apply first. At most 100. */
  after?: readonly TransactionInput[];
  /** How far the suggested post-conditions let amounts drift, in basis points: 50 is 0.5%. */
  slippageBps?: number;
}

function withJsonForm(data: PreviewData): Preview {
  function toJSON(this: PreviewData): PreviewJson {
    const asText = (_: string, value: unknown): unknown =>
      typeof value === 'bigint' ? String(value) : value;
    return JSON.parse(JSON.stringify({ ...this }, asText));
  }
  // Not enumerable, so that `structuredClone` and `postMessage` take a preview too.
  return Object.defineProperty(data, 'toJSON', { value: toJSON }) as Preview;
}

export async function preview(
  transaction: Transaction,
  hasNonce: boolean,
  options: PreviewOptions,
): Promise<Preview> {
  const { network } = transaction;
  if ((options.network ?? network) !== network)
    refuse('network', `'${network}', which the transaction is for`, options.network);
  const slippageBps = checkInteger(options.slippageBps ?? 0, 'slippageBps', 0n, WHOLE_IN_BPS);
  const job = { transaction, hasNonce, pending: readPending(options.after) };
  const backend = liveBackend({ ...options, network });
  return withJsonForm(
    await inSession(backend, options, (session) => assemble(session, job, slippageBps)),
  );
}

/**
 * Says what a transaction would do if it were mined now. It may be unsigned, multisig, or
 * sponsored with no sponsor yet. A transaction that fails gives a preview; a backend that fails
 * gives an error.
 *
 * @example
 * const { status, balanceChanges, warnings } = await previewTransaction(hex, { backend });
 */
export async function previewTransaction(
  transaction: TransactionInput,
  options: PreviewOptions = {},
): Promise<Preview> {
  return preview(readTransaction(transaction, 'transaction'), true, options);
}
