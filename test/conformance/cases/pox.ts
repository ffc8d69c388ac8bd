import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Cl, deserializeCV, privateKeyToPublic, signMessageHashRsv } from '@stacks/transactions';
import { transferPayload } from '../../../src/builder/payloads.js';
import { balanceKey } from '../../../src/vm/runtime/keys.js';
import { parsePrincipal } from '../../../src/vm/values/principal.js';
import { BOB_KEY } from '../../support/fixtures.js';
import { clarinetSource, SBTC } from '../../support/real-contracts.js';
import { Random } from '../generate/random.js';
import { ACCOUNTS, OPENING_BALANCE, Scenario } from '../scenario.js';

const BOOT = 'ST000000000000000000002AMW42H';
const [ALICE, BOB, CAROL] = ACCOUNTS.testnet;
const [CYCLE, PREPARE] = [8, 2];
const SIGNER_KEY = Cl.bufferFromHex(privateKeyToPublic(BOB_KEY));
const POX_ADDRESS = `{ version: 0x00, hashbytes: 0x${'ab'.repeat(20)} }`;
const STAKE = 10n ** 13n;

const toValue = (arg) =>
  typeof arg === 'object' ? arg : typeof arg === 'string' ? Cl.parse(arg) : Cl.uint(arg);

/** Random calls to a PoX contract, under random conditions, with spending and blocks between them. */
class Walk {
  scenario;
  random;
  pox;
  private proxies = 0;

  constructor(seed, epoch, name) {
    this.scenario = new Scenario(epoch);
    this.random = new Random(seed);
    this.pox = `${BOOT}.${name}`;
  }

  get height() {
    return this.scenario.chain.blocks.tip.burnHeight;
  }

  get cycle() {
    return Math.floor(this.height / CYCLE);
  }

  amount() {
    return this.random.pick([STAKE, STAKE * 2n, STAKE * 3n, STAKE * 60n, OPENING_BALANCE * 2n, 0n]);
  }

  plainly(sender, name, ...args) {
    return this.scenario.call(sender, this.pox, name, args.map(toValue));
  }

  private envelope(address) {
    const { random, scenario } = this;
    if (random.chance(0.7)) return { fee: 1 };
    const condition = random.pick(['eq', 'lte', 'gte']);
    const conditions = [
      { type: 'staking-postcondition', address, condition, amount: this.amount() },
      {
        type: 'pox-postcondition',
        address,
        condition: random.pick(['will-perform', 'may-perform', 'will-not-perform']),
      },
    ];
    const postConditions = conditions.filter(() => scenario.epoch === '4.0' && random.chance(0.6));
    return { mode: random.pick(['allow', 'deny']), postConditions };
  }

  /** Calls directly, or through a new contract that restricts the sender or calls twice. */
  call(sender, name, ...args) {
    const { random, scenario } = this;
    const values = args.map(toValue);
    if (random.chance(0.7))
      return scenario.call(sender, this.pox, name, values, this.envelope(sender));
    const version = scenario.chain.epoch.newestClarity;
    const call = `(is-ok (contract-call? '${this.pox} ${name} ${values.map((value) => Cl.stringify(value)).join(' ')}))`;
    const allowances = [
      `(with-${version < 6 ? 'stacking' : 'staking'} u${this.amount()})`,
      version < 6 ? '(with-stx u1)' : '(with-pox)',
    ].filter(() => random.chance(0.6));
    const guarded =
      version < 4
        ? `(ok ${call})`
        : `(restrict-assets? tx-sender (${allowances.join(' ')}) ${call})`;
    const body = random.pick([
      guarded,
      guarded,
      `(ok (list ${call} ${call}))`,
      `(begin ${call} (again))`,
      `(if ${call} (err u1) (ok true))`,
    ]);
    const proxy = `proxy-${this.proxies++}`;
    scenario.deploy(
      ALICE,
      proxy,
      `(define-public (again) ${guarded}) (define-public (go) ${body})`,
    );
    if (this.pox.endsWith('4'))
      this.plainly(sender, 'allow-contract-caller', `'${ALICE}.${proxy}`, 'none');
    return scenario.call(sender, `${ALICE}.${proxy}`, 'go', [], this.envelope(sender));
  }

