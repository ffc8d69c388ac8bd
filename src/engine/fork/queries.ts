import * as v from 'valibot';
import { faultIn } from '../../api/schema.js';
import { quote } from '../../api/text.js';
import type { Declarations } from '../../vm/contract.js';
import type { Principal } from '../../vm/values/principal.js';
import { hashHex } from '../platform.js';
import { type ContractContext, contextFrom, declarationsFrom } from './metadata.js';

// Everything that a fork asks of a node. `tip` is an index block hash.

export interface Query<T> {
  readonly path: string;
  /** Matches the body of a 404 that means "there is none". Any other 404 is a failure. */
  readonly absent?: RegExp;
  /** Throws if the reply is not what the route promises. */
  read(text: string | undefined): T;
}

function parsed<Schema extends v.GenericSchema>(
  schema: Schema,
  text: string | undefined,
): v.InferOutput<Schema> {
  let json: unknown;
  try {
    json = JSON.parse(text ?? '');
  } catch {
    throw new Error(`not JSON: ${quote(text)}`);
  }
  const result = v.safeParse(schema, json);
  if (result.success) return result.output;
  throw new Error(faultIn(schema, json));
}

function query<Schema extends v.GenericSchema>(
  path: string,
  schema: Schema,
): Query<v.InferOutput<Schema>> {
  return { path, read: (text) => parsed(schema, text) };
}

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const hexOf = (bytes: number): v.GenericSchema<string> =>
  v.pipe(
    v.string(),
    v.regex(new RegExp(`^(0x)?[0-9a-f]{${bytes * 2}}$`), `expected ${bytes} bytes of hex`),
    v.transform((hex) => hex.replace('0x', '')),
  );
const hash = hexOf(32);

export const INFO = query(
  '/v2/info',
  v.object({
    network_id: count,
    stacks_tip_height: count,
    stacks_tip: hash,
    stacks_tip_consensus_hash: hexOf(20),
    burn_block_height: count,
  }),
);
export type Info = ReturnType<typeof INFO.read>;

export const POX = query(
  '/v2/pox',
  v.object({
    contract_id: v.string(),
    first_burnchain_block_height: count,
    reward_cycle_length: count,
    prepare_cycle_length: count,
    contract_versions: v.array(
      v.object({ contract_id: v.string(), activation_burnchain_block_height: v.number() }),
    ),
    epochs: v.array(
      v.object({
        epoch_id: v.string(),
        start_height: v.number(),
        block_limit: v.object({
          runtime: v.number(),
          read_count: v.number(),
          read_length: v.number(),
          write_count: v.number(),
          write_length: v.number(),
        }),
      }),
    ),
  }),
);
export type Pox = ReturnType<typeof POX.read>;

const HEADER = v.object({
  canonical: v.boolean(),
  height: count,
  tenure_height: count,
  hash,
  index_block_hash: hash,
  block_time: count,
  burn_block_height: count,
  burn_block_hash: hash,
  burn_block_time: count,
});
export type Header = v.InferOutput<typeof HEADER>;

/** By height, by either hash, or `latest`. The Stacks API serves this, and a bare node does not. */
export function headerQuery(block: number | string): Query<Header> {
  const isHash = typeof block === 'string' && block !== 'latest';
  const isAsked = (header: Header): boolean =>
    block === 'latest' || [header.height, header.hash, header.index_block_hash].includes(block);
  return query(
    `/extended/v2/blocks/${isHash ? '0x' : ''}${block}`,
    v.pipe(HEADER, v.check(isAsked, 'it describes another block')),
  );
}

/** The API's own words for a block that it lacks. A proxy's 404 is still a failure. */
const NO_SUCH_BLOCK = /\bblock not found\b/i;

/** `latest` always exists, so any 404 for it means that there is no Stacks API. */
export function optionalHeaderQuery(block: number | string): Query<Header | undefined> {
  const { path, read } = headerQuery(block);
  return {
    path,
    absent: block === 'latest' ? /^/ : NO_SUCH_BLOCK,
    read: (text) => (text === undefined ? text : read(text)),
  };
}

const SORTITIONS = v.pipe(
  v.tuple([
    v.object({
      burn_block_height: count,
      burn_block_hash: hash,
      burn_header_timestamp: count,
      sortition_id: hash,
      consensus_hash: hexOf(20),
      vrf_seed: v.nullish(hash),
    }),
  ]),
  v.transform(([first]) => first),
);
export type Sortition = v.InferOutput<typeof SORTITIONS>;

export function sortitionQuery(
  by: 'burn_height' | 'consensus',
  id: number | string,
): Query<Sortition> {
  const isAsked = (found: Sortition): boolean =>
    [found.burn_block_height, found.consensus_hash].includes(id);
  return query(
    `/v3/sortitions/${by}/${id}`,
    v.pipe(SORTITIONS, v.check(isAsked, 'it describes another Bitcoin block')),
  );
}

// Even decimal text comes behind 0x.
const STORED = v.object({ data: v.pipe(v.string(), v.regex(/^0x[0-9a-f]+$/, 'expected hex')) });

export function valueQuery(key: string, tip: string): Query<string | undefined> {
  return {
    path: `/v2/clarity/marf/${hashHex('sha512-256', key)}?tip=${tip}&proof=0`,
    absent: /^Marf key hash not found$/,
    read: (text) => (text === undefined ? text : parsed(STORED, text).data.slice(2)),
  };
}

const SOURCE = v.object({ source: v.string(), publish_height: count });

export function sourceQuery(
  { address, name }: Principal,
  tip: string,
): Query<v.InferOutput<typeof SOURCE> | undefined> {
  return {
    path: `/v2/contracts/source/${address}/${name}?tip=${tip}&proof=0`,
    absent: /^No contract source data found$/,
    read: (text) => (text === undefined ? text : parsed(SOURCE, text)),
  };
}

const METADATA = v.object({ data: v.string() });

function metadataQuery<T>(
  { address, name }: Principal,
  key: string,
  tip: string,
  convert: (json: string) => T,
): Query<T | undefined> {
  return {
    path: `/v2/clarity/metadata/${address}/${name}/${key}?tip=${tip}`,
    absent: /^Metadata not found$/,
    read: (text) => (text === undefined ? text : convert(parsed(METADATA, text).data)),
  };
}

export function contextQuery(contract: Principal, tip: string): Query<ContractContext | undefined> {
  return metadataQuery(contract, 'vm-metadata::9::contract', tip, contextFrom);
}

export function analysisQuery(contract: Principal, tip: string): Query<Declarations | undefined> {
  return metadataQuery(contract, 'analysis', tip, declarationsFrom);
}
