import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Cl } from '@stacks/transactions';
import { setContractCode } from '../../../src/engine/steps/set-contract-code.js';
import { NO_COST } from '../../../src/vm/costs/meter.js';
import { EPOCH_NAMES, EPOCHS } from '../../../src/vm/epochs.js';
import { BLOCK_TIME_KEY } from '../../../src/vm/runtime/keys.js';
import { errorKind } from '../reference.js';
import { Scenario } from '../scenario.js';
import { RUST_STRING, rustString, stringAfter } from './rust-text.js';

/** The account that stacks-core's harness sends everything from. */
const FAUCET = 'ST1AW6EKPGT61SQ9FNVDS17RKNWT8ZP582VF9HSCP';
const OLD_BLOCKS = 5;

/** Reads the few kinds of value that the snapshots hold, from their debug text. */
function valuesIn(text) {
  const tokens = [
    ...text.matchAll(
      /committed: (\w+)|data: (None|Some)|Bool\((\w+)\)|UInt\((\d+)\)|Data\((S\w+)\), name: ContractName\(\\"([\w-]+)/g,
    ),
  ];
  const next = () => {
    const [, committed, presence, bool, uint, address, name] = tokens.shift();
    if (committed) return (committed === 'true' ? Cl.ok : Cl.error)(next());
    if (presence) return presence === 'None' ? Cl.none() : Cl.some(next());
    if (bool) return Cl.bool(bool === 'true');
    return uint ? Cl.uint(uint) : Cl.contractPrincipal(address, name);
  };
  const values = [];
  while (tokens.length > 0) values.push(next());
  return values;
}

/** A block that ran out of budget records what its tenure had already used. */
function usedBefore(text) {
  const used = /CostOverflowError\(ExecutionCost \{([^}]*)/
    .exec(text)?.[1]
    .match(/\d+/g)
    .map(Number);
  const [writeLength, writeCount, readLength, readCount, runtime] = used ?? [0, 0, 0, 0, 0];
  return { writeLength, writeCount, readLength, readCount, runtime };
}

function readEntry(text) {
  const epoch = /evaluated_epoch: Epoch(\d)_?(\d+)/.exec(text).slice(1).join('.');
  if (text.startsWith('Failure')) return { epoch, rejected: true, usedBefore: usedBefore(text) };
  const [, transaction, error, result, costs] =
    /tx: "(.*)",\s+vm_error: "(.*)",\s+return_type: ([\s\S]*?)cost: ExecutionCost\(([^)]*)\)/.exec(
      text,
    );
  return {
    epoch,
    isDeploy: transaction.startsWith('SmartContract'),
    contract: /name: ([\w-]+)/.exec(transaction)[1],
    method: /function_name: ([^,]+)/.exec(transaction)?.[1],
    args: valuesIn(transaction),
    error: error.startsWith('Some(') ? error.slice(5) : null,
    result: Cl.serialize(valuesIn(result)[0]),
    cost: Object.fromEntries(
      [...costs.matchAll(/(\w+): (\d+)/g)].map(([, name, amount]) => [name, Number(amount)]),
    ),
  };
}

/** The contracts of a test, if they are all plain strings or its main one is given. */
function inputsOf(test, givenSource) {
  const variable = /contract_code: &?(\w+),/.exec(test)?.[1];
  const source =
    givenSource ?? stringAfter(test, variable ? `let ${variable} =` : 'contract_code:');
  const setUp = (/setup_contracts: &\[(.*)\]/.exec(test)?.[1].split(', ') ?? []).map((name) => {
    const found = new RegExp(
      `let ${name} =\\s*SetupContract::new\\(\\s*(${RUST_STRING}),\\s*(${RUST_STRING}),?\\s*\\)([^;]*);`,
    ).exec(test);
    return (
      found && {
        name: rustString(found[1]),
        source: rustString(found[2]),
        version: Number(/Clarity(\d)/.exec(found[3])?.[1]),
      }
    );
  });
  const isRecovered =
    source !== undefined && setUp.every(Boolean) && /consensus_snap_test!/.test(test);
  return isRecovered ? { source, setUp, method: stringAfter(test, 'function_name:') } : undefined;
}

function judge(expected, outcome, label, tally) {
  // Analysis errors are recorded as sentences, which name no kind.
  const kindMatches =
    !expected.error ||
    !/^[A-Z]\w+[()]/.test(expected.error) ||
    errorKind(expected.error) === outcome.error;
  const isSame = expected.rejected
    ? outcome.rejected
    : outcome.result === expected.result && !outcome.error === !expected.error && kindMatches;
  tally.count('outcomes compared');
  if (!isSame)
    return tally.differ(
      `${label}: ${JSON.stringify({ expected, outcome: { ...outcome, abi: undefined } })}`,
    );
  if (expected.rejected) return;
  tally.count('costs compared');
  if (!isDeepStrictEqual(expected.cost, outcome.cost))
    tally.differ(`${label}: ${JSON.stringify([expected.cost, outcome.cost])}`);
}

/** A rejected entry does not say what it was. Its place among its epoch's entries does. */
function identifyRejections(entries, { method }) {
  const deployed = [];
  for (const epoch of new Set(entries.map((entry) => entry.epoch))) {
    const inEpoch = entries.filter((entry) => entry.epoch === epoch);
    const versions = EPOCHS[epoch]?.newestClarity ?? (epoch === '2.0' || epoch === '2.05' ? 1 : 2);
    const deploys =
      method && inEpoch.length === deployed.length
        ? 0
        : method && inEpoch.length > versions
          ? (inEpoch.length - deployed.length) / 2
          : inEpoch.length;
    inEpoch.forEach((entry, index) => {
      const isDeploy = entry.isDeploy ?? index < deploys;
      const contract = isDeploy
        ? `rejected-${deployed.length}-Clarity${versions - deploys + index + 1}`
        : deployed[index - deploys];
      Object.assign(entry, { isDeploy, contract, method, args: [], ...entry });
      if (isDeploy) deployed.push(entry.contract);
    });
  }
}

function replay(name, entries, inputs, bootFolder, tally) {
  const scenario = new Scenario('3.0', 'testnet', [FAUCET]);
  const { chain } = scenario;
  const enter = (epoch) => Object.assign(chain, { epoch: EPOCHS[epoch] ?? EPOCHS['3.0'] });
  // The harness's first blocks are from before epoch 3.3, so they store no time.
  scenario.advance(OLD_BLOCKS, 1);
  const view = chain.view.bind(chain);
  chain.view = (height) => {
    const state = view(height);
    return {
      ...state,
      read: (key) => (height <= OLD_BLOCKS && key === BLOCK_TIME_KEY ? undefined : state.read(key)),
    };
  };
  enter(entries[0].epoch);
  for (const each of inputs.setUp)
    scenario.deploy(FAUCET, each.name, each.source, each.version || undefined);
  for (const [id, boot] of new Map(
    [...inputs.source.matchAll(/ST0+2AMW42H\.([\w-]+)/g)].map(([id, boot]) => [id, boot]),
  )) {
    setContractCode(chain, [id, readFileSync(join(bootFolder, `${boot}.clar`), 'utf8'), 2], boot);
  }
  identifyRejections(entries, inputs);
  /** Contracts from before epoch 3.0 that its rules would no longer let in. */
  const unavailable = new Set();
  for (const entry of entries) {
    const { epoch, isDeploy, contract, method, args } = entry;
    const isInRange = EPOCH_NAMES.includes(epoch);
    enter(epoch);
    scenario.advance(0, 1);
    if (!isInRange && (!isDeploy || entry.error || entry.rejected)) continue;
    if (unavailable.has(contract)) {
      tally.count('in range, on a contract that only an older epoch would deploy');
      continue;
    }
    scenario.usedBefore = entry.usedBefore ?? NO_COST;
    const outcome = isDeploy
      ? scenario.deploy(FAUCET, contract, inputs.source, Number(contract.at(-1)))
      : scenario.call(FAUCET, `${FAUCET}.${contract}`, method, args);
    if (isInRange) judge(entry, outcome, `${name} ${contract} in ${epoch}`, tally);
    else if (!outcome.abi) unavailable.add(contract);
  }
}

/** Replays the snapshots in a checkout of stacks-core. `sources` has the contracts that its tests compute. */
export function checkSnapshots(core, sources, tally) {
  const folder = join(core, 'stackslib/src/chainstate/tests');
  for (const file of readdirSync(join(folder, 'snapshots'))) {
    const [module, name] = file.replace('.snap', '').split('__').slice(-2);
    const blocks = readFileSync(join(folder, 'snapshots', file), 'utf8')
      .split(/^ {2}(?=Success|Failure)/m)
      .slice(1);
    const path = join(folder, `${module}.rs`);
    const test =
      existsSync(path) &&
      new RegExp(`^fn (?:test_)?${name}\\(\\)[^]*?^}`, 'm').exec(readFileSync(path, 'utf8'))?.[0];
    const inputs = test && inputsOf(test, sources[name]);
    tally.count(inputs ? 'files recovered' : 'files whose inputs are computed in Rust');
    if (inputs) replay(name, blocks.map(readEntry), inputs, join(folder, '../stacks/boot'), tally);
  }
}