  run(count, actions) {
    const { random, scenario } = this;
    scenario.deploy(
      ALICE,
      'account',
      '(define-public (of (who principal)) (ok (stx-account who)))',
    );
    for (let step = 0; step < count; step++) {
      const who = random.pick([ALICE, CAROL]);
      if (random.chance(0.2)) scenario.advance(random.between(1, CYCLE), 1);
      if (random.chance(0.15)) {
        const amount = random.pick([1n, STAKE, OPENING_BALANCE - STAKE * 30n]);
        const sent = scenario.send(transferPayload(BOB, amount), { sender: who, mode: 'deny' });
        if (sent.result) scenario.send(transferPayload(who, amount), { sender: BOB, mode: 'deny' });
      }
      random.pick(actions)(who);
      scenario.inspect(balanceKey(parsePrincipal(who)));
      scenario.call(BOB, `${ALICE}.account`, 'of', [Cl.principal(who)]);
    }
    return scenario;
  }
}

function pox4Scenario(seed, epoch, source, count = 60) {
  const walk = new Walk(seed, epoch, 'pox-4');
  const { random, scenario } = walk;
  scenario.deploy(BOOT, 'pox-4', source, 2);
  walk.plainly(BOOT, 'set-burnchain-parameters', 0, PREPARE, CYCLE, 1);
  let id = 0;
  /** The signer's arguments, for something that it has just allowed. */
  const signed = (topic, period, cycle = walk.cycle) => {
    const terms = [
      POX_ADDRESS,
      period,
      cycle,
      `"${topic}"`,
      SIGNER_KEY,
      'true',
      OPENING_BALANCE,
      ++id,
    ];
    walk.plainly(BOB, 'set-signer-key-authorization', ...terms);
    return ['none', SIGNER_KEY, OPENING_BALANCE, id];
  };
  const period = () => random.between(1, 3);
  const stack = (who, cycles = period()) =>
    walk.call(
      who,
      'stack-stx',
      walk.amount(),
      POX_ADDRESS,
      walk.height,
      cycles,
      ...signed('stack-stx', cycles),
    );
  const extend = (who, cycles = period()) =>
    walk.call(who, 'stack-extend', cycles, POX_ADDRESS, ...signed('stack-extend', cycles));
  const increase = (who) => {
    const info = deserializeCV(walk.plainly(who, 'get-stacker-info', `'${who}`).result);
    const cycles = Number(info.value?.value['lock-period'].value ?? 1);
    walk.call(who, 'stack-increase', walk.amount(), ...signed('stack-increase', cycles));
  };
  const pool = (who) => {
    const until = random.pick(['none', '(some u9000)']);
    walk.call(
      who,
      'delegate-stx',
      STAKE * 70n,
      `'${BOB}`,
      until,
      random.pick(['none', `(some ${POX_ADDRESS})`]),
    );
    walk.call(
      BOB,
      'delegate-stack-stx',
      `'${who}`,
      walk.amount(),
      POX_ADDRESS,
      walk.height,
      period(),
    );
  };
  const commit = (who, cycle = walk.cycle + random.between(1, 2)) => {
    const name = random.pick(['stack-aggregation-commit', 'stack-aggregation-commit-indexed']);
    walk.call(BOB, name, POX_ADDRESS, cycle, ...signed('agg-commit', 1, cycle));
    walk.call(BOB, 'delegate-stack-increase', `'${who}`, POX_ADDRESS, STAKE);
    walk.call(
      BOB,
      'stack-aggregation-increase',
      POX_ADDRESS,
      cycle,
      random.below(2),
      ...signed('agg-increase', 1, cycle),
    );
  };
  const alone = [stack, stack, extend, increase];
  const pooled = [
    pool,
    commit,
    (who) => walk.call(BOB, 'delegate-stack-extend', `'${who}`, POX_ADDRESS, period()),
    (who) => walk.call(who, 'revoke-delegate-stx'),
  ];
  return walk.run(count, [
    (who) => random.pick((who === ALICE) === random.chance(0.9) ? alone : pooled)(who),
  ]);
}

