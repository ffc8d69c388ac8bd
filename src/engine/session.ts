import type { DirectCall, RanStep, Snapshot, UnnumberedTransaction } from '../api/controls.js';
import type {
  SimulationResult,
  SimulationStepSummary,
  SimulationTipResponse,
} from '../api/replies.js';
import type { SimulationStepInput } from '../api/requests.js';
import type { StepTrace } from '../api/trace.js';
import { nonceKey } from '../vm/runtime/keys.js';
import { readCount } from '../vm/runtime/storage.js';
import type { Chain } from './chain.js';
import { wasUnknowable } from './faults.js';
import { principalFrom } from './inputs.js';
import { Log } from './log.js';
import { advanceBlocks } from './steps/advance-blocks.js';
import { callDirectly } from './steps/direct-call.js';
import { runEval } from './steps/eval.js';
import { readAll, readOne } from './steps/reads.js';
import { setContractCode } from './steps/set-contract-code.js';
import { causeOf, extendTenure } from './steps/tenure-extend.js';
import { copyOfTransaction, runTransaction, textLengthOf } from './steps/transaction.js';
import { metadataOf, tipOf } from './summaries.js';
import { traceOf } from './trace/recorder.js';

const SESSION_BYTES = 8 * 1024;
const RECORD_BYTES = 1500;

interface StepRecord {
  /** JSON text, or a way to make a copy, so that callers cannot change the record. */
  readonly summary: string | (() => SimulationStepSummary);
  readonly trace?: () => StepTrace;
}

/** A session at one moment. Nothing in it changes, so keeping it copies nothing. */
export class Moment implements Snapshot {
  readonly kind = 'snapshot';

  constructor(
    readonly chain: Chain,
    readonly records: Log<StepRecord>,
    readonly bytes: number,
    /** The same for a session and all its branches. */
    readonly family: object,
  ) {}
}

type CodeStep = Extract<
  SimulationStepInput,
  { Transaction: unknown } | { Eval: unknown } | { SetContractCode: unknown }
>;

function runCode(chain: Chain, step: CodeStep, at: string): SimulationStepSummary {
  if ('Transaction' in step) return runTransaction(chain, step.Transaction, at);
  if ('Eval' in step) return { ...step, Result: { Eval: runEval(chain, step.Eval, at) } };
  return { ...step, Result: { SetContractCode: setContractCode(chain, step.SetContractCode, at) } };
}

