import type { Network } from '../../api/constants.js';
import type { PoxCalendar } from '../../api/controls.js';
import type { Contract } from '../../vm/contract.js';
import type { Epoch } from '../../vm/epochs.js';
import { hexOf } from '../../vm/values/encode.js';
import type { Principal } from '../../vm/values/principal.js';
import type { Base, Visit } from '../base.js';
import type { Block } from '../blocks.js';
import type { ChainRules } from './chain-rules.js';
import type { Ledger, Scope } from './ledger.js';
import { type Fetcher, Lookahead } from './lookahead.js';
import { contractFrom } from './metadata.js';
import { PastBlocks } from './past-blocks.js';
import {
  analysisQuery,
  contextQuery,
  type Header,
  type Query,
  type Sortition,
  sourceQuery,
  valueQuery,
} from './queries.js';

interface Published {
  readonly contract: Contract;
  readonly height: number;
}

const AMPLE = 10n ** 18n;

/** Work gets furthest if it finds that every balance is enough, and that nothing else is there. */
function likelyValue(key: string): string | undefined {
  const store = key.split('::')[2];
  if (store === '19') return hexOf(AMPLE, 16) + hexOf(0n, 24);
  return store === '2' ? String(AMPLE) : undefined;
}

/** A block of a real chain, fetched as it is used. Every session on that block shares it. */
export class ForkedBase implements Base {
  readonly isFork = true;
  readonly block: Block;
  readonly epoch: Epoch;
  readonly nextEpoch: Base['nextEpoch'];
  readonly network: Network;
  readonly chainId: number;
  readonly pox: PoxCalendar;
  readonly forcedUnlocks: readonly number[];
  private readonly past: PastBlocks;
  /** Hashing a key is slow, so each has its query made once. */
  private readonly valueQueries = new Map<string, Query<string | undefined>>();
  private readonly contracts = new Map<string, Published | undefined>();
  private readonly lookaheads = new WeakMap<Scope, Lookahead>();
  private readonly fetcher: Fetcher = {
    contract: (principal, isAnalysed) => this.fetchContract(principal, isAnalysed),
    value: (key) => this.ledger.fetch(this.queryFor(key)),
  };

  constructor(
    private readonly ledger: Ledger,
    rules: ChainRules,
    header: Header,
    view?: Sortition,
  ) {
    this.past = new PastBlocks(ledger, header, rules.nakamotoStart);
    this.block = this.past.at(header.height, view);
    this.epoch = rules.epoch;
    this.nextEpoch = rules.nextEpoch;
    this.network = rules.network;
    this.chainId = rules.chainId;
    this.pox = rules.pox;
    this.forcedUnlocks = rules.forcedUnlocks;
  }

  get estimatedBytes(): number {
    return this.ledger.estimatedBytes;
  }

  private queryFor(key: string): Query<string | undefined> {
    const query = this.valueQueries.get(key) ?? valueQuery(key, this.block.id);
    this.valueQueries.set(key, query);
    return query;
  }

  read(key: string, height: number): string | undefined {
    const isTip = height === this.block.height;
    const query = isTip ? this.queryFor(key) : valueQuery(key, this.past.at(height).id);
    return this.ledger.guess(query, () => likelyValue(key));
  }

  contract(principal: Principal, height: number, entry?: string): Contract | undefined {
    if (entry !== undefined) this.foresee(() => [{ contract: principal, names: [entry] }]);
    const published = this.published(principal);
    return published && published.height <= height ? published.contract : undefined;
  }

  private published(principal: Principal): Published | undefined {
    if (this.contracts.has(principal.id)) return this.contracts.get(principal.id);
    const { ledger, block } = this;
    const parts = [sourceQuery(principal, block.id), contextQuery(principal, block.id)] as const;
    ledger.want(parts[1]);
    const [source, context] = [ledger.need(parts[0]), ledger.need(parts[1])];
    const lacks = ({ path }: Query<unknown>): never => {
      throw ledger.unexpected(path, `the node has only part of ${principal.id}`);
    };
    const analysis = analysisQuery(principal, block.id);
    const published = (source ?? context) && {
      height: (source ?? lacks(parts[0])).publish_height,
      contract: contractFrom(
        principal,
        (source ?? lacks(parts[0])).source,
        context ?? lacks(parts[1]),
        () => ledger.need(analysis) ?? lacks(analysis),
      ),
    };
    this.contracts.set(principal.id, published);
    return published;
  }

  private async fetchContract(
    principal: Principal,
    isAnalysed: boolean,
  ): Promise<Contract | undefined> {
    const { ledger, block } = this;
    const queries = [sourceQuery, contextQuery, ...(isAnalysed ? [analysisQuery] : [])];
    await Promise.all(queries.map((query) => ledger.fetch<unknown>(query(principal, block.id))));
    return this.published(principal)?.contract;
  }

  foresee(visits: () => readonly Visit[]): void {
    this.ledger.onMiss((scope) => {
      const lookahead = this.lookaheads.get(scope) ?? new Lookahead(this.fetcher, scope);
      this.lookaheads.set(scope, lookahead);
      for (const visit of visits()) lookahead.visit(visit);
    });
  }

  blockAt(height: number): Block {
    return this.past.at(height);
  }

  tenureStart(tenureHeight: number): number {
    return this.past.tenureStart(tenureHeight);
  }

  burnHash(burnHeight: number): string | undefined {
    if (burnHeight === this.block.burnHeight) return this.block.burnHash;
    if (burnHeight < this.pox.firstBurnHeight) return undefined;
    return this.past.sortition(burnHeight).burn_block_hash;
  }

  heightOf(blockId: string): number | undefined {
    return this.past.heightOf(blockId);
  }

  settle<T>(works: readonly (() => T)[]): Promise<T[]> {
    return this.ledger.settle(works);
  }

  expectSettled(): void {
    this.ledger.expectSettled();
  }
}
