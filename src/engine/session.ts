import type {
  SimulationResult,
  SimulationStepResult,
  SimulationStepSummary,
  SimulationTipResponse,
} from '../api/replies.js';
import type { SimulationStepInput } from '../api/requests.js';
import { epochId } from '../vm/epochs.js';
import { summaryOf } from './blocks.js';
import type { Chain } from './chain.js';
import { advanceBlocks } from './steps/advance-blocks.js';
import { runEval } from './steps/eval.js';
import { readOne } from './steps/reads.js';
import { setContractCode } from './steps/set-contract-code.js';
import { causeOf, extendTenure } from './steps/tenure-extend.js';
import { runTransaction } from './steps/transaction.js';

const SESSION_BYTES = 8 * 1024;
const RECORD_BYTES = 200;

/** A chain, and the record of the steps that have run on it. */
export class Session {
  /** JSON text, which is compact and which callers cannot change. Blocks are described on demand. */
  private readonly records: (string | (() => SimulationStepSummary))[] = [];
  private recordBytes = 0;

  constructor(
    readonly chain: Chain,
    private readonly skipTracing: boolean,
  ) {}

  get estimatedBytes(): number {
    return SESSION_BYTES + this.recordBytes + this.chain.state.estimatedBytes;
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

  run(step: SimulationStepInput): SimulationStepResult {
    if ('AdvanceBlocks' in step) {
      const describe = advanceBlocks(this.chain, step.AdvanceBlocks, this.nextStep);
      this.record(describe, 4 * JSON.stringify(step).length + 1024);
      return describe().Result;
    }
    const summary = this.perform(step, this.nextStep);
    const json = JSON.stringify(summary);
    this.record(json, json.length);
    return summary.Result;
  }

  private get nextStep(): string {
    return `steps[${this.records.length}]`;
  }

  private record(entry: Session['records'][number], bytes: number): void {
    this.records.push(entry);
    this.recordBytes += RECORD_BYTES + bytes;
  }

  private perform(
    step: Exclude<SimulationStepInput, { AdvanceBlocks: unknown }>,
    at: string,
  ): SimulationStepSummary {
    const { chain } = this;
    if ('Transaction' in step) return runTransaction(chain, step.Transaction, at);
    if ('Eval' in step) return { ...step, Result: { Eval: runEval(chain, step.Eval, at) } };
    if ('TenureExtend' in step) return extendTenure(chain, causeOf(step.TenureExtend));
    if ('SetContractCode' in step) {
      return {
        ...step,
        Result: { SetContractCode: setContractCode(chain, step.SetContractCode, at) },
      };
    }
    return {
      ...step,
      Result: {
        Reads: step.Reads.map((read, index) => readOne(chain, read, `${at}.Reads[${index}]`)),
      },
    };
  }

  result(): SimulationResult {
    const { base } = this.chain.blocks;
    return {
      metadata: {
        block_height: base.height,
        block_hash: base.hash,
        burn_block_height: base.burnHeight,
        burn_block_hash: base.burnHash,
        consensus_hash: base.consensusHash,
        epoch: epochId(this.chain.epoch),
        index_block_hash: base.id,
        skip_tracing: this.skipTracing,
        sortition_id: base.sortitionId,
      },
      steps: this.records.map((entry) => (typeof entry === 'string' ? JSON.parse(entry) : entry())),
    };
  }

  tip(): SimulationTipResponse {
    const { tip, base } = this.chain.blocks;
    const synthetic = tip.height > base.height;
    const { vrf_seed, tenure_change, ...always } = summaryOf(tip);
    return {
      synthetic,
      ...always,
      consensus_hash: tip.consensusHash,
      sortition_id: tip.sortitionId,
      epoch: epochId(this.chain.epoch),
      ...(synthetic && { vrf_seed, tenure_change }),
    };
  }
}
