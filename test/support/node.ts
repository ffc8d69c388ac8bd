import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import { BOOT_ADDRESSES } from '../../src/api/constants.js';
import { epochId } from '../../src/vm/epochs.js';
import { BLOCK_TIME_KEY, TENURE_HEIGHT_KEY } from '../../src/vm/runtime/keys.js';

// A node's routes over a scenario's sealed blocks. Contracts are served as stacks-core stored them.

const METADATA_KEYS = ['vm-metadata::9::contract', 'analysis'];
const keyHash = (key) => createHash('sha512-256').update(key).digest('hex');
const notFound = (text) => new Response(text, { status: 404 });

/** What the reference stores for each of a scenario's contracts. */
export async function metadataOf(scenario, reference) {
  const wanted = [...scenario.published.keys()].flatMap((id) =>
    METADATA_KEYS.map((key) => [id, key]),
  );
  const steps = [...scenario.request.steps, ...wanted.map((metadata) => ({ metadata }))];
  const replies = (await reference.run({ request: { ...scenario.request, steps } })).slice(
    -wanted.length,
  );
  return Object.fromEntries(wanted.map(([id, key], index) => [`${id} ${key}`, replies[index]]));
}

export class FakeNode {
  requests = [];
  /** May answer in the node's place. */
  intercept = (_path, _init) => undefined;
  /** Laid over the replies of `/v2/info` and `/v2/pox`. */
  info = {};
  pox = {};
  tip;
  private keys;

  constructor(
    private scenario,
    private metadata,
  ) {
    this.tip = scenario.chain.blocks.tip.height;
    const keys = [...scenario.keys, BLOCK_TIME_KEY, TENURE_HEIGHT_KEY];
    this.keys = new Map(keys.map((key) => [keyHash(key), key]));
  }

  block(height) {
    return this.scenario.chain.blocks.at(height);
  }

  /** A bare node's tip is known by the hash of its two hashes. */
  private find(id) {
    const bareId = ({ hash, consensusHash }) => keyHash(Buffer.from(hash + consensusHash, 'hex'));
    return Array.from({ length: this.tip + 1 }, (_, height) => this.block(height)).find((block) =>
      [String(block.height), block.id, block.hash, bareId(block)].includes(id.replace('0x', '')),
    );
  }

  epochs() {
    const { epoch } = this.scenario.chain;
    const { runtime, readCount, readLength, writeCount, writeLength } = epoch.blockLimit;
    const block_limit = {
      runtime,
      read_count: readCount,
      read_length: readLength,
      write_count: writeCount,
      write_length: writeLength,
    };
    return [{ epoch_id: epochId(epoch), start_height: 0, block_limit }];
  }

  private state(route, parts, block) {
    const { chain, published } = this.scenario;
    if (route === 'marf') {
      const key = this.keys.get(parts[0]);
      const data = key && chain.view(block.height).read(key);
      return data ? { data: `0x${data}` } : notFound('Marf key hash not found');
    }
    const id = `${parts[0]}.${parts[1]}`;
    const exists = published.get(id) <= block.height;
    if (route === 'metadata')
      return exists ? { data: this.metadata[`${id} ${parts[2]}`] } : notFound('Metadata not found');
    return exists
      ? { source: this.scenario.contract(id).source, publish_height: published.get(id) }
      : notFound('No contract source data found');
  }

  private reply({ pathname, searchParams }) {
    const { network } = this.scenario;
    const tip = this.block(this.tip);
    const [, , group, route, ...parts] = pathname.split('/');
    if (group === 'info') {
      return {
        network_id: network === 'mainnet' ? 1 : 0x80000000,
        stacks_tip_height: tip.height,
        stacks_tip: tip.hash,
        stacks_tip_consensus_hash: tip.consensusHash,
        burn_block_height: tip.burnHeight,
        ...this.info,
      };
    }
    if (group === 'pox') {
      return {
        contract_id: `${BOOT_ADDRESSES[network]}.pox-4`,
        first_burnchain_block_height: 0,
        reward_cycle_length: 2100,
        prepare_cycle_length: 100,
        contract_versions: [],
        epochs: this.epochs(),
        ...this.pox,
      };
    }
    if (route === 'blocks') {
      const block = parts[0] === 'latest' ? tip : this.find(parts[0]);
      if (!block) return notFound('{"error":"Block not found"}');
      return {
        canonical: true,
        height: block.height,
        tenure_height: block.tenureHeight,
        hash: `0x${block.hash}`,
        index_block_hash: `0x${block.id}`,
        block_time: block.time,
        burn_block_height: block.burnHeight,
        burn_block_hash: `0x${block.burnHash}`,
        burn_block_time: block.burnTime,
      };
    }
    if (group === 'sortitions') {
      const burnHeight = route === 'consensus' ? tip.burnHeight : Number(parts[0]);
      const block = this.block(this.scenario.chain.blocks.tenureStart(burnHeight));
      return [
        {
          burn_block_height: burnHeight,
          burn_block_hash: `0x${block.burnHash}`,
          burn_header_timestamp: block.burnTime,
          sortition_id: `0x${block.sortitionId}`,
          consensus_hash: `0x${block.consensusHash}`,
          vrf_seed: `0x${block.vrfSeed}`,
        },
      ];
    }
    const block = this.find(searchParams.get('tip'));
    return block ? this.state(route, parts, block) : notFound('Chain tip not found');
  }

  fetch = async (input, init) => {
    const url = new URL(input);
    this.requests.push(url.pathname);
    const reply = (await this.intercept(url.pathname, init)) ?? this.reply(url);
    return reply instanceof Response ? reply : Response.json(reply);
  };

  /** Serves on loopback. `intercept` may return 'drop' to cut the connection. */
  async listen() {
    const server = createServer(async (request, response) => {
      const reply = await this.fetch(`http://127.0.0.1${request.url}`, request);
      const text = await reply.text();
      if (text === '"drop"') request.socket.destroy();
      else response.writeHead(reply.status, Object.fromEntries(reply.headers)).end(text);
    });
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    const close = () => server.close().closeAllConnections();
    return { url: `http://127.0.0.1:${server.address().port}`, close };
  }
}
