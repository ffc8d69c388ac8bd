import { bitcoinTransaction, ecdsa, eddsa, merkleProof } from './material.js';
import {
  ascii,
  BOOL,
  buffer,
  elementOf,
  INT,
  lengthOf,
  list,
  optional,
  PRINCIPAL,
  randomSequence,
  resized,
  response,
  same,
  sequence,
  TRAIT,
  tuple,
  typeSource,
  UINT,
} from './types.js';

// Each production takes a Writer and a type, and writes an expression of that type.

const small = (w) => (w.random.chance(0.8) ? `u${w.random.below(5)}` : [UINT]);
const owner = (w) => (w.random.chance(0.6) ? 'tx-sender' : [PRINCIPAL]);
const integer = (w) => w.random.pick([INT, UINT]);
const wrapper = (w, type) => (w.random.chance(0.5) ? optional(type) : response(type));
const anySequence = (w) => randomSequence(w.random);
const bound = (w, name, type, write) => w.with({ locals: [...w.locals, { name, type }] }, write);
const keyword = (w, choices) =>
  w.need(
    w.random.pick(
      choices.filter(([, since, until = 6]) => w.version >= since && w.version <= until),
    )?.[0],
  );

/** Mostly the given variant, so that unwrapping it seldom ends the program. */
function likely(w, variant, type) {
  const outer = { some: optional(type), ok: response(type), err: response(BOOL, type) }[variant];
  return w.typed(outer, w.random.chance(0.85) ? w.call(variant, [type]) : w.of(outer));
}

/** Defines a private function for `map`, `fold` or `filter`. */
function callback(w, parameters, returns) {
  const locals = parameters.map((type) => ({ name: w.fresh('p'), type }));
  const name = w.fresh('each');
  const body = w.with({ locals, returns }, () => w.of(returns));
  w.extras.push(
    `(define-private (${name} ${locals.map((each) => `(${each.name} ${typeSource(each.type)})`).join(' ')}) ${body})`,
  );
  return name;
}

function moveAssets(w) {
  w.need(w.mayWrite);
  const [amount, from, to] = [small(w), owner(w), [PRINCIPAL]];
  return w.call(
    ...w.random.pick([
      ['stx-transfer?', amount, from, to],
      ['stx-transfer?', amount, from, to],
      ['stx-transfer-memo?', amount, from, to, [buffer(34)]],
      ['stx-burn?', amount, from],
      ['ft-mint?', 'gold', amount, from],
      ['ft-transfer?', 'gold', amount, from, to],
      ['ft-burn?', 'gold', amount, from],
      ['nft-mint?', 'art', amount, from],
      ['nft-transfer?', 'art', amount, from, to],
      ['nft-burn?', 'art', amount, from],
    ]),
  );
}

function allowance(w) {
  const asset = (name) => [
    w.random.chance(0.85) ? 'current-contract' : [PRINCIPAL],
    w.random.pick([`"${name}"`, `"${name}"`, '"*"', [ascii(5)]]),
  ];
  return w.call(
    ...w.random.pick([
      ['with-stx', small(w)],
      ['with-stx', small(w)],
      ['with-ft', ...asset('gold'), small(w)],
      ['with-nft', ...asset('art'), [list(3, UINT)]],
      [w.version >= 6 ? 'with-staking' : 'with-stacking', small(w)],
      w.version >= 6 ? ['with-pox'] : ['with-stx', [UINT]],
    ]),
  );
}

function guarded(w, type) {
  w.need(!type.response && w.version >= 4);
  const allowances = `(${w.random.several(0, 3, () => allowance(w)).join(' ')})`;
  const body = [
    ...w.random.several(0, w.mayWrite ? 3 : 0, () => w.call('is-ok', moveAssets(w))),
    [type],
  ];
  if (w.random.chance(0.55)) return w.call('restrict-assets?', owner(w), allowances, ...body);
  return w.call(
    'as-contract?',
    w.random.chance(0.2) ? '((with-all-assets-unsafe))' : allowances,
    ...body,
  );
}

