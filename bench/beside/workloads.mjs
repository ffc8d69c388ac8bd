import { Cl } from '@stacks/transactions';
import { BOOT, OTHER, SBTC, SENDER } from './engines.mjs';

export const SMALL = `
(define-fungible-token point)
(define-data-var count uint u0)
(define-map seen uint principal)
(define-public (visit (id uint))
  (begin
    (var-set count (+ (var-get count) u1))
    (map-set seen id tx-sender)
    (try! (ft-mint? point u1 tx-sender))
    (print { event: "visit", id: id })
    (ok (var-get count))))`;

const FOLD = `
(define-constant ITEMS (list ${Array.from({ length: 500 }, (_, index) => `u${index * 7}`).join(' ')}))
(define-private (add (item uint) (total { sum: uint, most: uint, count: uint }))
  { sum: (+ (get sum total) item),
    most: (if (> item (get most total)) item (get most total)),
    count: (+ (get count total) u1) })
(define-public (summarise (start uint)) (ok (fold add ITEMS { sum: start, most: u0, count: u0 })))`;

const [TOKEN, REGISTRY, POX] = [`${SBTC}.sbtc-token`, `${SBTC}.sbtc-registry`, `${BOOT}.pox-4`];
/** Real contracts that come with Clarinet, with their Clarity versions. */
export const REAL_CONTRACTS = { [REGISTRY]: 3, [TOKEN]: 3, [POX]: 2, [`${BOOT}.bns`]: 1 };

const [FROM, TO] = [SENDER, OTHER].map(Cl.principal);
const own = (name) => `${SENDER}.${name}`;
const visit = (engine, index) => engine.call(own('small'), 'visit', [Cl.uint(index)]);
const POOL = ['dlmm-pool-sbtc-usdc-v-1-1', 'mock-sbtc-token', 'mock-usdc-token'].map((name) =>
  Cl.principal(own(name)),
);
const DEX = own('dlmm-core-v-1-1');

/** `run` is timed `count` times, after a fifth as many to warm up. */
export const WORKLOADS = {
  'small call': {
    count: 5000,
    async setUp(engine) {
      await engine.open();
      await engine.deploy('small', SMALL, 3);
    },
    run: visit,
  },
  'fold over 500 items': {
    count: 500,
    async setUp(engine) {
      await engine.open();
      await engine.deploy('fold', FOLD, 3);
    },
    run: (engine, index) => engine.call(own('fold'), 'summarise', [Cl.uint(index)]),
  },
  'sBTC transfer': {
    count: 5000,
    async setUp(engine) {
      await engine.open([REGISTRY, TOKEN]);
      await engine.mint(`${TOKEN}::sbtc-token`, 10n ** 12n);
    },
    run: (engine, index) =>
      engine.call(TOKEN, 'transfer', [Cl.uint(index + 1), FROM, TO, Cl.none()]),
  },
  'pox-4 call': {
    count: 2000,
    setUp: (engine) => engine.open([POX]),
    run: (engine, index) =>
      index % 2
        ? engine.call(POX, 'revoke-delegate-stx', [])
        : engine.call(POX, 'delegate-stx', [Cl.uint(index), TO, Cl.none(), Cl.none()]),
  },
  'deploying sBTC, pox-4 and bns': {
    count: 20,
    setUp: (engine) => engine.open(),
    async run(engine, index, { sources }) {
      let events = 0;
      for (const [id, { source, clarityVersion }] of Object.entries(sources)) {
        const code = `${source.replaceAll('.sbtc-registry', `.sbtc-registry-${index}`)}\n;; ${index}`;
        events += (await engine.deploy(`${id.split('.')[1]}-${index}`, code, clarityVersion))
          .events;
      }
      return { events };
    },
  },
  'fresh state and one call': {
    count: 50,
    setUp: (engine, { small }) => engine.load(small),
    async run(engine, index) {
      await engine.reset();
      return visit(engine, index);
    },
  },
  'Bitflow DLMM swap': {
    needsDex: true,
    count: 500,
    async setUp(engine, { dex }) {
      await engine.load(dex);
      const factors = Array.from({ length: 1001 }, (_, bin) =>
        Cl.uint(Math.round(1e8 * 1.0025 ** (bin - 500))),
      );
      const amounts = [1e9, 5e11, 1000, 1000, 3000, 1000, 3000, 25, 900].map(Cl.uint);
      for (const token of POOL.slice(1))
        await engine.call(token.value, 'mint', [Cl.uint(1e13), Cl.principal(SENDER)]);
      await engine.call(DEX, 'add-bin-step', [Cl.uint(25), Cl.list(factors)]);
      const rest = [
        Cl.bool(false),
        Cl.none(),
        Cl.principal(SENDER),
        Cl.stringAscii('pool'),
        Cl.bool(true),
      ];
      await engine.call(DEX, 'create-pool', [...POOL, ...amounts, ...rest]);
    },
    run: (engine, index) =>
      engine.call(DEX, 'swap-x-for-y', [...POOL, Cl.int(0), Cl.uint(10_000 + index)]),
  },
  'loading Bitflow’s 16 contracts': {
    needsDex: true,
    count: 5,
    setUp() {},
    run: (engine, _, { dex }) => engine.load(dex),
  },
};
