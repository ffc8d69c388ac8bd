import type { SimulationEvent } from '../api/events.js';
import type { ReadStep, SimulationStepInput } from '../api/requests.js';
import type { FailureOrigin } from '../api/trace.js';
import type { DecodedStep } from '../builder/decode.js';
import { signersOf, type Transaction } from '../builder/read-transaction.js';
import { distrust } from './errors.js';
import { inMiningOrder, type Pending } from './pending.js';
import { gist, returnedErr } from './reason.js';
import type { Session } from './session.js';
import { amountFrom } from './tokens.js';
import { withoutConditions, withSigners } from './transaction.js';
import type { PreviewBlock, PreviewWarning } from './types.js';

export interface Job {
  readonly transaction: Transaction;
  readonly pending: readonly Pending[];
  /** False if the transaction is to take its sender's next nonce. */
  readonly hasNonce: boolean;
}

export interface Run {
  readonly block: PreviewBlock;
  readonly step: DecodedStep;
  readonly errorOrigin?: FailureOrigin;
  /** What happened, or would have but for a failed post-condition. */
  readonly events: readonly SimulationEvent[];
  readonly nonce: bigint;
  /** The sender's unlocked micro-STX beforehand. */
  readonly stxBefore: bigint;
  /** About nonces and pending transactions. */
  readonly warnings: readonly PreviewWarning[];
}

/** A transaction that does not fit in this tenure waits for the next, so it is no failure. */
const FRESH_BUDGET: SimulationStepInput = { TenureExtend: { cause: 'Extended' } };

const stepOf = ({ hex }: Transaction): SimulationStepInput => ({ Transaction: hex });

/** Applies what would be mined first, and reads the accounts as they then are. */
async function prepare(
  session: Session,
  { transaction, pending, hasNonce }: Job,
): Promise<{ nonces: bigint[]; stxBefore: bigint; warnings: PreviewWarning[] }> {
  const { address, nonce } = transaction.origin;
  const warnings: PreviewWarning[] = [];
  const earlier = inMiningOrder(pending).filter(({ transaction: { origin } }) => {
    if (!hasNonce || origin.address !== address) return true;
    if (origin.nonce === nonce) {
      const message = `A pending transaction also has nonce ${nonce}, and only one of the two can be mined.`;
      warnings.push({ code: 'replaces_pending', message });
    }
    return origin.nonce < nonce;
  });
  const reads: ReadStep[] = [
    { StxBalance: address },
    ...signersOf(transaction).map((signer) => ({ Nonce: signer.address })),
  ];
  const steps = await session.submit(
    ...earlier.map((each) => stepOf(each.transaction)),
    FRESH_BUDGET,
    {
      Reads: reads,
    },
  );
  for (const [at, { index }] of earlier.entries()) {
    const { status, error, text } = steps[at];
    if (status === 'success') continue;
    const why = gist(returnedErr(steps[at]) ? text : error);
    const message = `Pending transaction ${index + 1} would fail, so its effects are left out: ${why}.`;
    warnings.push({ code: 'pending_failed', message });
  }
  const { raw } = steps[steps.length - 1];
  const [stxBefore, ...nonces] = reads.map((read, at) =>
    amountFrom(
      'Reads' in raw ? raw.Reads[at] : undefined,
      'Nonce' in read ? `the nonce of ${read.Nonce}` : `the balance of ${address}`,
    ),
  );
  return { nonces, stxBefore, warnings };
}

/** A server may drop the events of an aborted transaction. It changed nothing, so run it again. */
async function undoneEvents(session: Session, aborted: Transaction): Promise<SimulationEvent[]> {
  const [origin, sponsor] = signersOf(aborted).map(({ nonce }) => ({ nonce: nonce + 1n, fee: 0n }));
  const free = withoutConditions(aborted);
  const [, again] = await session.submit(
    FRESH_BUDGET,
    stepOf(withSigners(free, { origin, sponsor })),
  );
  if (again.status === 'success') return again.events;
  return distrust(`without its post-conditions it gave ${again.status}: ${gist(again.error)}`);
}

/** Runs a transaction in a new session. A nonce that is ahead is brought back, with a warning. */
export async function simulate(session: Session, job: Job): Promise<Run> {
  const block = await session.block();
  const { nonces, stxBefore, warnings } = await prepare(session, job);
  const nonce = job.hasNonce ? job.transaction.origin.nonce : nonces[0];
  const [origin, sponsor] = signersOf(job.transaction).map((signer, at) => {
    const [given, next] = [at === 0 ? nonce : signer.nonce, nonces[at]];
    if (given <= next) return { nonce: given };
    const message = `The nonce is ${given} and the next for ${signer.address} is ${next}, so it will wait for transactions that this preview has not seen.`;
    warnings.push({ code: 'nonce_gap', message });
    return { nonce: next };
  });
  const runnable = withSigners(job.transaction, { origin, sponsor });
  const [step] = await session.submit(stepOf(runnable));

  const run = { block, step, nonce, stxBefore, warnings, events: [] };
  if (step.status === 'rejected') return run;
  if (step.status === 'runtime_error' || returnedErr(step))
    return { ...run, errorOrigin: await session.lastFailure() };
  const mayLackEvents = step.status !== 'success' && !step.events.length && !session.inProcess;
  return { ...run, events: mayLackEvents ? await undoneEvents(session, runnable) : step.events };
}
