import { SimulationError } from '../api/errors.js';
import type { CreateSimulationRequest } from '../api/requests.js';
import { withoutHexPrefix } from '../api/text.js';
import { isOnNetwork } from '../vm/values/principal.js';
import type { Base } from './base.js';
import { Chain } from './chain.js';
import { emptyBase } from './empty-base.js';
import { FORK_HINT, Rejection, reject } from './faults.js';
import { ForkedNode, type Pin } from './fork/forked-node.js';
import type { Settings } from './options.js';
import { setStxBalance } from './overrides.js';
import { configurePox } from './pox/configure.js';
import { setContractCode } from './steps/set-contract-code.js';

const sources = new WeakMap<Settings, Base | ForkedNode>();
/** Each base with the accounts and contracts of the options on it, made once for all its sessions. */
const openings = new WeakMap<Base, Promise<Chain>>();

async function baseAt(settings: Settings, { height, hash }: Pin): Promise<Base> {
  const source =
    sources.get(settings) ?? (settings.fork ? new ForkedNode(settings.fork) : emptyBase(settings));
  sources.set(settings, source);
  if (source instanceof ForkedNode) return source.open({ height, hash });
  const { block } = source;
  const isGenesis =
    !height && (!hash || [block.hash, block.id].includes(withoutHexPrefix(hash).toLowerCase()));
  return isGenesis ? source : reject(`an empty chain has no such block. ${FORK_HINT}`);
}

async function opening(base: Base, settings: Settings): Promise<Chain> {
  const { network = base.network, accounts, contracts, stepTimeoutMs } = settings;
  if (network !== base.network) reject(`network: the forked node is on ${base.network}`);
  const chain = new Chain(base, stepTimeoutMs);
  if (accounts.length > 0) {
    await chain.settle(() => {
      const run = chain.begin(accounts[0][0]);
      for (const [account, balance] of accounts) {
        if (network && !isOnNetwork(account, network))
          reject(`accounts: ${account.id} is not a ${network} address`);
        setStxBalance(run, account, balance);
      }
      chain.commit(run);
    });
  }
  for (const { id, source, clarityVersion = base.epoch.newestClarity } of contracts) {
    const outcome = await chain.settle(() =>
      setContractCode(chain, [id, source, clarityVersion], `contracts: ${id}`),
    );
    if ('Err' in outcome) reject(outcome.Err);
    if (!base.isFork) configurePox(chain, id);
  }
  // Sessions share all this, so it counts towards the size of none of them.
  return new Chain(base, stepTimeoutMs, chain.blocks, chain.state.branch(0));
}

/** A chain of its own for one session or one call. `operation` starts the message of any error. */
export async function openChain(
  operation: string,
  settings: Settings,
  { block_height: height, block_hash: hash }: Omit<CreateSimulationRequest, 'skip_tracing'>,
): Promise<Chain> {
  try {
    const base = await baseAt(settings, {
      height: height === undefined ? height : Number(height),
      hash,
    });
    const opened = openings.get(base) ?? opening(base, settings);
    openings.set(base, opened);
    opened.catch(() => openings.delete(base));
    return (await opened).branch();
  } catch (error) {
    throw error instanceof Rejection ? new SimulationError(operation, 400, error.message) : error;
  }
}
