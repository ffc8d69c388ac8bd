import { ClarityType, type ClarityValue } from '@stacks/transactions';
import type { ReadResult } from '../api/replies.js';
import type { SimulationBatchReadsRequest } from '../api/requests.js';
import { valueFromHex } from '../clarity/hex.js';
import { distrust } from './errors.js';
import type { Session } from './session.js';
import type { TokenInfo } from './types.js';

/** Each read runs code that anyone may have written, so their number and their time are bounded. */
const MAX_CONTRACTS = 32;
const METADATA_TIMEOUT_MS = 2000;
/** No 128-bit amount has more digits. */
const MAX_DECIMALS = 38;
/** Enough hex for any answer that could be accepted. */
const MAX_ANSWER_LENGTH = 100;
/** SIP-010's length. With no spaces, it cannot put a sentence in the wallet's mouth. */
const SYMBOL = /^[!-~]{1,32}$/;

export type Tokens = Record<string, TokenInfo>;

export interface TokenReads {
  readonly tokens: Tokens;
  /** What the owner has left of each token in `spent`. */
  readonly remaining: ReadonlyMap<string, bigint>;
}

const contractOf = (asset: string): string => asset.split('::')[0];

function okValue(read: ReadResult | undefined): ClarityValue | undefined {
  if (!read || 'Err' in read || read.Ok.length > MAX_ANSWER_LENGTH) return undefined;
  try {
    const value = valueFromHex(read.Ok, 'metadata');
    return value.type === ClarityType.ResponseOk ? value.value : undefined;
  } catch {
    return undefined;
  }
}

function infoFrom(asset: string, reads: readonly ReadResult[]): TokenInfo {
  const [symbol, decimals] = reads.map(okValue);
  const isText =
    symbol?.type === ClarityType.StringASCII || symbol?.type === ClarityType.StringUTF8;
  return {
    asset,
    ...(isText && SYMBOL.test(symbol.value) && { symbol: symbol.value }),
    ...(decimals?.type === ClarityType.UInt &&
      Number(decimals.value) <= MAX_DECIMALS && { decimals: Number(decimals.value) }),
  };
}

export function amountFrom(read: ReadResult | undefined, what: string): bigint {
  if (read && 'Ok' in read && /^\d+$/.test(read.Ok)) return BigInt(read.Ok);
  return distrust(`could not read ${what}${read && 'Err' in read ? `: ${read.Err}` : ''}`);
}

/** Reads the metadata of `assets`, and the owner's balances of `spent`, in one batch. */
export async function readTokens(
  session: Session,
  { assets, spent, owner }: { assets: readonly string[]; spent: readonly string[]; owner: string },
): Promise<TokenReads> {
  if (assets.length === 0) return { tokens: {}, remaining: new Map() };
  const contracts = [...new Set(assets.map(contractOf))].slice(0, MAX_CONTRACTS);
  const ledger: SimulationBatchReadsRequest = { ft_balance: spent.map((asset) => [asset, owner]) };
  const calls = contracts.flatMap((contract): [string, string][] => [
    [contract, 'get-symbol'],
    [contract, 'get-decimals'],
  ]);
  // A token's code may sink the whole batch. If the backend is at fault, this fails again.
  const { readonly = [], ft_balance = [] } = await session
    .read({ ...ledger, readonly: calls }, METADATA_TIMEOUT_MS)
    .catch(() => session.read({ ...ledger, nonces: [owner] }));

  const answers = new Map(contracts.map((id, at) => [id, readonly.slice(2 * at, 2 * at + 2)]));
  return {
    tokens: Object.fromEntries(
      assets.map((asset) => [asset, infoFrom(asset, answers.get(contractOf(asset)) ?? [])]),
    ),
    remaining: new Map(
      spent.map((asset, at) => [asset, amountFrom(ft_balance[at], `the balance of ${asset}`)]),
    ),
  };
}
