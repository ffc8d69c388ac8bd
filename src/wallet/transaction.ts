import { readTransaction, type Signer, type Transaction } from '../builder/read-transaction.js';

// Edits to a serialised transaction. Codes and offsets are SIP-005's.

const ALLOW_WITH_NO_CONDITIONS = '0100000000';
const SIGNER_FIELDS = { hash: 1, nonce: 21, fee: 29 } as const;

export const BLANK_SPONSOR = '0'.repeat(40);
/** What libraries write where a sponsor will go: zeros, or the hash of a zeroed or empty key. */
const BLANK_SPONSORS = [
  BLANK_SPONSOR,
  '29cfc6376255a78451eeb4b129ed8eacffa2feef',
  'b472a266d0bd89c13706a4132ccfb16f7c3b9fcb',
];

export function awaitsSponsor({ sponsor }: Transaction): boolean {
  return sponsor !== undefined && BLANK_SPONSORS.includes(sponsor.hash);
}

type SignerEdit = Partial<Pick<Signer, keyof typeof SIGNER_FIELDS>>;

/** Edits bytes in place of serialising again, which would change a memo that is not text. */
export function withSigners(
  transaction: Transaction,
  edits: { origin?: SignerEdit; sponsor?: SignerEdit },
): Transaction {
  let { hex } = transaction;
  for (const role of ['origin', 'sponsor'] as const) {
    for (const field of ['hash', 'nonce', 'fee'] as const) {
      const [signer, value] = [transaction[role], edits[role]?.[field]];
      if (!signer || value === undefined) continue;
      const digits = value.toString(16).padStart(16, '0');
      const at = (signer.offset + SIGNER_FIELDS[field]) * 2;
      hex = hex.slice(0, at) + digits + hex.slice(at + digits.length);
    }
  }
  return readTransaction(hex, 'transaction');
}

/** Gives it a sponsor who pays nothing. Nobody has that key, so its nonce is 0 on every chain. */
export function withStandInSponsor(transaction: Transaction, serial: number): Transaction {
  if (!awaitsSponsor(transaction)) return transaction;
  const hash = String(serial).padStart(40, 'e');
  return withSigners(transaction, { sponsor: { hash, nonce: 0n, fee: 0n } });
}

export function withoutConditions({ hex, conditionsSpan: [start, end] }: Transaction): Transaction {
  const edited = hex.slice(0, start * 2) + ALLOW_WITH_NO_CONDITIONS + hex.slice(end * 2);
  return readTransaction(edited, 'transaction');
}