function otherContract(w) {
  const target =
    w.random.pick([
      w.local(TRAIT),
      w.local(TRAIT),
      '.plain',
      '.declared',
      w.version > 1 && 'partner',
    ]) || '.plain';
  w.need(w.mayWrite || target.startsWith('.'));
  if (!w.mayWrite || w.random.chance(0.3))
    return w.call('contract-call?', target, 'peek', [list(3, tuple({ a: UINT }))]);
  if (w.random.chance(0.25)) return w.call('contract-call?', '.plain', 'relay', [TRAIT], small(w));
  return w.call('contract-call?', target, 'bump', small(w));
}

function blockInfo(w) {
  w.need(w.world.blockIds);
  const ofTenure = ['time', 'vrf-seed', 'burnchain-header-hash', 'block-reward'];
  const ofBlock = ['time', 'header-hash', 'id-header-hash'];
  const [name, properties] = w.random.pick([
    ['get-block-info?', [...ofBlock, ...ofTenure]],
    ['get-stacks-block-info?', ofBlock],
    ['get-tenure-info?', ofTenure],
    ['get-burn-block-info?', ['header-hash']],
  ]);
  return w.call(name, w.random.pick(properties), small(w));
}

/** Natives with types of their own, which are reached by printing what they give. */
const PRINTED = [
  blockInfo,
  moveAssets,
  (w) => guarded(w, w.type(1)),
  (w) => w.call('secp256k1-recover?', ...ecdsa(w, 'k1').slice(0, 2)),
  (w) => w.call(w.random.pick(['principal-of?', 'secp256k1-decompress?']), ecdsa(w, 'k1')[2]),
  (w) =>
    w.call(
      'get-bitcoin-tx-output?',
      w.need(w.version >= 6) && bitcoinTransaction(w.random),
      small(w),
    ),
  (w) =>
    w.call(w.random.pick(['principal-destruct?', 'stx-account', 'contract-hash?']), [PRINCIPAL]),
  (w) =>
    w.call(
      'principal-construct?',
      w.random.pick(['0x1a', '0x16', '0x15', [buffer(1)]]),
      [buffer(20)],
      ...w.random.several(0, 1, () => [ascii(40)]),
    ),
  (w) =>
    w.call('to-ascii?', [
      w.random.pick([INT, UINT, BOOL, PRINCIPAL, buffer(5), sequence('string-utf8', 9)]),
    ]),
  (w) => w.call('to-consensus-buff?', w.typed(w.type())),
  (w) =>
    w.call(w.random.pick(['string-to-int?', 'string-to-uint?']), [
      sequence(w.random.pick(['string-ascii', 'string-utf8']), 50),
    ]),
  (w) => w.call(w.random.pick(['int-to-ascii', 'int-to-utf8']), [integer(w)]),
  (w) =>
    w.call(w.random.pick(['hash160', 'sha256', 'sha512', 'sha512/256', 'keccak256']), [
      w.random.pick([INT, UINT, buffer(600)]),
    ]),
  (w) => w.call('nft-get-owner?', 'art', small(w)),
  (w) => keyword(w, [['tx-sponsor?', 2]]),
  (w) => {
    const type = anySequence(w);
    return w.call(w.random.pick(['index-of', 'index-of?']), [type], [elementOf(type)]);
  },
  (w) => {
    const type = w.type();
    return w.call(
      'from-consensus-buff?',
      typeSource(type),
      w.random.chance(0.9) ? w.encoded(type) : [buffer(2)],
    );
  },
  (w) => {
    const [name, type] = w.random.pick([
      ['+', UINT],
      ['-', INT],
      ['and', BOOL],
      ['is-standard', PRINCIPAL],
      ['<', INT],
      ['not', BOOL],
      ['sha256', UINT],
    ]);
    return w.call(
      'map',
      name,
      ...w.random
        .several(1, ['+', '-', 'and', '<'].includes(name) ? 3 : 1, () => [list(3, type)])
        .slice(0, name === '<' ? 2 : 3),
    );
  },
  // Arms with different fields unify, which gives values that do not match their types.
  (w) => w.call('if', [BOOL], [tuple({ a: UINT })], [tuple({ a: UINT, id: INT })]),
  (w) => w.call('list', [tuple({ a: UINT })], [tuple({ a: UINT, id: INT })]),
  (w) =>
    w.call(
      'list',
      ...w.random.several(1, 3, () => w.random.pick([[TRAIT], '.plain', '.declared', 'tx-sender'])),
    ),
];