/** A chain, and the record of the steps that have run on it. */
export class Session {
  private records = Log.empty<StepRecord>();
  private bytes = 0;
  private family: object = {};
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    public chain: Chain,
    private readonly skipTracing: boolean,
  ) {
    chain.isTraceable = !skipTracing;
  }

  get estimatedBytes(): number {
    return SESSION_BYTES + this.bytes + this.chain.state.estimatedBytes;
  }

  /** Calls on one session run in the order in which they were made, however long each fetches. */
  inTurn<T>(action: () => T | Promise<T>): Promise<T> {
    const result = this.turn.then(action);
    this.turn = result.then(noop, noop);
    return result;
  }

  /** Names a step that has no way to report that it cannot run. */
  unsupportedStep(steps: readonly SimulationStepInput[]): string | undefined {
    const { epoch } = this.chain;
    if (epoch.extendsOneDimension) return undefined;
    const index = steps.findIndex(
      (step) => 'TenureExtend' in step && causeOf(step.TenureExtend) !== 'Extended',
    );
    return index < 0
      ? undefined
      : `steps[${index}].TenureExtend: epoch ${epoch.name} can only extend every dimension`;
  }

  private get nextStep(): string {
    return `steps[${this.records.length}]`;
  }

  async run(step: SimulationStepInput | UnnumberedTransaction): Promise<RanStep> {
    const { chain, nextStep: at } = this;
    const fetched = chain.base.estimatedBytes;
    try {
      if ('AdvanceBlocks' in step) {
        const summary = await chain.settle(() => advanceBlocks(chain, step.AdvanceBlocks, at));
        this.record({ summary }, 4 * JSON.stringify(step).length + 1024);
        return { step, result: summary().Result };
      }
      if ('TenureExtend' in step)
        return this.ran(step, extendTenure(chain, causeOf(step.TenureExtend)));
      const before = chain.copy();
      if ('Reads' in step) {
        const results = await readAll(chain, step.Reads, `${at}.Reads`);
        const reads = step.Reads.some((read) => 'EvalReadonly' in read)
          ? copyOf(step).Reads
          : undefined;
        const trace =
          reads &&
          this.tracing(before, (again) => ({
            Reads: reads,
            Result: { Reads: reads.map((read) => readOne(again, read, at)) },
          }));
        return this.ran(step, { ...step, Result: { Reads: results } }, trace);
      }
      return await chain.settle(() => {
        const ready = 'signers' in step ? numbered(chain, step) : copyOf(step);
        const summary = runCode(chain, ready, at);
        chain.base.expectSettled();
        return this.ran(
          ready,
          summary,
          this.tracing(before, (again) => runCode(again, ready, at)),
        );
      });
    } finally {
      this.bytes += chain.base.estimatedBytes - fetched;
    }
  }

  async call(call: DirectCall): Promise<RanStep> {
    const { chain, nextStep: at } = this;
    const before = chain.copy();
    const { summary, effects } = await chain.settle(() => callDirectly(chain, call, at));
    const trace = this.tracing(before, (again) => callDirectly(again, call, at).summary);
    return { ...this.ran({ Eval: summary.Eval }, summary, trace), effects };
  }

  /** A trace is made only when it is asked for, by running the step again from where it began. */
  private tracing(
    before: Chain,
    replay: (chain: Chain) => SimulationStepSummary,
  ): RanStep['trace'] {
    return this.skipTracing ? undefined : () => traceOf(before.branch(), replay);
  }

  private ran(
    step: SimulationStepInput,
    summary: SimulationStepSummary,
    tracer?: RanStep['trace'],
  ): RanStep {
    const trace = tracer && !wasUnknowable(summary) ? tracer : undefined;
    if ('Transaction' in summary) {
      const kept = copyOfTransaction(summary);
      this.record({ summary: () => copyOfTransaction(kept), trace }, 2 * textLengthOf(kept));
    } else {
      const json = JSON.stringify(summary);
      this.record({ summary: json, trace }, 2 * json.length);
    }
    return { step, result: summary.Result, txid: 'TxId' in summary ? summary.TxId : '', trace };
  }

  private record(record: StepRecord, bytes: number): void {
    this.records = this.records.with(record);
    this.bytes += RECORD_BYTES + bytes;
  }

  tracer(index: number): RanStep['trace'] {
    return this.records.at(index)?.trace;
  }

  snapshot(): Moment {
    return new Moment(this.chain.copy(), this.records, this.bytes, this.family);
  }

  owns(snapshot: Snapshot): snapshot is Moment {
    return snapshot instanceof Moment && snapshot.family === this.family;
  }

  revert({ chain, records, bytes }: Moment): void {
    this.chain = chain.branch();
    this.records = records.branch();
    this.bytes = bytes;
  }

  /** The branch counts only what it adds, since it shares the rest. */
  branch({ chain, records, family }: Moment): Session {
    const branch = new Session(
      chain.copy(chain.blocks.branch(), chain.state.branch(0)),
      this.skipTracing,
    );
    branch.records = records.branch();
    branch.family = family;
    return branch;
  }

  async result(): Promise<SimulationResult> {
    const { chain } = this;
    const metadata = await chain.settle(() => metadataOf(chain));
    const steps = this.records
      .toArray()
      .map(({ summary }) => (typeof summary === 'string' ? JSON.parse(summary) : summary()));
    return { metadata, steps };
  }

  tip(): Promise<SimulationTipResponse> {
    return this.chain.settle(() => tipOf(this.chain));
  }
}

function noop(): void {}

/** A copy, as the step may be run again after its caller has changed the original. */
function copyOf<Step extends SimulationStepInput>(step: Step): Step {
  return 'Transaction' in step ? { ...step } : JSON.parse(JSON.stringify(step));
}

function numbered(chain: Chain, { signers, withNonces }: UnnumberedTransaction): CodeStep {
  const state = chain.view();
  const nonces = signers.map((signer) =>
    readCount(state, nonceKey(principalFrom(signer, 'sender'))),
  );
  return { Transaction: withNonces(nonces) };
}
