import { type Movement, netChanges } from '../builder/net-changes.js';
import { combined, type Judged } from './conditions.js';
import { isCounted, STX } from './movements.js';
import type { Tokens } from './tokens.js';
import type { Outflow, PreviewData, PreviewWarning, WarningCode } from './types.js';
import { amountText, conditionText, stxText } from './wording.js';

/** Leaving a little behind does not hide that a balance is emptied. */
const WHOLE_BALANCE_PERCENT = 99n;
/** A limit this many times the movement, or this fraction of it, protects little. */
const LOOSE_FACTOR = 2n;
const NEAR_LIMIT_SHARE = 0.8;

export interface Evidence extends Omit<PreviewData, 'warnings'> {
  readonly isTransfer: boolean;
  /** What the code moved, so without the fee. */
  readonly transfers: readonly Movement[];
  readonly outflows: readonly Outflow[];
  /** The sender's balance of each asset that it loses, after the fee and before the code runs. */
  readonly available: ReadonlyMap<string, bigint>;
  /** The address that played the part of a sponsor who has not signed. */
  readonly standIn?: string;
}

type Rule = (evidence: Evidence) => string[];

const sentBySender = ({ outflows, sender }: Evidence): Outflow[] =>
  outflows.filter(({ principal }) => principal === sender);

const allowMode: Rule = (evidence) =>
  evidence.postConditionMode === 'allow' && !evidence.isTransfer && sentBySender(evidence).length
    ? [
        "The sender's assets move in Allow mode, so the contract could take more than this preview shows.",
      ]
    : [];

const wholeBalance: Rule = ({ transfers, sender, available, tokens }) =>
  netChanges(transfers).flatMap(({ principal, asset, amount }) => {
    const balance = available.get(asset);
    if (principal !== sender || amount > 0n || balance === undefined) return [];
    if (-amount * 100n < balance * WHOLE_BALANCE_PERCENT) return [];
    const extent = -amount < balance ? 'Nearly all' : 'All';
    return [`${extent} of the sender's ${amountText(balance, asset, tokens)} would leave.`];
  });

function looseCeiling(judged: Judged, tokens: Tokens): string[] {
  const { allows, moved, asset } = judged;
  if (allows.max !== undefined && allows.max <= moved * LOOSE_FACTOR) return [];
  if (!isCounted(judged))
    return [`A post-condition says that ${conditionText(judged, tokens)}, though it does not.`];
  const limit = allows.max === undefined ? 'any amount' : amountText(allows.max, asset, tokens);
  const verb = judged.kind === 'staking' ? 'stake' : 'send';
  return [
    `The post-conditions let the sender ${verb} ${limit}, where this preview needs ${amountText(moved, asset, tokens)}.`,
  ];
}

function looseFloor({ allows, moved, asset, principal }: Judged, tokens: Tokens): string[] {
  if (allows.min * LOOSE_FACTOR >= moved) return [];
  return [
    `The post-conditions let ${principal} send as little as ${amountText(allows.min, asset, tokens)}, where this preview shows ${amountText(moved, asset, tokens)}.`,
  ];
}

/** The sender is guarded by a ceiling on what it sends, and by a floor on what it is paid. */
const looseCondition: Rule = ({ status, postConditions, sender, transfers, tokens }) => {
  if (status !== 'success') return [];
  const payments = new Set(
    transfers.flatMap((each) => (each.recipient === sender ? `${each.sender} ${each.asset}` : [])),
  );
  return combined(postConditions).flatMap((judged) => {
    if (judged.principal === sender) return looseCeiling(judged, tokens);
    const paysSender =
      judged.kind !== 'staking' && payments.has(`${judged.principal} ${judged.asset}`);
    return paysSender && isCounted(judged) ? looseFloor(judged, tokens) : [];
  });
};

const stxLocked: Rule = ({ locks }) =>
  locks.map(
    ({ principal, amount, unlockBurnHeight }) =>
      `${principal} would have ${stxText(amount)} locked until Bitcoin block ${unlockBurnHeight}.`,
  );

const stxDelegated: Rule = ({ delegations }) =>
  delegations.map(
    ({ principal, delegate, amount }) =>
      `${delegate} would be able to lock up to ${stxText(amount)} of ${principal} without asking again.`,
  );

/** Only where STX is all that is sent, since a token has no price here. */
const feeAboveAmount: Rule = (evidence) => {
  const [sent, ...others] = sentBySender(evidence);
  const { amount, payer } = evidence.fee;
  if (payer !== evidence.sender || sent?.kind !== 'stx' || others.length) return [];
  return amount > sent.moved
    ? [`The fee of ${stxText(amount)} is more than the ${stxText(sent.moved)} that is sent.`]
    : [];
};

const costNearLimit: Rule = ({ costs }) => {
  const share = Math.max(0, ...Object.values(costs?.share ?? {}));
  return share >= NEAR_LIMIT_SHARE
    ? [`It uses ${Math.floor(share * 100)}% of a block's limit, so it may wait long to be mined.`]
    : [];
};

const misleadingSymbol: Rule = ({ tokens }) =>
  Object.values(tokens)
    .filter(({ symbol }) => symbol?.replace(/[^a-z\d]/gi, '').toUpperCase() === STX)
    .map(({ asset, symbol }) => `The token ${asset} calls itself ${symbol}, but it is not STX.`);

const unknownSponsor: Rule = ({ standIn, transfers, nftMovements }) =>
  standIn &&
  [...transfers, ...nftMovements].some((each) => [each.sender, each.recipient].includes(standIn))
    ? [`Assets move to or from the sponsor, who is not known yet and is shown as ${standIn}.`]
    : [];

const RULES: readonly [WarningCode, Rule][] = [
  ['allow_mode', allowMode],
  ['whole_balance', wholeBalance],
  ['loose_condition', looseCondition],
  ['stx_locked', stxLocked],
  ['stx_delegated', stxDelegated],
  ['misleading_symbol', misleadingSymbol],
  ['fee_above_amount', feeAboveAmount],
  ['cost_near_limit', costNearLimit],
  ['unknown_sponsor', unknownSponsor],
];

export function warningsFrom(evidence: Evidence): PreviewWarning[] {
  return RULES.flatMap(([code, rule]) => rule(evidence).map((message) => ({ code, message })));
}
