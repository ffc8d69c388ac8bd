import { BOOT_ADDRESSES, type Network } from '../../api/constants.js';
import { quote } from '../../api/text.js';
import { EPOCH_NAMES, EPOCHS, epochId } from '../../vm/epochs.js';
import type { Base } from '../base.js';
import { reject } from '../faults.js';
import type { Header, Info, Pox } from './queries.js';

/** What a node's configuration says about running on one of its blocks. */
export interface ChainRules extends Pick<Base, 'epoch' | 'nextEpoch' | 'pox' | 'forcedUnlocks'> {
  readonly network: Network;
  readonly chainId: number;
  readonly nakamotoStart: number;
}

/** `Epoch2_05` is 2.05. */
const epochName = (id: string): string => id.replace(/^Epoch(\d)_?(\d+)$/, '$1.$2');

export function rulesFrom(info: Info, pox: Pox, header: Header): ChainRules {
  const index = pox.epochs.filter((each) => each.start_height <= header.burn_block_height).length;
  const current: Pox['epochs'][number] | undefined = pox.epochs[index - 1];
  const next: Pox['epochs'][number] | undefined = pox.epochs[index];
  const epoch = Object.values(EPOCHS).find((each) => epochId(each) === current?.epoch_id);
  if (!current || !epoch) {
    return reject(
      `block ${header.height} is in epoch ${quote(epochName(current?.epoch_id ?? ''))}, ` +
        `and this engine knows ${EPOCH_NAMES[0]} to ${EPOCH_NAMES.at(-1)}`,
    );
  }
  const { runtime, ...limit } = current.block_limit;
  const pox5 = pox.contract_versions.find(({ contract_id: id }) => id.endsWith('.pox-5'));
  const pox4Ends = pox5?.activation_burnchain_block_height ?? current.start_height;
  return {
    network: pox.contract_id.startsWith(BOOT_ADDRESSES.mainnet) ? 'mainnet' : 'testnet',
    chainId: info.network_id,
    epoch: {
      ...epoch,
      blockLimit: {
        runtime,
        readCount: limit.read_count,
        readLength: limit.read_length,
        writeCount: limit.write_count,
        writeLength: limit.write_length,
      },
    },
    nextEpoch: next && { name: epochName(next.epoch_id), burnHeight: next.start_height },
    nakamotoStart: pox.epochs.find((each) => each.epoch_id === 'Epoch30')?.start_height ?? 0,
    pox: {
      firstBurnHeight: pox.first_burnchain_block_height,
      cycleLength: pox.reward_cycle_length,
      prepareLength: pox.prepare_cycle_length,
    },
    // The first three PoX contracts had released everything before epoch 3.0.
    forcedUnlocks: [0, 0, 0, epoch.poxVersion > 4 ? pox4Ends : Number.POSITIVE_INFINITY],
  };
}
