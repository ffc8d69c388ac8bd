import { Cl } from '@stacks/transactions';
import { expect, test } from 'vitest';
import { embedded } from '../engine/index.js';
import { getFtBalance, getStxBalance, SimulationBuilder } from '../index.js';

const deployer = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM';
const alice = 'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5';
const bob = 'ST2CY5V39NHDPWSXMW9QDT3HC3GD6Q6XX4CFRK9AG';
const [oracle, lender] = [`${deployer}.oracle`, `${deployer}.lender`];
const cents = `${lender}::cent`;
const STX = 1_000_000n;

// A price needs its publisher's signature, which a simulation cannot make.
const oracleSource = `
(define-constant publisher 0x02${'5a'.repeat(32)})
(define-data-var cents-per-stx uint u0)

(define-public (publish (price uint) (signature (buff 65)))
  (begin
    (asserts! (secp256k1-verify (sha256 price) signature publisher) (err u200))
    (ok (var-set cents-per-stx price))))

(define-read-only (get-price) (var-get cents-per-stx))
`;

const trustingOracleSource = oracleSource.replace(/\(secp256k1-verify .* publisher\)/, 'true');

const lenderSource = `
(define-fungible-token cent)
(define-map loans principal { collateral: uint, debt: uint })
(define-constant err-too-much (err u100))
(define-constant err-has-loan (err u101))
(define-constant err-no-loan (err u102))
(define-constant err-healthy (err u103))

(define-private (percent-of-worth (percent uint) (collateral uint))
  (/ (* percent collateral (contract-call? .oracle get-price)) u100 u1000000))

(define-public (borrow (collateral uint) (debt uint))
  (begin
    (asserts! (<= debt (percent-of-worth u50 collateral)) err-too-much)
    (asserts! (map-insert loans tx-sender { collateral: collateral, debt: debt }) err-has-loan)
    (try! (stx-transfer? collateral tx-sender current-contract))
    (try! (ft-mint? cent debt tx-sender))
    (ok debt)))

;; Whoever pays off a loan that is above 80% of its collateral takes the collateral.
(define-public (liquidate (borrower principal))
  (let (
      (buyer tx-sender)
      (loan (unwrap! (map-get? loans borrower) err-no-loan))
      (collateral (get collateral loan)))
    (asserts! (> (get debt loan) (percent-of-worth u80 collateral)) err-healthy)
    (map-delete loans borrower)
    (try! (ft-burn? cent (get debt loan) buyer))
    (try! (as-contract? ((with-stx collateral)) (try! (stx-transfer? collateral tx-sender buyer))))
    (ok collateral)))
`;

const call = (sender, contract_id, function_name, ...function_args) => ({
  sender,
  contract_id,
  function_name,
  function_args,
});
const publish = (price) =>
  call(bob, oracle, 'publish', Cl.uint(price), Cl.buffer(new Uint8Array(65)));
const borrow = (debt) => call(alice, lender, 'borrow', Cl.uint(100n * STX), Cl.uint(debt));
const liquidate = call(bob, lender, 'liquidate', Cl.principal(alice));

const deployed = () =>
  SimulationBuilder.new({ backend: embedded({ accounts: { [alice]: 150n * STX } }) })
    .withSender(deployer)
    .addContractDeploy({ contract_name: 'oracle', source_code: oracleSource })
    .addContractDeploy({ contract_name: 'lender', source_code: lenderSource });

const pricedAtTwoDollars = (builder) =>
  builder
    .addSetContractCode({ contract_id: oracle, source_code: trustingOracleSource })
    .addContractCall(publish(200));

const lastTexts = (steps, count) => steps.slice(-count).map((step) => step.text);

test('the real oracle takes no made-up price, so nothing can be borrowed', async () => {
  const { steps } = await deployed()
    .addContractCall(publish(200))
    .addContractCall(borrow(1))
    .simulate();

  expect(lastTexts(steps, 2)).toEqual(['(err u200)', '(err u100)']);
});

test('with the oracle replaced, 100 STX at $2 borrows $100 and no more', async () => {
  const { id, steps } = await deployed()
    .pipe(pricedAtTwoDollars)
    .addContractCall(borrow(10_001))
    .addContractCall(borrow(10_000))
    .simulate();

  expect(lastTexts(steps, 3)).toEqual(['(ok true)', '(err u100)', '(ok u10000)']);
  expect(await getFtBalance(id, cents, alice)).toBe(10_000n);
  expect(await getStxBalance(id, alice)).toBe(50n * STX);
});

test('the loan is safe at $1.25, and is liquidated at $1.24', async () => {
  const { id, steps } = await deployed()
    .pipe(pricedAtTwoDollars)
    .addContractCall(borrow(10_000))
    .addEvalCode(lender, `(ft-mint? cent u10000 '${bob})`)
    .addContractCall(publish(125))
    .addContractCall(liquidate)
    .addContractCall(publish(124))
    .addContractCall(liquidate)
    .simulate();

  expect(lastTexts(steps, 3)).toEqual(['(err u103)', '(ok true)', '(ok u100000000)']);
  expect(await getStxBalance(id, bob)).toBe(100n * STX);
  expect(await getFtBalance(id, cents, bob)).toBe(0n);
});

test('putting the real oracle back keeps the price', async () => {
  const { steps } = await deployed()
    .pipe(pricedAtTwoDollars)
    .addSetContractCode({ contract_id: oracle, source_code: oracleSource })
    .addContractCall(publish(1))
    .addVarRead(oracle, 'cents-per-stx')
    .simulate();

  expect(lastTexts(steps, 2)).toEqual(['(err u200)', 'u200']);
});
