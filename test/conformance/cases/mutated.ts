import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';
import { Cl, Pc } from '@stacks/transactions';
import { callPayload, deployPayload, transferPayload } from '../../../src/builder/payloads.js';
import { unsignedTransaction } from '../../../src/builder/unsigned.js';
import { readTransaction } from '../../../src/engine/transactions/read.js';
import { EPOCH_NAMES } from '../../../src/vm/epochs.js';
import { attempt } from '../../../src/vm/errors.js';
import { isOnNetwork } from '../../../src/vm/values/principal.js';
import { generateProgram, NEIGHBOURS, worldOf } from '../generate/programs.js';
import { Random } from '../generate/random.js';
import { randomType, randomValue } from '../generate/types.js';
import { ACCOUNTS, Scenario } from '../scenario.js';
import { pickVersion } from './generated.js';
import { BANK, withBank } from './transaction-rules.js';

const STEPS = 100;
const [ALICE, BOB, CAROL] = ACCOUNTS.testnet;
const FRAGMENTS = [
  ...'(){},:.\'"<>-+=/*!?_u0 \n\t\\#',
  ';;',
  ';; x\n',
  '0x',
  'u"',
  '\\u{',
  '.a',
  '<api>',
  '()',
  '',
  '',
];

/** Generated programs with a few characters changed, which mostly exercises the parser. */
export function mutatedSources(seed) {
  const random = new Random(Math.imul(seed, 0x1b873593));
  const scenario = new Scenario(random.pick(EPOCH_NAMES));
  for (const [name, source] of Object.entries(NEIGHBOURS)) scenario.deploy(ALICE, name, source);
  for (let index = 0; index < STEPS; index++) {
    const version = pickVersion(random, scenario.epoch);
    let { source } = generateProgram(random, worldOf(ACCOUNTS.testnet), version);
    for (let edits = random.between(1, 2); edits > 0; edits--) {
      const at = random.below(source.length);
      source = source.slice(0, at) + random.pick(FRAGMENTS) + source.slice(at + random.below(3));
    }
    scenario.deploy(ALICE, `mutant-${index}`, source, version);
  }
  return scenario;
}

/** Sound transactions with one byte changed. */
export function mutatedTransactions(seed) {
  const random = new Random(Math.imul(seed, 0x165667b1));
  const scenario = withBank(random.pick(EPOCH_NAMES));
  const value = () => randomValue(random, randomType(random), worldOf(ACCOUNTS.testnet));
  for (let index = 0; index < STEPS; index++) {
    const payload = random.pick([
      () => callPayload(BANK, 'spend', [Cl.uint(random.below(6))]),
      () => callPayload(BANK, 'note', [value()]),
      () => deployPayload(`mutant-${index}`, '(print 1)', 2),
      () => transferPayload(BANK, 5),
    ])();
    const conditions = [
      Pc.principal(BOB).willSendLte(10).ustx(),
      Pc.principal(BANK).willSendEq(0).ft(BANK, 'gold'),
      Pc.origin().willNotSendAsset().nft(`${BANK}::art`, value()),
    ];
    const unsigned = unsignedTransaction(payload, {
      sender: BOB,
      sponsor: random.pick([undefined, undefined, CAROL]),
      fee: 1,
      mode: random.pick(['allow', 'deny']),
      postConditions: random.several(0, 2, () => random.pick(conditions)),
    });
    const bytes = hexToBytes(
      unsigned.withNonces(unsigned.signers.map((address) => scenario.nonceOf(address))),
    );
    const at = random.chance(0.2)
      ? random.below(bytes.length)
      : random.between(109, bytes.length - 1);
    bytes[at] = random.chance(0.7) ? random.below(20) : random.below(256);
    const hex = bytesToHex(bytes);
    // A node would mine this but never relay it, and we refuse it.
    if (!isUnrelayable(scenario, hex)) scenario.transaction(hex, hex);
  }
  return scenario;
}

function isUnrelayable(scenario, hex) {
  const payload = attempt(() => readTransaction(hexToBytes(hex)))?.payload;
  return payload?.kind === 'transfer' && !isOnNetwork(payload.recipient, scenario.network);
}
