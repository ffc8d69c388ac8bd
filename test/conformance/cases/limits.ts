import { EPOCHS } from '../../../src/vm/epochs.js';
import { ACCOUNTS, Scenario } from '../scenario.js';

const [SENDER] = ACCOUNTS.testnet;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join(' ');
const nested = (count, open, core, close = ')') => open.repeat(count) + core + close.repeat(count);
const around = (middle, spread = 1) =>
  Array.from({ length: 2 * spread + 1 }, (_, index) => middle - spread + index);
const entry = (body) => `(define-public (run) (ok ${body}))`;
/** Defines b0, of one byte, and each next buffer as twice as long. */
const doubling = (last) =>
  `(define-constant b0 0x01) ${times(last, (index) => `(define-constant b${index + 1} (concat b${index} b${index}))`)}`;
const repeated = (count, body) =>
  `(define-private (step (x (buff 1)) (n uint)) (begin ${body} (+ n u1))) ${entry(`(fold step 0x${'00'.repeat(count)} u0)`)}`;

/** Contracts on both sides of each limit. Each is deployed, and its `run` is called. */
const LIMITS = {
  'call depth': ({ maxCallDepth: limit }) => [
    ...around(limit - 2, 2).map(
      (count) =>
        `(define-private (f0) 1) ${times(count, (n) => `(define-private (f${n + 1}) (f${n}))`)} ${entry(`(f${count})`)}`,
    ),
    ...around(limit - 2, 2).map((count) => entry(nested(count, '(+ 1 ', '1'))),
    ...around(limit - 4, 2).map(
      (count) =>
        `(define-private (f (x int)) (- x)) ${entry(nested(count, '(begin ', '(map f (list 1))'))}`,
    ),
    ...around(limit - 5, 2).map((count) =>
      entry(nested(count, '(begin ', '(contract-call? .c-0 run)')),
    ),
    ...around(limit).map((count) => nested(count, '(not ', 'true')),
  ],
  'source nesting': ({ maxCallDepth: limit }) => [
    ...around(limit + 5, 2).map((count) => nested(count, '(', '')),
    ...around(Math.floor((limit + 5) / 2), 2).map((count) => nested(count, '{ a: ', '1', ' }')),
    ...around(limit + 4, 2).map((count) => nested(count, '(begin ', '{ a: 1 }')),
    ...around(161).map((count) => `(map ${times(count, () => 'map')} + (list 1))`),
  ],
  'type depth': () =>
    around(31).flatMap((count) => [
      entry(nested(count, '(some ', '1')),
      `(define-map m int ${nested(count, '(optional ', 'int')}) ${entry('(is-some (map-get? m 1))')}`,
      entry(
        `(is-some (from-consensus-buff? ${nested(count, '(optional ', 'int')} 0x${'0a'.repeat(count - 1)}09))`,
      ),
      `(define-private (f (x ${nested(count, '(list 1 ', 'int')})) (list x)) ${entry('(len (f (list)))')}`,
    ]),
  'value size': () => [
    ...[1048570, 1048571, 1048572, 1048576, 1048577].flatMap((size) => [
      `(define-data-var v (buff ${size}) 0x) ${entry('(len (var-get v))')}`,
      `(define-data-var v (optional (buff ${size})) none)`,
      `(define-private (f (x (buff ${size}))) (to-consensus-buff? x))`,
      `(define-private (f (x (buff 1))) (as-max-len? x u${size}))`,
    ]),
    ...around(65535).map((count) => `(define-map m (list ${count} int) int)`),
    ...around(262144).map((count) => `(define-map m (string-utf8 ${count}) int)`),
    ...around(524284).map((count) => `(define-private (f (x (buff ${count}))) (to-ascii? x))`),
    ...[19, 20, 21].map((last) => `${doubling(last)} ${entry(`(len b${last})`)}`),
    ...[
      '(len (get a (merge { a: b19 } { b: b19 })))',
      '(begin (merge { a: b19 } { b: b19 }) 1)',
      '(len (list b19 b19))',
      '{ a: b19, b: b19 }',
    ].map((body) => `${doubling(19)} ${entry(body)}`),
    '(define-private (f (a (list 60000 int)) (b (list 1 (buff 99)))) (if true { x: a, y: 0x } { x: (list), y: (unwrap-panic (as-max-len? 0x u999999)) }))',
    '(define-private (f (a (list 60000 (buff 1))) (b (list 1 (buff 99)))) (concat a b))',
    '(define-private (f (a (list 60000 (buff 1))) (b (list 1 (buff 99)))) (list a b))',
  ],
  memory: () => [
    ...around(187, 2).map(
      (count) => `${doubling(19)} ${entry(`(let (${times(count, (n) => `(v${n} b19)`)}) 1)`)}`,
    ),
    ...around(187, 2).map(
      (count) => `${doubling(19)} ${entry(`(begin ${times(count, () => 'b19')} 1)`)}`,
    ),
    ...around(188).map(
      (count) => `${doubling(19)} ${times(count, (n) => `(define-constant c${n} b19)`)}`,
    ),
    `${doubling(19)} ${repeated(100, '(print b19)')}`,
    ...['restrict-assets? tx-sender', 'as-contract?'].map(
      (form) =>
        `${doubling(19)} ${entry(`(begin ${times(180, () => 'b19')} (${form} (${times(12, () => '(with-nft .a "b" (list b19))')}) 1))`)}`,
    ),
  ],
  'counts of parts': () =>
    around(256).flatMap((count) => [
      `(define-private (f ${times(count, (n) => `(p${n} int)`)}) 1)`,
      `(define-trait t (${times(count, (n) => `(m${n} () (response int int))`)}))`,
      `(define-trait t ((m (${times(count, () => 'int')}) (response int int))))`,
      entry(`(restrict-assets? tx-sender (${times(count - 128, () => '(with-stx u1)')}) 1)`),
      entry(`(as-contract? ((with-nft .a "b" (list ${times(count - 128, () => '1')}))) 1)`),
      `(define-constant ${'n'.repeat(count - 128)} '${SENDER}.${'c'.repeat(count - 216)})`,
    ]),
  'block limit': ({ blockLimit }) => [
    ...around(blockLimit.readCount - 3).map(
      (count) => `(define-data-var v int 1) ${repeated(count, '(var-get v)')}`,
    ),
    ...around(7500).map(
      (count) =>
        `(define-fungible-token t) ${repeated(count, '(is-ok (ft-mint? t u1 tx-sender))')}`,
    ),
    ...around(28).map(
      (count) =>
        `${doubling(19)} (define-data-var v (buff 524288) 0x) ${repeated(count, '(var-set v b19)')}`,
    ),
    ...[4700, 4800].map((count) => `${doubling(19)} ${repeated(count, '(len b19)')}`),
  ],
};

/** Deploys each source as `c-N`, and calls its `run` if it has one. */
export function deployAndRun(epoch, sources, version = EPOCHS[epoch].newestClarity) {
  const scenario = new Scenario(epoch);
  sources.forEach((source, index) => {
    const { abi } = scenario.deploy(SENDER, `c-${index}`, source, version);
    if (abi?.functions.some(({ name }) => name === 'run'))
      scenario.call(SENDER, `${SENDER}.c-${index}`, 'run');
  });
  return scenario;
}

export const LIMIT_CASES = Object.fromEntries(
  Object.entries(LIMITS).flatMap(([name, sources]) =>
    ['3.2', '3.3', '3.4', '4.0'].map((epoch) => [
      `${name} in ${epoch}`,
      () => deployAndRun(epoch, sources(EPOCHS[epoch])),
    ]),
  ),
);
