import * as v from 'valibot';
import type { Outcome, SimulationStepResult } from './replies.js';
import type { ReadStep, SimulationBatchReadsRequest, SimulationStepInput } from './requests.js';
import { tagged, wholeNumber } from './schema.js';

// A reply may have fields that we do not know. It must have the ones that we rely on, and one
// result for each thing that was asked.

const text = v.string();
const u64 = wholeNumber(64);
const value = v.pipe(text, v.regex(/^(0x)?[0-9a-f]+$/i, 'expected hex or a number'));

const outcome = (ok: v.GenericSchema): v.GenericSchema =>
  tagged<Outcome<unknown>>({ Ok: ok, Err: text }, 'ignored');

const cost = v.looseObject({
  read_count: u64,
  read_length: u64,
  write_count: u64,
  write_length: u64,
  runtime: u64,
});

const receipt = v.looseObject({
  result: value,
  vm_error: v.nullable(text),
  post_condition_aborted: v.boolean(),
  execution_cost: cost,
  events: v.array(text),
});

const read = outcome(value);

function exactly(count: number, item: v.GenericSchema): v.GenericSchema {
  return v.pipe(
    v.array(item),
    v.length(count, ({ received }) => `expected ${count} results, got ${received}`),
  );
}

export const TIP_REPLY = v.looseObject({ stacks_height: u64, burn_height: u64 });

const RESULTS = {
  Transaction: outcome(receipt),
  Eval: outcome(value),
  SetContractCode: outcome(v.null()),
  Reads: v.array(read),
  TenureExtend: cost,
  AdvanceBlocks: outcome(v.array(TIP_REPLY)),
};

function resultOf(step: SimulationStepInput): v.GenericSchema {
  const results = 'Reads' in step ? { Reads: exactly(step.Reads.length, read) } : RESULTS;
  return v.looseObject(
    Object.fromEntries(Object.entries(results).filter(([kind]) => kind in step)),
  );
}

export const CREATE_REPLY = v.looseObject({ id: v.pipe(text, v.nonEmpty('expected an id')) });

export const RESULT_REPLY = v.looseObject({
  metadata: v.looseObject({}),
  steps: v.array(v.looseObject({ Result: tagged<SimulationStepResult>(RESULTS, 'ignored') })),
});

export function submitReply(steps: readonly SimulationStepInput[]): v.GenericSchema {
  return v.looseObject({
    steps: v.pipe(exactly(steps.length, v.unknown()), v.tuple(steps.map(resultOf))),
  });
}

export function readsReply(request: SimulationBatchReadsRequest): v.GenericSchema {
  const asked = Object.entries<unknown[] | undefined>({ ...request }).filter(
    ([, reads]) => reads?.length,
  );
  return v.looseObject(
    Object.fromEntries(asked.map(([kind, reads = []]) => [kind, exactly(reads.length, read)])),
  );
}

export function instantReply(reads: readonly ReadStep[] = []): v.GenericSchema {
  return v.looseObject({ receipt, reads: exactly(reads.length, read) });
}
