import { printable, shorten } from '../api/text.js';
import { valueText } from '../clarity/text.js';
import type { Judged } from './conditions.js';
import { STX } from './movements.js';
import type { Tokens } from './tokens.js';
import type { Outflow, Subject } from './types.js';

const STX_DECIMALS = 6;
const ID_LIMIT = 100;

function decimal(amount: bigint, decimals: number): string {
  const digits = String(amount).padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  return `${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.?0*$/, '');
}

export function stxText(amount: bigint): string {
  return `${decimal(amount, STX_DECIMALS)} STX`;
}

/** A symbol never appears without its asset. */
export function amountText(amount: bigint, asset: string, tokens: Tokens): string {
  if (asset === STX) return stxText(amount);
  const { symbol, decimals } = tokens[asset] ?? {};
  return symbol === undefined || decimals === undefined
    ? `${amount} base units of ${printable(asset)}`
    : `${decimal(amount, decimals)} ${symbol} (${printable(asset)})`;
}

function deed({ kind, asset, id }: Subject, amount: string): string {
  if (id) return `send the NFT ${shorten(valueText(id), ID_LIMIT)} of ${printable(asset)}`;
  if (kind === 'pox') return 'change its PoX position';
  return `${kind === 'staking' ? 'stake' : 'send'} ${amount}`;
}

/** Such as "send 5 STX". */
export function outflowText(outflow: Outflow, tokens: Tokens): string {
  return deed(outflow, amountText(outflow.moved, outflow.asset, tokens));
}

const COMPARISONS = {
  eq: ['must', 'exactly'],
  gt: ['must', 'more than'],
  gte: ['must', 'at least'],
  lt: ['must', 'less than'],
  lte: ['may', 'at most'],
} as const;

/** Such as "SP… may send at most 5 STX". */
export function conditionText(judged: Judged, tokens: Tokens): string {
  const { condition, asset, allows } = judged;
  const who = printable(judged.principal);
  if (!('amount' in condition))
    return `${who} ${allows.min ? 'must' : allows.max ? 'may' : 'must not'} ${deed(judged, '')}`;
  const [verb, comparison] = COMPARISONS[condition.condition];
  const amount = amountText(BigInt(condition.amount), asset, tokens);
  return `${who} ${verb} ${deed(judged, `${comparison} ${amount}`)}`;
}