const MANAGER = `
(define-public (validate-stake! (a principal) (b uint) (c uint) (d uint) (e uint) (f bool) (g (optional (buff 500))))
  (if true (ok true) (err u0)))
(define-public (register (self <manager>) (key (buff 33)) (signature (buff 65)))
  (begin
    (try! (contract-call? '${BOOT}.pox-5 grant-signer-key key current-contract u1 signature))
    (contract-call? '${BOOT}.pox-5 register-signer self key)))
(use-trait manager '${BOOT}.pox-5.signer-manager-trait)`;

/** Deploys the real pox-5 from stacks-core, with a signer at `${owner}.signer`. */
export async function installPox5(scenario, core, owner = ALICE) {
  const sbtc = `${BOOT}.sbtc-token`;
  const source = readFileSync(
    join(core, 'stackslib/src/chainstate/stacks/boot/pox-5.clar'),
    'utf8',
  );
  for (const name of ['sbtc-registry', 'sbtc-token'])
    scenario.deploy(BOOT, name, await clarinetSource(`${SBTC}.${name}`), 3);
  const admin = /define-data-var bond-admin principal '(\w+)/.exec(source)[1];
  scenario.deploy(
    BOOT,
    'pox-5',
    source.replaceAll(`${SBTC}.sbtc-token`, sbtc).replaceAll(admin, BOB),
  );
  const pox = `${BOOT}.pox-5`;
  scenario.call(BOOT, pox, 'set-burnchain-parameters', [0, PREPARE, CYCLE, 1].map(toValue));
  scenario.deploy(owner, 'signer', MANAGER);
  const manager = Cl.principal(`${owner}.signer`);
  const hash = scenario.call(owner, pox, 'get-signer-grant-message-hash', [manager, Cl.uint(1)]);
  const signature = signMessageHashRsv({
    messageHash: deserializeCV(hash.result).value,
    privateKey: BOB_KEY,
  });
  scenario.call(owner, manager.value, 'register', [
    manager,
    SIGNER_KEY,
    Cl.bufferFromHex(signature),
  ]);
  return manager;
}

async function pox5Scenario(seed, core) {
  const walk = new Walk(seed, '4.0', 'pox-5');
  const { random, scenario } = walk;
  const manager = await installPox5(scenario, core);
  const stake = (who) =>
    walk.call(who, 'stake', manager, walk.amount(), random.between(1, 3), walk.height, 'none');
  const bond = (who) => {
    const index = Math.ceil(walk.cycle / 2);
    const allowed = Cl.list(
      [ALICE, CAROL].map((each) =>
        Cl.tuple({ staker: Cl.principal(each), 'max-sats': Cl.uint(100) }),
      ),
    );
    walk.plainly(BOB, 'setup-bond', index, 100, 1, 1, '0x00', allowed);
    walk.scenario.call(BOB, `${BOOT}.faucet`, 'give', [Cl.principal(who)]);
    walk.call(who, 'register-for-bond', index, manager, walk.amount(), '(err u10)', 'none');
  };
  scenario.deploy(
    BOOT,
    'sbtc-deposit',
    '(define-public (give (who principal)) (contract-call? .sbtc-token protocol-mint u100 who 0x01))',
  );
  scenario.deploy(
    BOOT,
    'faucet',
    '(define-public (give (who principal)) (contract-call? .sbtc-deposit give who))',
  );
  return walk.run(60, [
    stake,
    stake,
    (who) =>
      walk.call(who, 'stake-update', manager, manager, random.below(3), walk.amount(), 'none'),
    (who) => walk.call(who, 'unstake', manager),
    (who) => (who === CAROL ? bond(who) : stake(who)),
    (who) => walk.call(who, 'unstake-sbtc', manager, 1),
  ]);
}