const printed = (w) =>
  w.call('is-some', w.call('some', w.call('print', w.random.pick(PRINTED)(w))));
const holding = (w, stores, type) => w.need(stores.find((each) => same(each.type, type)));

export const GENERAL = [
  (w, type) => w.call('if', [BOOL], [type], [type]),
  (w, type) => w.call('begin', ...w.random.several(0, 2, () => [BOOL]), [type]),
  (w, type) => w.call('begin', printed(w), [type]),
  (w, type) => w.call('begin', printed(w), [type]),
  (w, type) => w.call('print', [type]),
  (w, type) => w.call('as-contract', [type]),
  (w, type) => w.call('unwrap-panic', guarded(w, type)),
  (w, type) => w.call('default-to', [type], [optional(type)]),
  (w, type) => w.call('unwrap-panic', likely(w, w.random.pick(['some', 'ok']), type)),
  (w, type) => w.call('unwrap-err-panic', likely(w, 'err', type)),
  (w, type) => w.call('unwrap!', w.typed(wrapper(w, type)), [w.need(w.returns)]),
  (w, type) => w.call('unwrap-err!', likely(w, 'err', type), [w.need(w.returns)]),
  (w, type) =>
    w.call(
      'try!',
      w.typed(
        w.returns?.optional ? optional(type) : response(type, w.need(w.returns?.response).error),
      ),
    ),
  (w, type) => w.call('get', 'id', [tuple({ id: type, B: w.type(1) })]),
  (w, type) => w.call('var-get', holding(w, w.variables, type).name),
  (w, type) => {
    const map = holding(w, w.maps, type);
    return w.call('default-to', [type], w.call('map-get?', map.name, [map.key]));
  },
  (w, type) => {
    w.need(w.world.blockIds && (w.world.hasAtBlock || w.random.chance(0.03)));
    const block = w.random.chance(0.9) ? `0x${w.random.pick(w.world.blockIds)}` : [buffer(32)];
    return w.call(
      'at-block',
      block,
      w.with({ mayWrite: false }, () => w.of(type)),
    );
  },
  (w, type) => {
    const chosen = w.need(w.random.pick(w.functions.filter((each) => w.mayWrite || !each.writes)));
    const call = w.call(chosen.name, ...chosen.parameters.map((parameter) => [parameter]));
    return same(chosen.returns, type) ? call : w.call('begin', `(print (some ${call}))`, [type]);
  },
  (w, type) => {
    const locals = [...w.locals];
    const pairs = w.random.several(1, 3, () => {
      const local = {
        name: w.fresh('v'),
        type: w.random.pick([
          type,
          type,
          w.type(),
          w.type(),
          w.version > 1 && w.local(TRAIT) ? TRAIT : UINT,
        ]),
      };
      const pair = `(${local.name} ${w.with({ locals: [...locals] }, () => (local.type === TRAIT ? w.local(TRAIT) : w.typed(local.type)))})`;
      locals.push(local);
      return pair;
    });
    return w.with({ locals }, () =>
      w.call('let', `(${pairs.join(' ')})`, ...w.random.several(0, 1, () => [BOOL]), [type]),
    );
  },
  (w, type) => {
    const [inner, name, other] = [w.type(1), w.fresh('m'), w.fresh('e')];
    const arm = bound(w, name, inner, () => w.of(type));
    if (w.random.chance(0.5)) return w.call('match', w.typed(optional(inner)), name, arm, [type]);
    return w.call(
      'match',
      w.typed(response(inner)),
      name,
      arm,
      other,
      bound(w, other, UINT, () => w.of(type)),
    );
  },
  (w, type) => {
    const over = anySequence(w);
    return w.call('fold', callback(w, [elementOf(over), type], type), [over], [type]);
  },
];

