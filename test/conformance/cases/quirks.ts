import { Cl } from '@stacks/transactions';
import { EPOCHS } from '../../../src/vm/epochs.js';
import { ACCOUNTS, Scenario } from '../scenario.js';
import { deployAndRun } from './limits.js';

const MAX_UINT = `u${2n ** 128n - 1n}`;
const MIN_INT = `${-(2n ** 127n)}`;
const OTHER = "'ST2CY5V39NHDPWSXMW9QDT3HC3GD6Q6XX4CFRK9AG";
const run = (body, before = '') => `${before} (define-public (run) (ok ${body}))`;
const TRAIT = '(use-trait t .c-0.t)';

/** Corners that random programs seldom reach. The first three are what the others call. */
const SOURCES = [
  '(define-trait t ((f (uint) (response uint uint)))) (define-trait wide ((f (uint) (response uint uint)) (g () (response bool bool))))',
  '(define-public (f (n uint)) (ok n)) (define-read-only (g) (ok true))',
  `${TRAIT} (define-public (pass (x <t>)) (ok x)) (define-public (call (x <t>)) (contract-call? x f u1)) (define-read-only (id (x { a: int })) x)`,

  // Traits
  run('(go .c-1)', `${TRAIT} (define-private (go (x <t>)) (let ((y x)) (contract-call? y f u1)))`),
  run('(go .c-1)', `${TRAIT} (define-private (go (x <t>)) (let ((x 1)) (contract-of x)))`),
  run('(go .c-1)', `${TRAIT} (define-private (go (x <t>)) (is-eq x x))`),
  run('(go .c-1)', `${TRAIT} (define-private (go (x <t>)) (to-ascii? x))`),
  run('(go .c-1)', `${TRAIT} (define-private (go (x <t>)) (to-consensus-buff? x))`),
  run(
    '(go .c-1)',
    '(use-trait w .c-0.wide) (define-private (go (x <w>)) (contract-call? .c-2 call x))',
  ),
  run(
    '(go .c-1)',
    `${TRAIT} (use-trait w .c-0.wide) (define-private (in (x <w>)) 1) (define-private (go (x <t>)) (in x))`,
  ),
  run(
    '(go .c-1)',
    '(define-trait own ((f (uint) (response uint uint)))) (define-private (go (x <own>)) (contract-call? x f u2))',
  ),
  run('(go (list .c-1 .c-2))', `${TRAIT} (define-private (go (x (list 2 <t>))) (len x))`),
  run('(map go (list .c-1))', `${TRAIT} (define-private (go (x <t>)) 1)`),
  run('(match (contract-call? .c-2 pass .c-1) x (contract-of x) e tx-sender)', TRAIT),
  run('(contract-call? c f u1)', '(define-constant c .c-1)'),
  run('(contract-call? c f u1)', '(define-constant b .c-1) (define-constant c b)'),
  '(define-constant c .c-1) (contract-call? c f u1)',
  '(impl-trait .c-0.t) (define-read-only (f (n uint)) (err n))',
  '(impl-trait .c-0.wide) (impl-trait .c-0.absent)',
  '(use-trait again .c-2.t)',
  '(define-trait d ((f () (response int int)) (f (int) (response int int))))',
  '(define-constant t 1) (define-trait t ((f () (response int int))))',

  // Names that analysis lets through
  run('(f 1 2)', '(define-private (f (a int) (a int)) a)'),
  run('(f 1 2)', '(define-private (f (a int)) a)'),
  run('(f 1 (+ 1 u1))', '(define-private (f (a int)) a)'),
  run('(let ((len 1)) 2)'),
  run('(let ((g 1)) 2)', '(define-read-only (g) 1)'),
  run('(match (some 1) tx-sender 2 3)'),
  '(define-read-only (g) 1) (define-read-only (g) 2)',
  '(define-constant block-height 1)',
  '(define-private (stacks-block-height) 1)',
  '(define-private (f (map int)) 1)',
  run('(var-set v 1 2)', '(define-data-var v int 0)'),
  run('(get-block-info? time u0 u1)'),

  // Values that do not match their types
  run('(contract-call? .c-2 id (if false { a: 1 } { a: 2, b: 3 }))'),
  run('(f (if false { a: 1 } { a: 2, b: 3 }))', '(define-private (f (x { a: int })) x)'),
  run('(var-set v (if false { a: 1 } { a: 2, b: 3 }))', '(define-data-var v { a: int } { a: 0 })'),
  run('(append (list { a: 1 }) { a: 2, b: 3 })'),
  run('(concat (list { a: 1 }) (list { a: 2, b: 3 }))'),
  run('(is-eq { a: 1, b: 2 } { a: 1 })'),
  run('(default-to { a: 1 } (some { a: 2, b: 3 }))'),
  run('(print c)', '(define-constant c (filter not (list true true true)))'),
  run('(map + (list) (list 1 2))'),
  run('(map + (list 5 6) (filter no (list 1 2)))', '(define-private (no (x int)) false)'),
  run(
    '(map f (filter no (list 1)) (list 1 2))',
    '(define-private (no (x int)) false) (define-private (f (a int) (b int)) a)',
  ),
  run('(fold f (list) 1)', '(define-private (f (a int) (b int)) a)'),
  run(
    '(fold f (filter not (list true)) none)',
    '(define-private (f (a bool) (b (optional int))) (some 1))',
  ),
  run('(replace-at? "abc" u1 "")'),
  run('(replace-at? (list) u0 1)'),
  run('(slice? u"a\\u{1f600}c" u1 u2)'),
  run('(< u"\\u{ffff}" u"\\u{1f600}")'),

  // Serialised values
  ...[
    '0x',
    `0x0520${'00'.repeat(20)}`,
    `0x061a${'00'.repeat(20)}29${'61'.repeat(41)}`,
    `0x061a${'00'.repeat(20)}00`,
  ].map((bytes) => run(`(from-consensus-buff? principal ${bytes})`)),
  ...[
    '0x0c00000002016103016204',
    '0x0c00000002016103016104',
    '0x0c00000003016103016204016303',
    '0x0c00000000',
  ].flatMap((bytes) => [
    run(`(from-consensus-buff? { a: bool } ${bytes})`),
    run(`(from-consensus-buff? { a: bool, b: bool } ${bytes})`),
  ]),
  ...[
    '0x0d0000000100',
    '0x0d000000010c',
    '0x0d000000017f',
    '0x0e00000003efbbbf',
    '0x0e00000003eda080',
  ].map((bytes) =>
    run(
      `(from-consensus-buff? (string-${bytes.startsWith('0x0d') ? 'ascii' : 'utf8'} 1) ${bytes})`,
    ),
  ),
  run(`(principal-construct? 0x1a 0x${'00'.repeat(20)} "__transient")`),
  run(`(principal-construct? 0x1f 0x${'00'.repeat(20)})`),
  '(print (contract-hash? current-contract))',

  // Arithmetic
  ...[
    `(/ ${MIN_INT} -1)`,
    `(mod ${MIN_INT} -1)`,
    `(- ${MIN_INT})`,
    '(pow -2 127)',
    '(pow 2 127)',
    '(pow -1 4294967295)',
    '(pow -1 4294967296)',
    '(pow 0 -1)',
    `(sqrti ${MAX_UINT})`,
    '(- u1)',
  ].map((body) => run(body)),

  // Assets
  run(
    `(begin (try! (ft-mint? t ${MAX_UINT} tx-sender)) (try! (ft-transfer? t ${MAX_UINT} tx-sender ${OTHER})) (try! (ft-transfer? t u1 ${OTHER} tx-sender)) (try! (ft-burn? t u1 tx-sender)))`,
    '(define-fungible-token t)',
  ),
  run(
    `(begin (try! (trip)) (try! (trip)))`,
    `(define-fungible-token t) (define-public (trip) (begin (try! (ft-mint? t ${MAX_UINT} tx-sender)) (ft-burn? t ${MAX_UINT} tx-sender)))`,
  ),
  run('(ft-mint? t u1 tx-sender)', '(define-fungible-token t u0)'),
  ...['1', '(/ 1 0)', '(asserts! false (err u5))'].flatMap((last) => [
    run(
      `(restrict-assets? tx-sender ((with-stx u5)) (try! (stx-transfer? u3 tx-sender ${OTHER})) (try! (stx-burn? u3 tx-sender)) ${last})`,
    ),
    run(
      `(restrict-assets? tx-sender ((with-stx u9) (with-stx u1)) (try! (stx-burn? u3 tx-sender)) ${last})`,
    ),
    run(`(restrict-assets? tx-sender ((with-stx u9)) (try! (stx-burn? u3 tx-sender)) ${last})`),
  ]),
  ...[
    '(with-nft current-contract "n" (list 1)) (with-nft current-contract "n" (list 2))',
    '(with-nft current-contract "n" (list 1 2)) (with-nft current-contract "*" (list 2))',
  ].map((allowances) =>
    run(
      `(restrict-assets? tx-sender (${allowances}) (try! (nft-burn? n 1 tx-sender)) (try! (nft-burn? n 2 tx-sender)))`,
      '(define-non-fungible-token n int) (nft-mint? n 1 tx-sender) (nft-mint? n 2 tx-sender)',
    ),
  ),
  run('(g)', '(define-read-only (g) (print 1))'),
  '(asserts! false 1)',

  // Order of definitions, and odd source
  '(define-constant a { x: ;; why\n b }) (define-constant b 1)',
  '(define-constant a (let ((x ;; why\n b)) x)) (define-constant b 1)',
  '(define-private (f (x (tuple (g int)))) (get g x)) (define-private (g) (f { g: 1 }))',
  '(define-private (f) (g)) (define-private (g) (f))',
  ...[
    '',
    ';;',
    '; x',
    '(a',
    'a)',
    '{}',
    '{ a: 1, }',
    '{ a 1 }',
    '(+ 1(+ 1))',
    '0x0',
    '0xZ',
    '"\\q"',
    'u"\\u{d800}"',
    '"a\tb"',
    '-',
    '-a',
    '1a',
    'u',
    "'",
    "'S",
    '.',
    '.1',
    '<a',
    '<a>',
    '=',
    '(- -1)',
    '[1]',
    'u-1',
    '00001',
    "'XT1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM",
  ],
];

