import * as v from 'valibot';
import type { Outcome, SimulationStepResult } from './replies.js';
import type { ReadStep, SimulationBatchReadsRequest, SimulationStepInput } from './requests.js';
import { HASH_PATTERN, tagged, wholeNumber } from './schema.js';
import type { SidecarBatchRequest } from './sidecar.js';
import { quote, sameHex } from './text.js';

// A reply may have fields that we do not know. It must have the ones that we rely on, and one
// result for each thing that was asked.

const text = v.string();
const u64 = wholeNumber(64);
const value = v.pipe(text, v.regex(/^(0x)?[0-9a-f]+$/i, 'expected hex'));
const hash = v.pipe(text, v.regex(HASH_PATTERN, 'expected a hash'));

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
const amount = outcome(v.pipe(text, v.regex(/^\d+$/, 'expected a decimal number')));

/** The reads, of a step or of a batch, that give a number and not a Clarity value. */
const AMOUNT_KINDS = /^(StxBalance|FtBalance|FtSupply|Nonce|stx|nonces|ft_balance|ft_supply)$/;
const resultFor = (kind: string): v.GenericSchema => (AMOUNT_KINDS.test(kind) ? amount : read);

function exactly(items: v.GenericSchema[]): v.GenericSchema {
  return v.pipe(
    v.array(v.unknown()),
    v.length(items.length, ({ received }) => `expected ${items.length} results, got ${received}`),
    v.tuple(items),
  );
}

function readResults(reads: readonly ReadStep[]): v.GenericSchema {
  return exactly(reads.map((each) => resultFor(Object.keys(each)[0])));
}

const block = { stacks_height: u64, burn_height: u64 };

export const TIP_REPLY = v.looseObject({ ...block, index_block_hash: hash });

export const CHAIN_TIP_REPLY = v.looseObject({
  block_height: u64,
  burn_block_height: u64,
  block_hash: hash,
  index_block_hash: hash,
});

export const AST_REPLY = v.looseObject({
  expressions: v.array(v.looseObject({ expr: v.looseObject({}) })),
});

export const ANY_REPLY = v.unknown();

const RESULTS = {
  Transaction: outcome(receipt),
  Eval: outcome(value),
  SetContractCode: outcome(v.null()),
  Reads: v.array(read),
  TenureExtend: cost,
  AdvanceBlocks: outcome(v.array(v.looseObject(block))),
};

function resultOf(step: SimulationStepInput): v.GenericSchema {
  const results = 'Reads' in step ? { Reads: readResults(step.Reads) } : RESULTS;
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
    steps: exactly(steps.map(resultOf)),
  });
}

function batchResults(request: SimulationBatchReadsRequest): v.ObjectEntries {
  const asked = Object.entries<unknown>({ ...request }).filter(
    (entry): entry is [string, unknown[]] => Array.isArray(entry[1]),
  );
  return Object.fromEntries(
    asked.map(([kind, reads]) => {
      const results = exactly(reads.map(() => resultFor(kind)));
      return [kind, reads.length > 0 ? results : v.nullish(results)];
    }),
  );
}

export function readsReply(request: SimulationBatchReadsRequest): v.GenericSchema {
  return v.looseObject(batchResults(request));
}

export function sidecarReply({ tip, ...reads }: SidecarBatchRequest): v.GenericSchema {
  const isWanted = v.check(
    (answered: string) => tip === undefined || sameHex(tip, answered),
    ({ input }) => `asked for block ${tip}, got ${quote(input)}`,
  );
  return v.looseObject({ index_block_hash: v.pipe(hash, isWanted), ...batchResults(reads) });
}

export function instantReply(reads: readonly ReadStep[] = []): v.GenericSchema {
  return v.looseObject({ receipt, reads: readResults(reads) });
}