const ASKS = `(define-private (ask (amount uint) (height uint))
  (if (is-eq amount u7) (err u7) (ok { staker: tx-sender, amount-ustx: amount, unlock-burn-height: height })))`;
const POX_5_CALLS = [
  'stake',
  'register-for-bond',
  'stake-update',
  'unstake',
  'unstake-sbtc',
  'update-bond-registration',
  'announce-l1-early-exit',
  'other',
];

/** A pox-5 that asks the node for whatever it is told to, so that the node's own rules show. */
function standInScenario(seed) {
  const walk = new Walk(seed, '4.0', 'pox-5');
  const { random, scenario } = walk;
  const functions = POX_5_CALLS.map(
    (name) => `(define-public (${name} (a uint) (h uint)) (ask a h))`,
  );
  scenario.deploy(BOOT, 'pox-5', [ASKS, ...functions].join('\n'));
  const amount = () => (random.chance(0.1) ? 7 : walk.amount());
  return walk.run(80, [
    (who) => walk.call(who, random.pick(POX_5_CALLS), amount(), walk.height + random.below(20)),
  ]);
}

function retiredScenario(epoch) {
  const scenario = new Scenario(epoch);
  const source = `(define-public (revoke-delegate-stx) (if true (err 1) (ok true)))
    (define-read-only (get-pox-info) u1)`;
  for (const name of ['pox', 'pox-2', 'pox-3', 'pox-4']) {
    scenario.deploy(
      BOOT,
      name,
      name === 'pox' ? source : `${source} (define-read-only (check-caller-allowed) true)`,
      2,
    );
    for (const called of ['revoke-delegate-stx', 'get-pox-info', 'check-caller-allowed'])
      scenario.call(ALICE, `${BOOT}.${name}`, called);
  }
  return scenario;
}

export const realPox4 = () => clarinetSource(`${BOOT}.pox-4`);

export const POX_CASES = {
  ...Object.fromEntries(
    ['3.0', '3.3', '3.4', '3.4'].map((epoch, seed) => [
      `pox-4 in epoch ${epoch}, seed ${seed}`,
      async () => pox4Scenario(seed, epoch, await realPox4()),
    ]),
  ),
  ...Object.fromEntries(
    [1, 2, 3].map((seed) => [`requests of pox-5, seed ${seed}`, () => standInScenario(seed)]),
  ),
  'retired contracts in epoch 3.4': () => retiredScenario('3.4'),
  'retired contracts in epoch 4.0': () => retiredScenario('4.0'),
};

/** Runs the real pox-4 and pox-5, and counts what the node did for them. */
export async function checkPox(core, reference, { count, seed }, tally) {
  const source = await realPox4();
  for (let index = seed; (tally.counts.get('transactions') ?? 0) < count; index++) {
    const epoch = ['3.0', '3.3', '3.4'][index % 3];
    for (const scenario of [pox4Scenario(index, epoch, source), await pox5Scenario(index, core)]) {
      tally.countEndings(scenario);
      for (const outcome of scenario.outcomes) {
        if (outcome?.aborted) tally.count('aborted by a post-condition');
        for (const { stx_lock_event: lock, contract_event: print } of outcome?.events ?? []) {
          const said =
            print?.contract_identifier.includes('.pox-') && deserializeCV(print.raw_value).value;
          if (said) tally.count(`printed ${(said.topic ?? said.value?.name)?.value}`);
          if (lock) tally.count(`locks by ${lock.contract_identifier.split('.')[1]}`);
        }
      }
      const [first] = await reference.compare(scenario);
      if (first) tally.differ(`seed ${index}, ${first}`);
    }
  }
}