/** Before epoch 4.0 a tuple of the wrong shape can get into a function. Each call is made twice. */
function misshapenArguments(epoch) {
  const scenario = new Scenario(epoch);
  const [sender] = ACCOUNTS.testnet;
  const source = '(define-public (f (x { a: uint, b: { c: uint, d: bool } })) (ok (print x)))';
  scenario.deploy(sender, 'shapes', source, 3);
  const shapes = [
    '{ a: u1, b: { c: u2, d: true } }',
    '{ a: u1 }',
    '{ b: { c: u2 } }',
    '{ a: u1, b: { d: true } }',
    '{ a: 1, b: u2 }',
    '{ a: u1, z: u2 }',
  ];
  for (const shape of shapes.flatMap((each) => [each, each]))
    scenario.call(sender, `${sender}.shapes`, 'f', [Cl.parse(shape)]);
  return scenario;
}

const BY_VERSION = Object.fromEntries(
  Object.entries({
    '3.0': [1, 3],
    '3.3': [2, 4],
    '3.4': [1, 4, 5],
    '4.0': [1, 2, EPOCHS['4.0'].newestClarity],
  }).flatMap(([epoch, versions]) =>
    versions.map((version) => [
      `quirks of Clarity ${version} in ${epoch}`,
      () => deployAndRun(epoch, SOURCES, version),
    ]),
  ),
);

export const QUIRK_CASES = {
  ...BY_VERSION,
  ...Object.fromEntries(
    ['3.0', '3.4', '4.0'].map((epoch) => [
      `misshapen arguments in ${epoch}`,
      () => misshapenArguments(epoch),
    ]),
  ),
};
