import pLimit from 'p-limit';
import * as v from 'valibot';
import { baseUrl, type HttpOptions, requestJson } from '../api/http.js';
import { wholeNumber } from '../api/schema.js';
import { withoutHexPrefix } from '../api/text.js';

/** Public APIs limit how fast one client may ask. */
const NONCES_AT_ONCE = 8;

const hash = v.pipe(v.string(), v.regex(/^0x[0-9a-f]{64}$/i, 'expected a hash'));

/** A block of the live chain, and the nonces as of that block. */
export interface PinnedBlock {
  readonly height: number;
  readonly hash: string;
  noncesOf(addresses: readonly string[]): Promise<bigint[]>;
}

/** Asks a Stacks API what stxer's own client asks it, before it goes to the hosted service. */
export async function pinBlock(
  api: string,
  wanted: number | undefined,
  options: HttpOptions,
): Promise<PinnedBlock> {
  const get = <T>(what: string, path: string, reply: v.GenericSchema<T>): Promise<T> =>
    requestJson(
      { operation: `Failed to get ${what}`, url: baseUrl(api, 'stacksNodeAPI') + path, reply },
      // The caller's headers are for the simulation server alone.
      { ...options, headers: undefined },
    );
  const info = v.object({ stacks_tip_height: v.pipe(v.number(), v.safeInteger()) });
  const height = wanted ?? (await get('the chain tip', '/v2/info', info)).stacks_tip_height;
  const block = await get(
    `block ${height}`,
    `/extended/v1/block/by_height/${height}?unanchored=true`,
    v.object({ height: v.literal(height), hash, index_block_hash: hash }),
  );
  const nonceOf = async (address: string): Promise<bigint> => {
    const path = `/v2/accounts/${address}?proof=false&tip=${withoutHexPrefix(block.index_block_hash)}`;
    const account = v.object({ nonce: wholeNumber(64) });
    return BigInt((await get(`the nonce of ${address}`, path, account)).nonce);
  };
  return {
    height,
    hash: withoutHexPrefix(block.hash),
    async noncesOf(addresses) {
      const limit = pLimit(NONCES_AT_ONCE);
      try {
        return await limit.map(addresses, nonceOf);
      } finally {
        limit.clearQueue();
      }
    },
  };
}
