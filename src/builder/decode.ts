import { hexToBytes } from '@noble/hashes/utils.js';
import { Cl, ClarityType, type ClarityValue, txidFromData } from '@stacks/transactions';
import type { RanStep } from '../api/controls.js';
import { parseSimulationEvent, type SimulationEvent } from '../api/events.js';
import type {
  AdvancedBlockSummary,
  ExecutionCost,
  ReadResult,
  SimulationStepResult,
  TransactionReceipt,
} from '../api/replies.js';
import type { ReadStep, SimulationStepInput } from '../api/requests.js';
import { withoutHexPrefix } from '../api/text.js';
import type { StepTrace } from '../api/trace.js';
import { valueFromHex } from '../clarity/hex.js';
import { valueText } from '../clarity/text.js';

/**
 * - `success`: the step did what it set out to do.
 * - `abort_by_response`: it returned `(err …)`, and its writes were undone.
 * - `abort_by_post_condition`: a post-condition failed, and its writes were undone.
 * - `runtime_error`: Clarity code failed while it was checked or run.
 * - `rejected`: it could not run. No block would hold such a transaction, so it paid no fee.
 */
export type StepStatus =
  'success' | 'abort_by_response' | 'abort_by_post_condition' | 'runtime_error' | 'rejected';

export type StepKind =
  'Transaction' | 'Eval' | 'SetContractCode' | 'Reads' | 'TenureExtend' | 'AdvanceBlocks';

export type Costs = Record<keyof ExecutionCost, number>;

export interface DecodedRead {
  status: 'success' | 'runtime_error';
  /** A balance, a supply or a nonce comes as a uint. */
  value?: ClarityValue;
  text?: string;
  error?: string;
}

export interface DecodedStep {
  kind: StepKind;
  label?: string;
  status: StepStatus;
  /** What the code returned. After a failed post-condition, what it would have returned. */
  value?: ClarityValue;
  /** `value` as Clarity text, such as `(ok u1)`. */
  text?: string;
  /** Why the step failed, unless it was by returning `(err …)`. */
  error?: string;
  /** After a failed post-condition, the events that were undone, with `committed: false`. */
  events: SimulationEvent[];
  /** For a transaction that would be mined. */
  costs?: Costs;
  /** Hex, with no `0x`. For a transaction that would be mined. */
  txid?: string;
  /** For a transaction: its bytes, as hex. */
  transaction?: string;
  /** For a `Reads` step, which has the status `runtime_error` if any of them failed. */
  reads?: DecodedRead[];
  /** For an `AdvanceBlocks` step. */
  blocks?: AdvancedBlockSummary[];
  raw: SimulationStepResult;
  /** On the embedded engine, unless tracing is skipped. It is worked out when first read. */
  readonly trace?: StepTrace;
}

type Outcome = Omit<DecodedStep, 'kind' | 'raw' | 'events'> & Partial<Pick<DecodedStep, 'events'>>;

const shown = (value: ClarityValue): { value: ClarityValue; text: string } => ({
  value,
  text: valueText(value),
});

function returned(hex: string): Outcome {
  const value = valueFromHex(hex, 'result');
  const status = value.type === ClarityType.ResponseErr ? 'abort_by_response' : 'success';
  return { status, value, text: valueText(value) };
}

function costsOf(cost: ExecutionCost): Costs {
  return {
    runtime: Number(cost.runtime),
    read_count: Number(cost.read_count),
    read_length: Number(cost.read_length),
    write_count: Number(cost.write_count),
    write_length: Number(cost.write_length),
  };
}

function decodeReceipt(receipt: TransactionReceipt, hex: string, knownTxid?: string): Outcome {
  const { vm_error: error, execution_cost: cost } = receipt;
  const events = receipt.events.map(parseSimulationEvent);
  const txid = knownTxid || events[0]?.txid || txidFromData(hexToBytes(withoutHexPrefix(hex)));
  const costs = costsOf(cost);
  const isAborted = receipt.post_condition_aborted;
  const outcome: Outcome =
    error === null || isAborted ? returned(receipt.result) : { status: 'runtime_error' };
  if (isAborted) outcome.status = 'abort_by_post_condition';
  if (isAborted || error !== null) outcome.error = error ?? 'a post-condition failed';
  outcome.events = events;
  outcome.costs = costs;
  outcome.txid = withoutHexPrefix(txid);
  return outcome;
}

