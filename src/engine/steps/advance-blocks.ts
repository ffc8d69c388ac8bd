import type { AdvanceBlocksStepEcho, AdvanceBlocksStepSummary } from '../../api/replies.js';
import type { AdvanceBlocksRequest } from '../../api/requests.js';
import { withoutHexPrefix } from '../../api/text.js';
import { NO_COST } from '../../vm/costs/meter.js';
import { UnknowableError } from '../../vm/errors.js';
import { type Advance, summaryOf } from '../blocks.js';
import type { Chain } from '../chain.js';
import { outcomeOf, reject } from '../faults.js';

const DEFAULT_INTERVAL_SECONDS = 600;
const MAX_HEIGHT = 2 ** 32 - 2;

const plainHex = (hex: string): string => withoutHexPrefix(hex).toLowerCase();

function byIndex<From, To>(
  overrides: Record<string, From>,
  convert: (each: From) => To,
): Map<number, To> {
  return new Map(Object.entries(overrides).map(([index, each]) => [Number(index), convert(each)]));
}

function echoOf(request: AdvanceBlocksRequest): AdvanceBlocksStepEcho {
  return structuredClone({
    bitcoin_blocks: request.bitcoin_blocks,
    stacks_blocks_per_bitcoin: request.stacks_blocks_per_bitcoin,
    bitcoin_interval_secs: request.bitcoin_interval_secs ?? null,
    burn_header_hashes: request.burn_header_hashes ?? {},
    pox_addrs: Object.fromEntries(
      byIndex(request.pox_addrs ?? {}, ([addrs, payout]) => ({ addrs, payout })),
    ),
    vrf_seeds: request.vrf_seeds ?? {},
  });
}

function advanceOf(echo: AdvanceBlocksStepEcho): Advance {
  return {
    tenures: echo.bitcoin_blocks,
    blocksPerTenure: echo.stacks_blocks_per_bitcoin,
    interval: Number(echo.bitcoin_interval_secs ?? DEFAULT_INTERVAL_SECONDS),
    burnHashes: byIndex(echo.burn_header_hashes, plainHex),
    vrfSeeds: byIndex(echo.vrf_seeds, plainHex),
    payouts: byIndex(echo.pox_addrs, ({ addrs, payout }) => ({
      addresses: addrs.map(({ version, hashbytes }) => ({
        version,
        hashBytes: plainHex(hashbytes),
      })),
      amount: BigInt(payout),
    })),
  };
}

function expectSameEpoch({ base: { nextEpoch }, blocks }: Chain, burnHeight: number): void {
  if (!nextEpoch || burnHeight < nextEpoch.burnHeight) return;
  const room = nextEpoch.burnHeight - 1 - blocks.tip.burnHeight;
  throw new UnknowableError(
    `epoch ${nextEpoch.name} starts at Bitcoin block ${nextEpoch.burnHeight}, and a change of epoch is not modelled. ` +
      `Add at most ${room} Bitcoin blocks, or fork a later block`,
  );
}

/** Seals the open block as the first new one. Gives a way to describe the step, now or later. */
export function advanceBlocks(
  chain: Chain,
  request: AdvanceBlocksRequest,
  at: string,
): () => AdvanceBlocksStepSummary {
  const echo = echoOf(request);
  const first = chain.openHeight;
  const outcome = outcomeOf(chain, at, () => {
    const advance = advanceOf(echo);
    const blocks = chain.blocks.after(advance, chain.state);
    const { height, time, burnHeight } = blocks.tip;
    if (height > MAX_HEIGHT || !Number.isSafeInteger(time))
      reject('heights must fit 32 bits, and times 53');
    expectSameEpoch(chain, burnHeight);
    // Blocks that join a real tenure have its seed, which must be fetched before they are described.
    summaryOf(blocks.tip);
    chain.base.expectSettled();
    chain.blocks = blocks;
    chain.transactionsInBlock = 0;
    if (advance.tenures > 0) chain.tenureCost = NO_COST;
    return height - first + 1;
  });
  const { blocks } = chain;
  return () => ({
    AdvanceBlocks: structuredClone(echo),
    Result: {
      AdvanceBlocks:
        'Err' in outcome
          ? { ...outcome }
          : {
              Ok: Array.from({ length: outcome.Ok }, (_, index) =>
                summaryOf(blocks.at(first + index)),
              ),
            },
    },
  });
}
