import { fail } from '../errors.js';
import { encode, hexOf } from '../values/encode.js';
import type { Principal } from '../values/principal.js';
import { MAX_UINT } from '../values/value.js';
import type { Execution } from './execution.js';
import type { Host } from './host.js';
import { balanceKey, LIQUID_SUPPLY_KEY } from './keys.js';

export interface Balance {
  readonly unlocked: bigint;
  readonly locked: bigint;
  readonly unlockHeight: bigint;
  /** The PoX contract that holds the lock. */
  readonly poxVersion: number;
}

const UNLOCKED: Balance = { unlocked: 0n, locked: 0n, unlockHeight: 0n, poxVersion: 1 };
/** In hex digits. From pox-2 on, a byte for the version comes first. */
const PLAIN_LENGTH = 80;

type Ledger = Pick<Execution, 'read' | 'write'>;
/** Enough of an execution to tell whether a lock has ended. */
export interface Accounts extends Pick<Execution, 'read'> {
  readonly host: Pick<Host, 'burnHeight' | 'forcedUnlocks'>;
}

/** A balance as it is stored, in which a lock that has ended still shows. */
export function decodeBalance(stored: string | undefined): Balance {
  if (stored === undefined) return UNLOCKED;
  const start = stored.length - PLAIN_LENGTH;
  const field = (from: number, to: number): bigint =>
    BigInt(`0x${stored.slice(start + from * 2, start + to * 2)}`);
  const [unlocked, locked] = [field(0, 16), field(16, 32)];
  if (locked === 0n) return { ...UNLOCKED, unlocked };
  const poxVersion = start === 0 ? 1 : Number.parseInt(stored.slice(0, 2), 16) + 2;
  return { unlocked, locked, unlockHeight: field(32, 40), poxVersion };
}

export function readBalance(accounts: Accounts, account: Principal): Balance {
  const balance = decodeBalance(accounts.read(balanceKey(account)));
  if (balance.locked === 0n) return balance;
  const { burnHeight, forcedUnlocks } = accounts.host;
  const forced = forcedUnlocks[balance.poxVersion - 1] ?? Number.POSITIVE_INFINITY;
  const unlockHeight = forced < balance.unlockHeight ? BigInt(forced) : balance.unlockHeight;
  if (unlockHeight > burnHeight) return { ...balance, unlockHeight };
  return { ...UNLOCKED, unlocked: balance.unlocked + balance.locked };
}

export function writeBalance(ledger: Ledger, account: Principal, balance: Balance): void {
  const { unlocked, locked, unlockHeight, poxVersion } = balance;
  if (unlocked > MAX_UINT) fail('ArithmeticOverflow', 'the balance needs more than 128 bits');
  const version = poxVersion > 1 ? hexOf(BigInt(poxVersion - 2), 1) : '';
  ledger.write(
    balanceKey(account),
    version + hexOf(unlocked, 16) + hexOf(locked, 16) + hexOf(unlockHeight, 8),
  );
}

export function credit(ledger: Ledger, account: Principal, amount: bigint): void {
  const balance = decodeBalance(ledger.read(balanceKey(account)));
  writeBalance(ledger, account, { ...balance, unlocked: balance.unlocked + amount });
}

/** False, with nothing changed, if the account cannot spend that much. */
export function debit(ledger: Ledger & Accounts, account: Principal, amount: bigint): boolean {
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
  const supply = readLiquidSupply(ledger) + change;
  if (supply > MAX_UINT) fail('ArithmeticOverflow', 'the supply of STX needs more than 128 bits');
  ledger.write(LIQUID_SUPPLY_KEY, encode(supply));
}
