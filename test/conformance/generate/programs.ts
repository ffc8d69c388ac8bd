import { isBuiltIn } from '../../../src/vm/natives/index.js';
import { Writer } from './expressions.js';
import {
  list,
  optional,
  randomValue,
  response,
  spoiledValue,
  TRAIT,
  tuple,
  typeSource,
  UINT,
} from './types.js';

const METHODS = `
(define-data-var count uint u0)
(define-public (bump (by uint))
  (begin
    (var-set count (+ (var-get count) by))
    (print { caller: contract-caller, sender: tx-sender })
    (asserts! (not (is-eq by u3)) (err u3))
    (and (is-eq by u2) (is-ok (stx-transfer? by tx-sender 'ST000000000000000000002AMW42H)))
    (ok (/ (var-get count) (if (is-eq by u4) u0 u1)))))
(define-read-only (peek (items (list 3 { a: uint })))
  (if (> (len (print items)) u2) (err u9) (ok (var-get count))))`;

/** What generated programs call: a trait, two contracts that fit it, and two that do not. */
export const NEIGHBOURS = {
  traits: `(define-trait api ((bump (uint) (response uint uint)) (peek ((list 3 { a: uint })) (response uint uint))))
(define-read-only (version) u1)`,
  declared: `(impl-trait .traits.api)${METHODS}`,
  plain: `(use-trait api .traits.api)${METHODS}
(define-public (relay (to <api>) (by uint)) (contract-call? to bump by))`,
  liar: '(define-public (bump (by uint)) (ok (to-int by))) (define-read-only (peek (items uint)) (ok u1))',
  shy: '(define-private (bump (by uint)) (ok by)) (define-read-only (version) u1)',
};

export function worldOf(accounts, chain = {}) {
  const named = (names) => names.map((name) => `${accounts[0]}.${name}`);
  return {
    ...chain,
    accounts,
    principals: [
      ...accounts,
      ...accounts,
      ...named(['plain', 'absent']),
      'SM3VDXK3WZZSA84XXFKAFAF15NNZX32CTSG82JFQ4',
    ],
    traits: named([
      'plain',
      'plain',
      'plain',
      'declared',
      'declared',
      'declared',
      'liar',
      'shy',
      'absent',
    ]),
    literal: { traits: named(['plain', 'declared']) },
  };
}

function defineFunction(w, access) {
  const { random } = w;
  const parameterType = () =>
    random.chance(0.2)
      ? TRAIT
      : w.version > 1 && random.chance(0.05)
        ? random.pick([list(2, TRAIT), optional(TRAIT), tuple({ a: TRAIT })])
        : w.type();
  const parameters = random.several(0, 3, () => ({ name: w.fresh('arg'), type: parameterType() }));
  const returns = access === 'public' ? response(w.type()) : w.type();
  const mayWrite = access !== 'read-only';
  const name = w.fresh('fn');
  const locals = [...w.locals, ...parameters];
  const shown = parameters
    .filter(() => random.chance(0.4))
    .map((each) => `(print (some ${each.name})) `);
  const body = w.with(
    { locals, returns, mayWrite: mayWrite || random.chance(w.faultRate * 5) },
    () => w.of(returns),
  );
  w.functions.push({
    name,
    access,
    parameters: parameters.map(({ type }) => type),
    returns,
    writes: mayWrite,
  });
  const signature = [
    name,
    ...parameters.map((each) => `(${each.name} ${typeSource(each.type)})`),
  ].join(' ');
  return `(define-${access} (${signature})\n  ${shown.length > 0 ? `(begin ${shown.join('')}${body})` : body})`;
}

/** A contract, and calls to make on it. About a third of contracts have small faults. */
export function generateProgram(random, world, version) {
  const w = new Writer(random, world, version);
  const self = isBuiltIn('as-contract', version) ? '(as-contract tx-sender)' : 'current-contract';
  const parts = [
    '(use-trait api .traits.api)',
    '(define-constant partner .plain)',
    `(define-fungible-token gold${random.pick(['', '', ' u12'])})`,
    '(define-non-fungible-token art uint)',
    `(begin (is-ok (ft-mint? gold u5 tx-sender)) (is-ok (ft-mint? gold u3 ${self})) (is-ok (nft-mint? art u1 tx-sender)) (is-ok (nft-mint? art u2 ${self})) (is-ok (stx-transfer? u6 tx-sender ${self})))`,
  ];
  const atTopLevel = (type) => (random.chance(0.06) ? w.of(type) : w.literal(type));
  w.faultRate = random.chance(0.35) ? random.pick([0.004, 0.015]) : 0;
  for (const type of [w.type(), w.type()]) {
    const [constant, variable, map] = ['k', 'var', 'map'].map((prefix) => w.fresh(prefix));
    const key = random.chance(0.6) ? UINT : w.type(1);
    parts.push(
      w.call('define-constant', constant, w.typed(type, atTopLevel(type))),
      w.call('define-data-var', variable, typeSource(type), atTopLevel(type)),
      w.call('define-map', map, typeSource(key), typeSource(type)),
    );
    w.locals.push({ name: constant, type });
    w.variables.push({ name: variable, type });
    w.maps.push({ name: map, key, type });
  }
  for (const access of [
    ...random.several(0, 1, () => 'private'),
    random.pick(['public', 'read-only']),
    'public',
  ]) {
    parts.push(defineFunction(w, access));
  }
  // Callbacks come last, so that the node has to reorder them.
  const source = [...parts, ...w.extras].join('\n');

  const callable = w.functions.filter(
    ({ name, access }) => /^[a-z]/.test(name) && (access !== 'private' || random.chance(0.03)),
  );
  const calls = random
    .several(4, 5, () => random.pick(callable))
    .filter(Boolean)
    .map(({ name, access, parameters }) => {
      const values = parameters.map((type) => randomValue(random, type, world));
      const args = values.map((value) =>
        random.chance(0.06) ? spoiledValue(random, value, world) : value,
      );
      const sender = random.chance(0.7) ? world.accounts[0] : random.pick(world.accounts);
      return { name, access, sender, args: random.chance(0.01) ? args.slice(1) : args };
    });
  return { source, calls };
}
