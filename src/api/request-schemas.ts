import * as v from 'valibot';
import type { ClarityEpoch, ParseContractRequest } from './ast.js';
import { MAX_TRANSACTION_BYTES } from './constants.js';
import type {
  AdvanceBlocksRequest,
  CreateSimulationRequest,
  InstantSimulationRequest,
  ReadStep,
  SimulationBatchReadsRequest,
  SimulationStepInput,
  SubmitSimulationStepsRequest,
} from './requests.js';
import { HASH_PATTERN, numberFrom, tagged, wholeNumber } from './schema.js';
import type { SidecarBatchRequest } from './sidecar.js';

export const MAX_BLOCKS_PER_STEP = 250_000;

const text = v.string();
const source = v.pipe(text, v.maxLength(MAX_TRANSACTION_BYTES, 'longer than the limit of 2 MiB'));
const hex = v.pipe(
  text,
  v.maxLength(2 + MAX_TRANSACTION_BYTES * 2, 'longer than the limit of 2 MiB'),
);
const hash = v.pipe(text, v.regex(HASH_PATTERN, 'expected 32 bytes of hex'));
const evaluation = v.strictTuple([text, text, text, source]);

function perBitcoinBlock<T>(
  item: v.GenericSchema<T>,
): v.GenericSchema<Record<string, T> | undefined> {
  return v.optional(
    v.record(v.pipe(text, v.regex(/^(0|[1-9]\d*)$/, 'expected a block index as the key')), item),
  );
}

const poxAddress = v.strictObject({
  version: numberFrom(0, 255),
  hashbytes: v.pipe(text, v.regex(/^(0x)?([0-9a-f]{2}){1,32}$/i, 'expected up to 32 bytes of hex')),
});

function overridesOnlyItsBlocks(request: AdvanceBlocksRequest): boolean {
  const overrides = { ...request.burn_header_hashes, ...request.vrf_seeds, ...request.pox_addrs };
  return Object.keys(overrides).every((index) => Number(index) < request.bitcoin_blocks);
}

const ADVANCE_BLOCKS: v.GenericSchema<AdvanceBlocksRequest> = v.pipe(
  v.strictObject({
    bitcoin_blocks: numberFrom(0, MAX_BLOCKS_PER_STEP),
    stacks_blocks_per_bitcoin: numberFrom(1, MAX_BLOCKS_PER_STEP),
    bitcoin_interval_secs: v.optional(wholeNumber(32)),
    burn_header_hashes: perBitcoinBlock(hash),
    vrf_seeds: perBitcoinBlock(hash),
    pox_addrs: perBitcoinBlock(
      v.strictTuple([
        v.pipe(v.array(poxAddress), v.maxLength(2, 'a block pays at most 2 addresses')),
        wholeNumber(128),
      ]),
    ),
  }),
  v.check(
    (request) => request.bitcoin_blocks * request.stacks_blocks_per_bitcoin <= MAX_BLOCKS_PER_STEP,
    `one step may add at most ${MAX_BLOCKS_PER_STEP} blocks`,
  ),
  v.check(
    (request) => overridesOnlyItsBlocks(request),
    'an override names a block that this step does not add: keys count from 0, up to bitcoin_blocks - 1',
  ),
);

const READ = tagged<ReadStep>({
  MapEntry: v.strictTuple([text, text, hex]),
  DataVar: v.strictTuple([text, text]),
  EvalReadonly: evaluation,
  StxBalance: text,
  FtBalance: v.strictTuple([text, text, text]),
  FtSupply: v.strictTuple([text, text]),
  Nonce: text,
});

const extension = v.strictObject({
  cause: v.picklist([
    'Extended',
    'ExtendedRuntime',
    'ExtendedReadCount',
    'ExtendedReadLength',
    'ExtendedWriteCount',
    'ExtendedWriteLength',
  ]),
});

export const STEP = tagged<SimulationStepInput>({
  Transaction: hex,
  Eval: evaluation,
  SetContractCode: v.strictTuple([text, source, numberFrom(1, 6)]),
  Reads: v.array(READ),
  TenureExtend: v.lazy((input) => (Array.isArray(input) ? v.strictTuple([]) : extension)),
  AdvanceBlocks: ADVANCE_BLOCKS,
});

const baseBlock = { block_height: v.optional(wholeNumber(64)), block_hash: v.optional(hash) };

export const CREATE_REQUEST: v.GenericSchema<CreateSimulationRequest> = v.strictObject({
  ...baseBlock,
  skip_tracing: v.optional(v.boolean()),
});

export const SUBMIT_REQUEST: v.GenericSchema<SubmitSimulationStepsRequest> = v.strictObject({
  steps: v.array(STEP),
});

export const INSTANT_REQUEST: v.GenericSchema<InstantSimulationRequest> = v.strictObject({
  ...baseBlock,
  transaction: hex,
  reads: v.optional(v.array(READ)),
});

const contractReads = {
  vars: v.array(v.strictTuple([text, text])),
  maps: v.array(v.strictTuple([text, text, hex])),
  readonly: v.array(v.tupleWithRest([text, text], hex)),
  readonly_with_sender: v.array(v.tupleWithRest([text, text, text, text], hex)),
};

export const SIDECAR_REQUEST: v.GenericSchema<SidecarBatchRequest> = v.partial(
  v.strictObject({ tip: hash, ...contractReads }),
);

export const PARSE_REQUEST: v.GenericSchema<ParseContractRequest> = v.strictObject({
  contract_id: text,
  source_code: source,
  clarity_version: v.optional(v.picklist(['1', '2', '3', '4', '5', '6'])),
  epoch: v.optional(text as v.GenericSchema<ClarityEpoch>),
});

export const READS_REQUEST: v.GenericSchema<SimulationBatchReadsRequest> = v.partial(
  v.strictObject({
    ...contractReads,
    stx: v.array(text),
    nonces: v.array(text),
    ft_balance: v.array(v.strictTuple([text, text])),
    ft_supply: v.array(text),
  }),
);
