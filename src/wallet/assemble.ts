import { netChanges } from '../builder/net-changes.js';
import { costsOf } from './block.js';
import { effectsOf } from './effects.js';
import { STX } from './movements.js';
import { reasonFor } from './reason.js';
import type { Session } from './session.js';
import { type Job, simulate } from './simulate.js';
import { suggestConditions } from './suggest.js';
import { readTokens } from './tokens.js';
import { awaitsSponsor, withStandInSponsor } from './transaction.js';
import type { PreviewData } from './types.js';
import { warningsFrom } from './warnings.js';
import { conditionText } from './wording.js';

/** Runs the job in the session, and turns what came of it into a preview. */
export async function assemble(
  session: Session,
  job: Job,
  slippageBps: bigint,
): Promise<PreviewData> {
  const transaction = withStandInSponsor(job.transaction, 0);
  const run = await simulate(session, { ...job, transaction });
  const { step, block, errorOrigin } = run;
  const { kept, check, toCover } = effectsOf(transaction, run);
  const { transfers, outflows, ...lasting } = kept;

  const sender = transaction.origin.address;
  const { address: payer, fee: amount } = transaction.sponsor ?? transaction.origin;
  const standIn = awaitsSponsor(job.transaction) ? payer : undefined;
  const fee = step.status === 'rejected' ? [] : [{ sender: payer, asset: STX, amount }];
  const balanceChanges = netChanges([...fee, ...transfers]);

  const own = balanceChanges.filter(
    ({ principal, asset }) => principal === sender && asset !== STX,
  );
  const spent = own.filter((change) => change.amount < 0n);
  const conditioned = [...check.conditions, ...check.uncovered].filter(({ kind }) => kind === 'ft');
  // The sender's own come first, as only so many tokens are asked about.
  const named = new Set([...own, ...conditioned, ...transfers].map(({ asset }) => asset));
  const { tokens, remaining } = await readTokens(session, {
    assets: [...named].filter((asset) => asset !== STX),
    spent: spent.map(({ asset }) => asset),
    owner: sender,
  });
  const available = new Map(
    spent.map(({ asset, amount }) => [asset, (remaining.get(asset) ?? 0n) - amount]),
  ).set(STX, run.stxBefore - (payer === sender ? amount : 0n));

  const preview = {
    status: step.status,
    result: step.text,
    value: step.value,
    reason: reasonFor(step, errorOrigin, check, tokens),
    error: step.error,
    errorOrigin,
    sender,
    nonce: run.nonce,
    fee: standIn ? { amount } : { amount, payer },
    balanceChanges,
    ...lasting,
    tokens,
    postConditionMode: transaction.mode,
    postConditions: check.conditions.map((judged) => ({
      ...judged,
      text: `${conditionText(judged, tokens)}.`,
    })),
    uncovered: check.uncovered,
    suggestedPostConditions: toCover && suggestConditions(toCover, sender, slippageBps),
    costs: step.costs && costsOf(step.costs, block),
    block,
  };
  const { isTransfer } = transaction;
  const evidence = { ...preview, isTransfer, transfers, outflows, available, standIn };
  return { ...preview, warnings: [...warningsFrom(evidence), ...run.warnings] };
}
