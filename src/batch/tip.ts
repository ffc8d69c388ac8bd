import { type ReadOptions, readBackend } from '../api/routing.js';
import type { SidecarTip } from '../api/sidecar.js';

export type TipOptions = ReadOptions;

/**
 * The newest block: of the live chain through the hosted service, unless `options` names somewhere
 * else.
 *
 * @example
 * const { block_height, index_block_hash } = await getTip();
 */
export async function getTip(options: TipOptions = {}): Promise<SidecarTip> {
  return (await readBackend(options)).getChainTip(options.sessionId, options);
}