function decodeRead(read: ReadStep, result: ReadResult): DecodedRead {
  if ('Err' in result) return { status: 'runtime_error', error: result.Err };
  const isValue = 'DataVar' in read || 'MapEntry' in read || 'EvalReadonly' in read;
  return {
    status: 'success',
    ...shown(isValue ? valueFromHex(result.Ok, 'result') : Cl.uint(result.Ok)),
  };
}

function outcomeOf(
  step: SimulationStepInput,
  result: SimulationStepResult,
  txid?: string,
): [StepKind, Outcome] {
  const rejected = (error: string): Outcome => ({ status: 'rejected', error });
  if ('Transaction' in step && 'Transaction' in result) {
    const { Transaction: outcome } = result;
    return [
      'Transaction',
      'Err' in outcome ? rejected(outcome.Err) : decodeReceipt(outcome.Ok, step.Transaction, txid),
    ];
  }
  if ('Eval' in step && 'Eval' in result) {
    return [
      'Eval',
      'Err' in result.Eval
        ? { status: 'runtime_error', error: result.Eval.Err }
        : returned(result.Eval.Ok),
    ];
  }
  if ('SetContractCode' in step && 'SetContractCode' in result) {
    const { SetContractCode: outcome } = result;
    return ['SetContractCode', 'Err' in outcome ? rejected(outcome.Err) : { status: 'success' }];
  }
  if ('AdvanceBlocks' in step && 'AdvanceBlocks' in result) {
    const { AdvanceBlocks: outcome } = result;
    return [
      'AdvanceBlocks',
      'Err' in outcome ? rejected(outcome.Err) : { status: 'success', blocks: outcome.Ok },
    ];
  }
  if ('TenureExtend' in step && 'TenureExtend' in result)
    return ['TenureExtend', { status: 'success' }];
  if ('Reads' in step && 'Reads' in result && step.Reads.length === result.Reads.length) {
    const reads = step.Reads.map((read, index) => decodeRead(read, result.Reads[index]));
    const error = reads.find((read) => read.status !== 'success')?.error;
    return [
      'Reads',
      error === undefined
        ? { status: 'success', reads }
        : { status: 'runtime_error', error, reads },
    ];
  }
  throw new TypeError('decodeStep: the result does not belong to the step');
}

/**
 * Decodes the result of a step that went through `submitSimulationSteps`.
 *
 * @example
 * const { steps: results } = await submitSimulationSteps(id, { steps });
 * const statuses = steps.map((step, index) => decodeStep(step, results[index]).status);
 */
export function decodeStep(
  step: SimulationStepInput & { TxId?: string },
  result: SimulationStepResult,
): DecodedStep {
  return decodeRan({ step, result, txid: step.TxId });
}

const TRACER = Symbol('tracer');
const traces = new WeakMap<() => StepTrace, StepTrace>();

/** Hidden from copies and comparisons, which would run the step again. Shared, to keep steps fast. */
const TRACE: PropertyDescriptor = {
  get(this: { [TRACER]: () => StepTrace }): StepTrace {
    const trace = traces.get(this[TRACER]) ?? this[TRACER]();
    traces.set(this[TRACER], trace);
    return trace;
  },
};

/** Decodes a step along with whatever more the embedded engine says of it. */
export function decodeRan(
  { step, result, txid, effects, trace }: RanStep,
  label?: string,
): DecodedStep {
  const [kind, outcome] = outcomeOf(step, result, txid);
  const decoded: DecodedStep = Object.assign(outcome, {
    kind,
    events: outcome.events ?? [],
    raw: result,
  });
  if (label !== undefined) decoded.label = label;
  if ('Transaction' in step) decoded.transaction = step.Transaction;
  if (effects) {
    decoded.events = effects.events.map(parseSimulationEvent);
    decoded.costs = costsOf(effects.execution_cost);
  }
  if (trace) {
    Object.defineProperty(decoded, TRACER, { value: trace });
    Object.defineProperty(decoded, 'trace', TRACE);
  }
  return decoded;
}
