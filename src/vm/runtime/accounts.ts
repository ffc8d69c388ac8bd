import { fail } from '../errors.js';
import { encode, hexOf } from '../values/encode.js';
import type { Principal } from '../values/principal.js';
import { MAX_UINT } from '../values/value.js';
import type { Execution } from './execution.js';
import { balanceKey, LIQUID_SUPPLY_KEY } from './keys.js';

export interface Balance {
  readonly unlocked: bigint;
  readonly locked: bigint;
  readonly unlockHeight: bigint;
}

const EMPTY: Balance = { unlocked: 0n, locked: 0n, unlockHeight: 0n };

type Ledger = Pick<Execution, 'read' | 'write'>;

export function readBalance(ledger: Pick<Ledger, 'read'>, account: Principal): Balance {
  const hex = ledger.read(balanceKey(account));
  if (hex === undefined) return EMPTY;
  const field = (from: number, to: number): bigint => BigInt(`0x${hex.slice(from * 2, to * 2)}`);
  return { unlocked: field(0, 16), locked: field(16, 32), unlockHeight: field(32, 40) };
}

function writeBalance(ledger: Ledger, account: Principal, balance: Balance): void {
  const { unlocked, locked, unlockHeight } = balance;
  ledger.write(
    balanceKey(account),
    hexOf(unlocked, 16) + hexOf(locked, 16) + hexOf(unlockHeight, 8),
  );
}

export function credit(ledger: Ledger, account: Principal, amount: bigint): void {
  const balance = readBalance(ledger, account);
  const unlocked = balance.unlocked + amount;
  if (unlocked > MAX_UINT) fail('ArithmeticOverflow', 'the balance needs more than 128 bits');
  writeBalance(ledger, account, { ...balance, unlocked });
}

/** False, with nothing changed, if the account cannot spend that much. */
export function debit(ledger: Ledger, account: Principal, amount: bigint): boolean {
  const balance = readBalance(ledger, account);
  if (balance.unlocked < amount) return false;
  writeBalance(ledger, account, { ...balance, unlocked: balance.unlocked - amount });
  return true;
}

export function readLiquidSupply(ledger: Pick<Ledger, 'read'>): bigint {
  // Stored as a serialised uint: one tag byte, then the number.
  return BigInt(`0x0${ledger.read(LIQUID_SUPPLY_KEY)?.slice(2) ?? ''}`);
}

export function changeLiquidSupply(ledger: Ledger, change: bigint): void {
  ledger.write(LIQUID_SUPPLY_KEY, encode(readLiquidSupply(ledger) + change));
}
