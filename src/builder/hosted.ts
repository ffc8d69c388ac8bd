import * as v from 'valibot';
import { baseUrl, type HttpOptions, requestJson } from '../api/http.js';
import type { U64 } from '../api/requests.js';
import { wholeNumber } from '../api/schema.js';
import { withoutHexPrefix } from '../api/text.js';

const hash = v.pipe(v.string(), v.regex(/^0x[0-9a-f]{64}$/i, 'expected a hash'));

/** A block of the live chain, and the nonces as of that block. */
export interface PinnedBlock {
  readonly height: number;
  readonly hash: string;
  nonceOf(address: string): Promise<bigint>;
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
      options,
    );
  const info = v.object({ stacks_tip_height: v.pipe(v.number(), v.safeInteger()) });
  const height = wanted ?? (await get('the chain tip', '/v2/info', info)).stacks_tip_height;
  const block = await get(
    `block ${height}`,
    `/extended/v1/block/by_height/${height}?unanchored=true`,
    v.object({ height: v.literal(height), hash, index_block_hash: hash }),
  );
  return {
    height,
    hash: withoutHexPrefix(block.hash),
    async nonceOf(address) {
      const path = `/v2/accounts/${address}?proof=false&tip=${withoutHexPrefix(block.index_block_hash)}`;
      return BigInt(
        (
          await get<{ nonce: U64 }>(
            `the nonce of ${address}`,
            path,
            v.object({ nonce: wholeNumber(64) }),
          )
        ).nonce,
      );
    },
  };
}
