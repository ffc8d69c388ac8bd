import {
  readTransaction,
  type Transaction,
  type TransactionInput,
} from '../builder/read-transaction.js';
import { refuse } from '../clarity/names.js';
import { withStandInSponsor } from './transaction.js';

const MAX_PENDING = 100;

export interface Pending {
  readonly transaction: Transaction;
  /** Its place in the caller's list. */
  readonly index: number;
}

export function readPending(after: readonly TransactionInput[] = []): Pending[] {
  if (!Array.isArray(after)) refuse('after', 'an array of transactions', after);
  if (after.length > MAX_PENDING)
    throw new RangeError(`after: more than the limit of ${MAX_PENDING} transactions`);
  return Array.from(after, (input, index) => ({
    transaction: withStandInSponsor(readTransaction(input, `after[${index}]`), index + 1),
    index,
  }));
}

const senderOf = ({ transaction }: Pending): string => transaction.origin.address;

/** Keeps the caller's order between senders, and puts each sender's own in nonce order. */
export function inMiningOrder(pending: readonly Pending[]): Pending[] {
  const left = [...pending].sort((one, other) =>
    Number(one.transaction.origin.nonce - other.transaction.origin.nonce),
  );
  return pending.flatMap((slot) =>
    left.splice(
      left.findIndex((each) => senderOf(each) === senderOf(slot)),
      1,
    ),
  );
}
