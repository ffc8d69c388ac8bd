import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyse } from '../../../src/vm/analysis/analyse.js';
import { Meter } from '../../../src/vm/costs/meter.js';
import { NEWEST_EPOCH } from '../../../src/vm/epochs.js';
import { attempt } from '../../../src/vm/errors.js';
import { parse } from '../../../src/vm/syntax/parse.js';
import { parsePrincipal } from '../../../src/vm/values/principal.js';
import { Random } from '../generate/random.js';
import { randomValue } from '../generate/types.js';
import { ACCOUNTS, Scenario } from '../scenario.js';

const CONTRACTS_PER_SCENARIO = 20;
const CALLS_PER_CONTRACT = 8;

const freshMeter = () => new Meter({ limit: NEWEST_EPOCH.blockLimit, repriced: true });
const digest = (text) => createHash('sha256').update(text).digest('hex');

/** A folder that holds `ADDRESS/name.clar` for each contract. */
class Collection {
  constructor(private readonly folder) {}

  ids() {
    return readdirSync(this.folder)
      .filter((address) => parsePrincipal(address))
      .flatMap((address) =>
        readdirSync(join(this.folder, address))
          .filter((file) => file.endsWith('.clar'))
          .map((file) => `${address}.${file.slice(0, -5)}`),
      );
  }

  source(id) {
    const path = join(this.folder, `${id.replace('.', '/')}.clar`);
    return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
  }
}

export function parseAll(folder, tally) {
  const collection = new Collection(folder);
  for (const id of collection.ids()) {
    tally.count('contracts');
    try {
      parse(collection.source(id), parsePrincipal(id), NEWEST_EPOCH, freshMeter());
    } catch (error) {
      tally.differ(`${id}: ${error.describe?.() ?? error.stack}`);
    }
  }
}

/** Most contracts are copies of a template. Keeps one of each shape, in an order that no name decides. */
function distinctContracts(collection) {
  const byShape = new Map();
  for (const id of collection.ids()) {
    const shape = collection
      .source(id)
      .replace(/;;.*|"(?:[^"\\]|\\.)*"/g, '')
      .replace(/[^()]+/g, '');
    byShape.set(digest(shape), id);
  }
  return [...byShape.keys()].sort().map((shape) => byShape.get(shape));
}

/** Deploys a contract after whatever its analysis asks for, in the first Clarity version that accepts it. */
function deployWithDependencies(scenario, collection, id, tried) {
  const source = collection.source(id);
  if (tried.has(id) || source === undefined) return;
  const principal = parsePrincipal(id);
  const { epoch } = scenario.chain;
  tried.set(id, {});
  const catalog = (other) => {
    deployWithDependencies(scenario, collection, other.id, tried);
    return scenario.contract(other.id)?.declarations;
  };
  const versions = (digest(id) < '8' ? [3, 2, 1, 4, 5, 6] : [1, 2, 3, 6, 5, 4]).filter(
    (each) => each <= epoch.newestClarity,
  );
  const version = versions.find((each) =>
    attempt(() => analyse({ principal, source, version: each }, epoch, freshMeter(), catalog)),
  );
  if (!/[^\t\n -~]/.test(source))
    tried.set(
      id,
      scenario.deploy(principal.address, principal.name, source, version ?? versions[0]),
    );
}

function callAtRandom(scenario, random, id, tried) {
  const deployed = [...tried.keys()].filter((each) => tried.get(each).abi);
  const senders = [id.split('.')[0], id.split('.')[0], ACCOUNTS.mainnet[0]];
  const implementers = deployed.filter(
    (each) => scenario.contract(each).declarations.implemented.size > 0,
  );
  const world = {
    principals: [...senders, id, random.pick(deployed)],
    traits: [...implementers, id],
  };
  const functions = tried.get(id).abi.functions.filter(({ access }) => access !== 'private');
  for (let call = 0; call < CALLS_PER_CONTRACT && functions.length > 0; call++) {
    const { name, args } = random.pick(functions);
    scenario.call(
      random.pick(senders),
      id,
      name,
      args.map(({ type }) => randomValue(random, type, world)),
    );
  }
}

export async function checkDeployed(folder, reference, { count, seed }, tally) {
  const collection = new Collection(folder);
  const ids = distinctContracts(collection);
  const accepted = new Set();
  tally.count('distinct shapes in the collection', ids.length);
  for (let batch = seed; (batch - seed) * CONTRACTS_PER_SCENARIO < count; batch++) {
    const targets = ids.slice((batch - 1) * CONTRACTS_PER_SCENARIO, batch * CONTRACTS_PER_SCENARIO);
    const funded = [ACCOUNTS.mainnet[0], ...targets.map((id) => id.split('.')[0])];
    const scenario = new Scenario(
      ['3.1', '3.3', '3.4', '4.0', '4.0'][batch % 5],
      'mainnet',
      funded,
    );
    const [random, tried] = [new Random(batch), new Map()];
    scenario.advance(3, 2);
    for (const id of targets) {
      deployWithDependencies(scenario, collection, id, tried);
      tally.count('distinct contracts tried');
      if (!tried.get(id).abi) continue;
      tally.count('distinct contracts deployed');
      callAtRandom(scenario, random, id, tried);
    }
    for (const [id, { abi }] of tried) if (abi) accepted.add(id);
    tally.countEndings(scenario);
    const [first] = await reference.compare(scenario);
    if (first) tally.differ(`seed ${batch}, ${first}`);
  }
  tally.count('contracts deployed, dependencies included', accepted.size);
}