const INTEGER = [
  (w, type) =>
    w.call(
      w.random.pick(['+', '+', '-', '*', '/', 'bit-and', 'bit-or', 'bit-xor']),
      ...w.random.several(1, 3, () => [type]),
    ),
  (w, type) => w.call(w.random.pick(['+', 'mod', 'pow', 'xor']), [type], [type]),
  (w, type) => w.call(w.random.pick(['sqrti', 'log2', 'bit-not']), [type]),
  (w, type) => w.call(w.random.pick(['bit-shift-left', 'bit-shift-right']), [type], [UINT]),
  (w, type) => w.call(`buff-to-${typeSource(type)}-${w.random.pick(['le', 'be'])}`, [buffer(16)]),
  (w, type) => w.call(`to-${typeSource(type)}`, [type === INT ? UINT : INT]),
  (w, type) => w.call('fold', w.random.pick(['+', '*', '-']), [list(4, type)], [type]),
];

const SEQUENCE = [
  (w, type) =>
    w.call(
      'concat',
      [resized(type, lengthOf(type) >> 1)],
      [resized(type, (lengthOf(type) + 1) >> 1)],
      ...w.random.several(0, w.version >= 6 ? 1 : 0, () => [resized(type, 0)]),
    ),
  (w, type) => w.call('filter', callback(w, [elementOf(type)], BOOL), [type]),
  (w, type) =>
    w.call(
      'default-to',
      [type],
      w.call('as-max-len?', [resized(type, lengthOf(type) + 1)], `u${lengthOf(type)}`),
    ),
  (w, type) => w.call('default-to', [type], w.call('slice?', [type], small(w), small(w))),
  (w, type) =>
    w.call('default-to', [type], w.call('replace-at?', [type], small(w), [elementOf(type)])),
];

const writing = (write) => (w) =>
  w.need(w.mayWrite) && write(w, w.need(w.random.pick(w.variables)), w.need(w.random.pick(w.maps)));

