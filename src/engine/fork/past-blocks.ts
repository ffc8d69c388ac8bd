import { UnknowableError } from '../../vm/errors.js';
import type { Block } from '../blocks.js';
import type { Ledger } from './ledger.js';
import {
  type Header,
  headerQuery,
  optionalHeaderQuery,
  type Sortition,
  sortitionQuery,
} from './queries.js';

/** Blocks that are fetched together in each round of a search. */
const PROBES = 7;

/** The real blocks at and below the one that is forked. */
export class PastBlocks {
  constructor(
    private readonly ledger: Ledger,
    private readonly tip: Header,
    /** The burn height at which epoch 3.0 began. */
    private readonly nakamotoStart: number,
  ) {}

  sortition(burnHeight: number): Sortition {
    return this.ledger.need(sortitionQuery('burn_height', burnHeight));
  }

  private header(height: number): Header {
    return height === this.tip.height ? this.tip : this.ledger.need(headerQuery(height));
  }

  /** `view` is a later Bitcoin block into which the block's tenure has been extended. */
  at(height: number, view?: Sortition): Block {
    const header = this.header(height);
    const election = (): Sortition => this.sortition(header.burn_block_height);
    return {
      height,
      id: header.index_block_hash,
      hash: header.hash,
      // Before epoch 3.0 a block has no time of its own.
      time: this.isNakamoto(header) ? header.block_time : header.burn_block_time,
      tenureHeight: header.tenure_height,
      startsTenure: false,
      burnHeight: view?.burn_block_height ?? header.burn_block_height,
      burnHash: view?.burn_block_hash ?? header.burn_block_hash,
      burnTime: view?.burn_header_timestamp ?? header.burn_block_time,
      get consensusHash(): string {
        return election().consensus_hash;
      },
      get sortitionId(): string {
        return (view ?? election()).sortition_id;
      },
      get vrfSeed(): string {
        const seed = election().vrf_seed;
        if (seed) return seed;
        throw new UnknowableError(`the node has no VRF seed for block ${height}`);
      },
    };
  }

  private isNakamoto(header: Header): boolean {
    return header.burn_block_height >= this.nakamotoStart;
  }

  /** No route gives a tenure's first block, so it is searched for. Every tenure has a block. */
  tenureStart(tenure: number): number {
    let [low, high] = [tenure, this.tip.height - (this.tip.tenure_height - tenure)];
    // Most code asks for a recent tenure, so the first round looks back in growing strides.
    let probes = Array.from({ length: PROBES }, (_, index) => high - 4 ** index).concat(low);
    while (low < high) {
      const heights = [...new Set(probes.filter((height) => height >= low && height < high))];
      for (const height of heights) this.ledger.want(headerQuery(height));
      for (const height of heights) {
        if (this.header(height).tenure_height >= tenure) high = Math.min(high, height);
        else low = Math.max(low, height + 1);
      }
      const stride = (high - low) / (PROBES + 1);
      probes = Array.from({ length: PROBES }, (_, index) => low + Math.floor(stride * (index + 1)));
    }
    return low;
  }

  /** For `at-block`. */
  heightOf(id: string): number | undefined {
    if (id === this.tip.index_block_hash) return this.tip.height;
    const header = this.ledger.need(optionalHeaderQuery(id));
    if (header?.index_block_hash !== id || !header.canonical || header.height >= this.tip.height)
      return undefined;
    if (this.isNakamoto(header)) return header.height;
    throw new UnknowableError(
      `block ${header.height} is from before epoch 3.0, whose rules differ`,
    );
  }
}
