import { hexToBytes } from '@noble/hashes/utils.js';
import { LRUCache } from 'lru-cache';
import { withoutHexPrefix } from '../../api/text.js';
import { BLOCK_TIME_KEY, TENURE_HEIGHT_KEY } from '../../vm/runtime/keys.js';
import type { Base } from '../base.js';
import { Rejection, reject } from '../faults.js';
import { hashHex } from '../platform.js';
import { rulesFrom } from './chain-rules.js';
import { NodeClient } from './client.js';
import { DiskCache } from './disk-cache.js';
import { ForkError } from './error.js';
import { ForkedBase } from './forked-base.js';
import { Ledger } from './ledger.js';
import type { ForkSettings } from './options.js';
import {
  type Header,
  headerQuery,
  INFO,
  type Info,
  optionalHeaderQuery,
  POX,
  type Pox,
  sortitionQuery,
  valueQuery,
} from './queries.js';

const BLOCKS_KEPT = 4;
/** How long a node's configuration is trusted, as an upgrade can add an epoch to it. */
const CONFIGURATION_LIFE_MS = 600_000;

export interface Pin {
  readonly height?: number;
  readonly hash?: string;
}

/** A node, and the blocks of it that sessions are using. */
export class ForkedNode {
  private readonly client: NodeClient;
  private readonly bases = new LRUCache<string, Promise<Base>>({ max: BLOCKS_KEPT });
  private findingTip: Promise<Base> | undefined;
  private lastTip: Base | undefined;
  private configuration: { readonly pox: Pox; readonly at: number } | undefined;

  constructor(private readonly settings: ForkSettings) {
    this.client = new NodeClient(settings);
  }

  /** A session's own block comes before that of the options. With neither, it is the tip. */
  async open(asked: Pin): Promise<Base> {
    const { blockHeight, blockHash, signal } = this.settings;
    signal?.throwIfAborted();
    const { height, hash: given } =
      (asked.height ?? asked.hash) === undefined ? { height: blockHeight, hash: blockHash } : asked;
    const hash = given && withoutHexPrefix(given).toLowerCase();
    const block = hash ?? height;
    if (block === undefined) {
      this.findingTip ??= this.openTip().finally(() => {
        this.findingTip = undefined;
      });
      return this.findingTip;
    }
    const isAsked = ({ block: found }: Base): boolean =>
      found.height === (height ?? found.height) &&
      [found.id, found.hash].includes(hash ?? found.id);
    if (this.lastTip && isAsked(this.lastTip)) return this.lastTip;
    const base = await this.shared(String(block), () => this.openPinned(block)).catch(
      async (error: unknown) => {
        // A node with no Stacks API cannot look a block up, but the block may be its tip.
        const tip = error instanceof Rejection && (await this.openTip().catch(() => undefined));
        if (tip && isAsked(tip)) return tip;
        throw error;
      },
    );
    return isAsked(base)
      ? base
      : reject(`block ${hash} is at height ${base.block.height}, not ${height}`);
  }

  private shared(key: string, open: () => Promise<Base>): Promise<Base> {
    const known = this.bases.get(key);
    if (known) return known;
    const base = open();
    this.bases.set(key, base);
    base.catch(() => this.bases.delete(key));
    return base;
  }

  private ledgerFor(block: string, isTip: boolean): Ledger {
    const { cacheFolder, url } = this.settings;
    return new Ledger(
      this.client,
      cacheFolder ? DiskCache.open(cacheFolder, url, block, isTip) : undefined,
    );
  }

  private async openPinned(block: number | string): Promise<Base> {
    const ledger = this.ledgerFor(String(block), false);
    const [header, info, pox] = await Promise.all([
      ledger.fetch(headerQuery(block)).catch((error: unknown) => {
        if (!(error instanceof ForkError) || error.nodeStatus !== 404) throw error;
        return reject(
          `block ${block} was not found: ${error.body}. A node with no Stacks API can only be forked at its tip`,
        );
      }),
      ledger.fetch(INFO),
      ledger.fetch(POX),
    ]);
    if (!header.canonical) reject(`block ${block} is not on the canonical chain`);
    return new ForkedBase(ledger, rulesFrom(info, pox, header), header);
  }

  private async openTip(): Promise<Base> {
    const now = new Ledger(this.client);
    const kept = this.configuration;
    const isFresh = kept && Date.now() - kept.at < CONFIGURATION_LIFE_MS;
    const [latest, info, pox] = await Promise.all([
      now.fetch(optionalHeaderQuery('latest')),
      now.fetch(INFO),
      isFresh ? kept.pox : now.fetch(POX),
    ]);
    if (!isFresh) this.configuration = { pox, at: Date.now() };
    const header = latest ?? (await bareTip(now, info));
    const rules = rulesFrom(info, pox, header);
    // The next block will see every Bitcoin block that the node has, even one that chose no miner.
    const seen = info.burn_block_height;
    const isExtended =
      info.stacks_tip === header.hash &&
      seen > header.burn_block_height &&
      seen < (rules.nextEpoch?.burnHeight ?? Number.POSITIVE_INFINITY);
    const name = `${header.height}-${header.index_block_hash}`;
    this.lastTip = await this.shared(`${name} ${isExtended && seen}`, async () => {
      const view = isExtended ? await now.fetch(sortitionQuery('burn_height', seen)) : undefined;
      return new ForkedBase(this.ledgerFor(name, true), rules, header, view);
    });
    return this.lastTip;
  }
}

/** Puts the tip's header together from the routes of a node that has no Stacks API before it. */
async function bareTip(ledger: Ledger, info: Info): Promise<Header> {
  const { stacks_tip: hash, stacks_tip_consensus_hash: consensus } = info;
  const id = hashHex('sha512-256', hexToBytes(hash + consensus));
  const [election, time, tenure] = await Promise.all([
    ledger.fetch(sortitionQuery('consensus', consensus)),
    ledger.fetch(valueQuery(BLOCK_TIME_KEY, id)),
    ledger.fetch(valueQuery(TENURE_HEIGHT_KEY, id)),
  ]);
  if (time === undefined || tenure === undefined)
    reject('before epoch 3.3, a node can only be forked through a Stacks API');
  return {
    canonical: true,
    height: info.stacks_tip_height,
    tenure_height: Number.parseInt(tenure, 16),
    hash,
    index_block_hash: id,
    block_time: Number(time),
    burn_block_height: election.burn_block_height,
    burn_block_hash: election.burn_block_hash,
    burn_block_time: election.burn_header_timestamp,
  };
}