export const SPECIFIC = {
  [INT]: INTEGER,
  [UINT]: [
    ...INTEGER,
    (w) => w.call('len', [anySequence(w)]),
    (w) =>
      w.call(
        ...w.random.pick([
          ['ft-get-supply', 'gold'],
          ['ft-get-balance', 'gold', owner(w)],
          ['stx-get-balance', owner(w)],
        ]),
      ),
    (w) => w.call('unwrap-panic', otherContract(w)),
    (w) =>
      w.need(w.world.blockIds) &&
      keyword(w, [
        ['block-height', 1, 2],
        ['burn-block-height', 1],
        ['stx-liquid-supply', 1],
        ['chain-id', 2],
        ['stacks-block-height', 3],
        ['tenure-height', 3],
        ['stacks-block-time', 4],
      ]),
  ],
  [BOOL]: [
    printed,
    printed,
    (w) => w.call(w.random.pick(['and', 'or']), ...w.random.several(1, 3, () => [BOOL])),
    (w) => w.call('not', [BOOL]),
    (w) => w.call('asserts!', [BOOL], [w.need(w.returns)]),
    (w) => w.call(w.random.pick(['is-some', 'is-none']), [optional(w.type(1))]),
    (w) =>
      w.call(
        w.random.pick(['is-ok', 'is-err']),
        w.random.pick([moveAssets, otherContract, () => [response(UINT)]])(w),
      ),
    (w) => w.call('is-standard', [PRINCIPAL]),
    (w) =>
      keyword(w, [
        ['is-in-regtest', 1],
        ['is-in-mainnet', 2],
      ]),
    (w) =>
      w.call(
        ...w.random.pick([
          () => ['secp256k1-verify', ...ecdsa(w, 'k1')],
          () => ['secp256r1-verify', ...ecdsa(w, 'r1')],
          () => ['ed25519-verify', ...eddsa(w.random)],
          () => ['verify-merkle-proof', ...merkleProof(w.random)],
        ])(),
      ),
    (w) => {
      const type = w.type();
      return w.call('is-eq', ...w.random.several(1, 3, () => [type]));
    },
    (w) => {
      const type =
        w.version > 1 && w.random.chance(0.4)
          ? sequence(w.random.pick(['buffer', 'string-ascii', 'string-utf8']), 4)
          : integer(w);
      return w.call(w.random.pick(['<', '>', '<=', '>=']), [type], [type]);
    },
    writing((w, variable) => w.call('var-set', variable.name, [variable.type])),
    writing((w, _, map) =>
      w.call(w.random.pick(['map-set', 'map-insert']), map.name, [map.key], [map.type]),
    ),
    writing((w, _, map) => w.call('map-delete', map.name, [map.key])),
  ],
  [PRINCIPAL]: [
    (w) =>
      keyword(w, [
        ['tx-sender', 1],
        ['contract-caller', 1],
        ['current-contract', 4],
      ]),
    (w) => w.call('contract-of', w.need(w.local(TRAIT))),
  ],
  buffer: SEQUENCE,
  'string-ascii': SEQUENCE,
  'string-utf8': SEQUENCE,
  list: [
    ...SEQUENCE,
    (w, type) => w.call('list', ...w.random.several(0, lengthOf(type), () => [type.list.type])),
    (w, type) => w.call('append', [resized(type, w.need(lengthOf(type)) - 1)], [type.list.type]),
    (w, type) => {
      const sources = w.random.several(1, 3, () => resized(anySequence(w), lengthOf(type)));
      return w.call(
        'map',
        callback(w, sources.map(elementOf), type.list.type),
        ...sources.map((each) => [each]),
      );
    },
  ],
  optional: [
    (w, type) => w.call('some', [type.optional]),
    (w, type) =>
      w.call(w.random.pick(['element-at', 'element-at?']), [list(3, type.optional)], small(w)),
    (w, type) =>
      w.call(
        'element-at',
        [resized(w.need(lengthOf(type.optional) && !type.optional.list && type.optional), 6)],
        small(w),
      ),
    (w, type) => w.call('get', 'a', w.typed(optional(tuple({ a: type.optional })))),
    (w, type) =>
      w.call('from-consensus-buff?', typeSource(type.optional), w.encoded(type.optional)),
  ],
  response: [
    (w, type) => w.call('ok', [type.response.ok]),
    (w, type) => w.call('ok', [type.response.ok]),
    (w, type) => w.call('err', [type.response.error]),
    (w, type) => w.need(type.response.error === UINT) && guarded(w, type.response.ok),
    (w, type) => w.need(same(type, response(BOOL))) && moveAssets(w),
    (w, type) => w.need(same(type, response(UINT))) && otherContract(w),
  ],
  tuple: [
    (w, type) =>
      `{ ${type.tuple.map((field) => `${field.name}: ${w.of(field.type)}`).join(w.random.chance(0.1) ? ', ;; note\n' : ', ')} }`,
    (w, type) =>
      w.call('tuple', ...type.tuple.map((field) => `(${field.name} ${w.of(field.type)})`)),
    (w, type) =>
      w.call(
        'merge',
        [{ tuple: type.tuple.slice(w.random.below(2) % type.tuple.length) }],
        [{ tuple: type.tuple.slice(0, 1) }],
      ),
  ],
};
