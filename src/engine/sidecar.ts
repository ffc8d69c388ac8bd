import { OPERATIONS, SimulationError } from '../api/errors.js';
import type { SidecarBatchRequest, SidecarBatchResponse, SidecarTip } from '../api/sidecar.js';
import { epochId } from '../vm/epochs.js';
import { Chain } from './chain.js';
import { outcomeOf, reject } from './faults.js';
import { valueFrom } from './inputs.js';
import { readBatch } from './steps/reads.js';
import { costOnWire } from './transactions/receipt.js';

/** A node's read-only calls run in its tip, where a session's steps run in the block after it. */
class ChainAtTip extends Chain {
  override get openHeight(): number {
    return this.blocks.tip.height;
  }
}

function contractIdIn(hex: string): string {
  const value = valueFrom(hex, 'contract');
  return typeof value === 'object' && value.kind === 'principal' && value.data.name
    ? value.data.id
    : reject('contract: expected a serialised contract principal');
}

/** `opened` must have had no steps. */
export async function readAtTip(
  opened: Chain,
  request: SidecarBatchRequest,
): Promise<SidecarBatchResponse> {
  const chain = new ChainAtTip(opened.base, opened.stepTimeoutMs, opened.blocks, opened.state);
  const ids = new Map<string, string>();
  const named = <Entry extends [string, ...string[]]>(
    kind: string,
    entries: Entry[] = [],
  ): Entry[] =>
    entries.map(([hex, ...rest], index) => {
      const known = ids.get(hex);
      const id = known
        ? { Ok: known }
        : outcomeOf(chain, `${kind}[${index}]`, () => contractIdIn(hex));
      if ('Err' in id) throw new SimulationError(OPERATIONS.batch, 400, id.Err);
      ids.set(hex, id.Ok);
      return [id.Ok, ...rest] as Entry;
    });
  const results = await readBatch(chain, {
    vars: named('vars', request.vars),
    maps: named('maps', request.maps),
    readonly: named('readonly', request.readonly),
    readonly_with_sender: request.readonly_with_sender,
  });
  return { index_block_hash: chain.blocks.tip.id, ...results };
}

export function sidecarTip(chain: Chain): Promise<SidecarTip> {
  const { tip } = chain.blocks;
  return chain.settle(() => ({
    bitcoin_height: tip.burnHeight,
    block_hash: tip.hash,
    block_height: tip.height,
    block_time: tip.time,
    burn_block_height: tip.burnHeight,
    burn_block_time: tip.burnTime,
    consensus_hash: tip.consensusHash,
    index_block_hash: tip.id,
    // The engine runs no epoch from before 3.0.
    is_nakamoto: true,
    tenure_cost: costOnWire(chain.tenureCost),
    tenure_height: tip.tenureHeight,
    sortition_id: tip.sortitionId,
    epoch_id: epochId(chain.epoch),
  }));
}
