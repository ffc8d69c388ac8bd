import { readFileSync, writeFileSync } from 'node:fs';
import { Cl } from '@stacks/transactions';
import { embedded } from '../../src/engine/index.js';
import { ACCOUNTS, Scenario } from '../conformance/scenario.js';
import { MAINNET_MULTISIG } from './fixtures.js';
import { FakeNode, metadataOf } from './node.js';

// A small exchange on a chain with some history, for tests that fork one.

const [ALICE, BOB] = ACCOUNTS.testnet;
const RECORDING = new URL('../conformance/vectors/exchange-metadata.json', import.meta.url);

const token = `
(impl-trait .token-trait.token)
(define-fungible-token coin u340282366920938463463374607431768211455)
(define-data-var paused bool false)
(define-public (transfer (amount uint) (from principal) (to principal))
  (begin (asserts! (not (var-get paused)) (err u9)) (ft-transfer? coin amount from to)))
(try! (ft-mint? coin u1000000 '${BOB}))
(try! (ft-mint? coin u1000000 .pool))`;

const CONTRACTS = {
  'token-trait':
    '(define-trait token ((transfer (uint principal principal) (response bool uint))))',
  gold: token,
  silver: token,
  fees: `(define-data-var rate uint u3)
(define-read-only (after-fee (amount uint)) (- amount (/ (* amount (var-get rate)) u1000)))`,
  pool: `(use-trait token .token-trait.token)
(define-constant ERR-SLIPPAGE (err u600))
(define-constant BORN stacks-block-height)
(define-constant ODD { big: u340282366920938463463374607431768211455, low: -170141183460469231731687303715884105728,
  text: u"caf\\u{e9} \\"UInt\\":5", bytes: (list 0x01 0x0203), who: (some .fees), no: (if true none (some 1)) })
(define-data-var swaps uint u0)
(define-map volume principal uint)
(define-public (swap (in <token>) (out <token>) (amount uint) (least uint))
  (let ((trader tx-sender) (paid (contract-call? .fees after-fee amount)))
    (asserts! (>= paid least) ERR-SLIPPAGE)
    (try! (contract-call? in transfer amount trader (as-contract tx-sender)))
    (try! (as-contract (contract-call? out transfer paid tx-sender trader)))
    (var-set swaps (+ (var-get swaps) u1))
    (map-set volume trader (+ amount (default-to u0 (map-get? volume trader))))
    (ok paid)))`,
  old: '(define-read-only (tenure-id (height uint)) (get-block-info? id-header-hash height))',
};

export const POOL = `${ALICE}.pool`;
export const swapArgs = (amount, least = 0) => [
  Cl.principal(`${ALICE}.gold`),
  Cl.principal(`${ALICE}.silver`),
  Cl.uint(amount),
  Cl.uint(least),
];

/** The contracts are in block 3, and Bob swaps 1,000 in block 7. The tip is 66, in tenure 23. */
export function exchangeScenario() {
  const scenario = new Scenario('3.3');
  scenario.advance(1, 2);
  for (const [name, source] of Object.entries(CONTRACTS))
    scenario.deploy(ALICE, name, source, name === 'old' ? 2 : 3);
  scenario.advance(2, 2);
  scenario.call(BOB, POOL, 'swap', swapArgs(1000));
  scenario.advance(20, 3);
  return scenario;
}

/** A token with the name and the functions of sBTC, at its mainnet address. */
function standInSbtcScenario() {
  const scenario = new Scenario('4.0', 'mainnet');
  const source = `(define-fungible-token sbtc-token)
(define-public (transfer (amount uint) (from principal) (to principal) (memo (optional (buff 34))))
  (ft-transfer? sbtc-token amount from to))
(define-read-only (get-balance-available (who principal)) (ok (ft-get-balance sbtc-token who)))`;
  scenario.deploy(MAINNET_MULTISIG, 'sbtc-token', source, 3);
  scenario.advance(1, 1);
  return scenario;
}

export async function recordExchange(reference) {
  const metadata = {
    ...(await metadataOf(exchangeScenario(), reference)),
    ...(await metadataOf(standInSbtcScenario(), reference)),
  };
  writeFileSync(RECORDING, `${JSON.stringify(metadata, null, 2)}\n`);
}

export function exchangeNode(scenario = exchangeScenario()) {
  return new FakeNode(scenario, JSON.parse(readFileSync(RECORDING, 'utf8')));
}

export const standInSbtcNode = () => exchangeNode(standInSbtcScenario());

export const forkOf = (node, options = {}) =>
  embedded({ fork: 'http://127.0.0.1:1', fetch: node.fetch, cache: false, ...options });
