import { Cl, makeUnsignedContractDeploy, Pc } from '@stacks/transactions';
import { c32address, c32addressDecode } from 'c32check';
import { callPayload, deployPayload, transferPayload } from '../../../src/builder/payloads.js';
import { setSender } from '../../../src/builder/transactions.js';
import { unsignedTransaction } from '../../../src/builder/unsigned.js';
import * as keys from '../../../src/vm/runtime/keys.js';
import { parsePrincipal } from '../../../src/vm/values/principal.js';
import { ACCOUNTS, OPENING_BALANCE, Scenario } from '../scenario.js';

const [ALICE, BOB, CAROL] = ACCOUNTS.testnet;
const MULTISIG = c32address(21, c32addressDecode(ALICE)[1]);
const PENNILESS = c32address(26, '11'.repeat(20));
export const BANK = `${ALICE}.bank`;

const BANK_SOURCE = `
(define-fungible-token gold)
(define-non-fungible-token art { id: uint, Set: bool })
(define-data-var minted uint u0)
(define-map notes uint bool)
(define-private (self) (as-contract tx-sender))
(define-private (move (what uint) (to principal))
  (let ((art-id { id: u1, Set: true }))
    (if (is-eq what u0) (stx-transfer? u10 tx-sender to)
    (if (is-eq what u1) (ft-transfer? gold u10 tx-sender to)
    (if (is-eq what u2) (begin (is-ok (nft-mint? art art-id tx-sender)) (nft-burn? art art-id tx-sender))
    (if (is-eq what u3) (begin (try! (stx-burn? u4 tx-sender)) (stx-transfer? u6 tx-sender to))
    (if (is-eq what u4) (ft-burn? gold u10 tx-sender) (ok true))))))))
(define-public (spend (what uint)) (begin (var-set minted (+ u1 (var-get minted))) (move what '${CAROL})))
(define-public (pay-out (what uint)) (as-contract (move what '${CAROL})))
(define-public (refuse) (begin (try! (spend u0)) (if true (err u7) (ok true))))
(define-public (crash) (begin (try! (spend u0)) (ok (/ u1 u0))))
(define-public (note (id { id: uint, Set: bool })) (ok (map-set notes (get id id) (is-some (print tx-sponsor?)))))
(try! (stx-transfer? u100000 tx-sender (self)))
(try! (ft-mint? gold u100000 (self)))
(try! (ft-mint? gold u100000 '${BOB}))`;

export function withBank(epoch) {
  const scenario = new Scenario(epoch, 'testnet', [ALICE, BOB, CAROL, MULTISIG]);
  scenario.deploy(ALICE, 'bank', BANK_SOURCE, 2);
  return scenario;
}

function inspectAccounts(scenario) {
  const bank = parsePrincipal(BANK);
  for (const account of [ALICE, BOB, CAROL, MULTISIG, PENNILESS, BANK].map(parsePrincipal)) {
    for (const key of [
      keys.nonceKey(account),
      keys.balanceKey(account),
      keys.tokenBalanceKey(bank, 'gold', account),
    ])
      scenario.inspect(key);
  }
  const stored = [
    keys.variableKey(bank, 'minted'),
    keys.supplyKey(bank, 'gold'),
    keys.entryKey(bank, 'notes', Cl.serialize(Cl.uint(1))),
  ];
  for (const key of [...stored, keys.LIQUID_SUPPLY_KEY]) scenario.inspect(key);
  return scenario;
}

const ART = Cl.tuple({ id: Cl.uint(1), Set: Cl.bool(true) });

function feesAndNonces(epoch) {
  const scenario = withBank(epoch);
  const payloads = [
    transferPayload(CAROL, 5, 'memo'),
    transferPayload(BANK, 5),
    transferPayload(BOB, 5),
    transferPayload(CAROL, 0),
    transferPayload(CAROL, OPENING_BALANCE),
    ...['refuse', 'crash', 'self', 'absent', 'spend'].map((name) => callPayload(BANK, name)),
    callPayload(BANK, 'note', [ART]),
    callPayload(`${ALICE}.absent`, 'spend'),
    deployPayload('once', '(print tx-sponsor?)', 2),
    deployPayload('broken', '(+ 1 u1)', 2),
    deployPayload('crashing', '(define-data-var a uint (/ u1 u0))', 2),
    deployPayload('newest', '(ok 1)', 6),
  ];
  const envelopes = [
    { sender: BOB, fee: 300 },
    { sender: MULTISIG, fee: 7 },
    { sender: PENNILESS },
    { sender: PENNILESS, fee: 1 },
    { sender: PENNILESS, sponsor: MULTISIG, fee: 11 },
    { sender: BOB, sponsor: PENNILESS, fee: 11 },
    { sender: BOB, sponsor: BOB, fee: 13 },
    { sender: BOB, nonces: [0n] },
    { sender: BOB, nonces: [999n] },
    { sender: CAROL, sponsor: ALICE, nonces: [0n, 0n] },
  ];
  for (const envelope of envelopes)
    for (const payload of payloads) scenario.send(payload, envelope);
  // The fee is taken before the payload runs.
  scenario.send(transferPayload(BOB, OPENING_BALANCE - 100_000n), { sender: ALICE, fee: 1 });
  scenario.send(transferPayload(BOB, OPENING_BALANCE - 100_001n), { sender: ALICE, fee: 1 });
  return inspectAccounts(scenario);
}

function conditionsOn(address) {
  const amounts = ['eq', 'gt', 'gte', 'lt', 'lte'].flatMap((condition) =>
    [9, 10, 11].map((amount) => ({ address, condition, amount })),
  );
  const nft = (condition, assetId) => ({
    type: 'nft-postcondition',
    address,
    condition,
    asset: `${BANK}::art`,
    assetId,
  });
  const pox = (condition) => ({ type: 'pox-postcondition', address, condition });
  return [
    ...amounts.flatMap((each) =>
      [0, 3].map((what) => [what, { type: 'stx-postcondition', ...each }]),
    ),
    ...amounts.map((each) => [
      each.amount === 10 && each.condition === 'eq' ? 4 : 1,
      { type: 'ft-postcondition', asset: `${BANK}::gold`, ...each },
    ]),
    ...['sent', 'not-sent', 'maybe-sent'].flatMap((condition) => [
      [2, nft(condition, ART)],
      [2, nft(condition, Cl.uint(1))],
      [5, nft(condition, ART)],
    ]),
    ...['eq', 'gt', 'lte'].flatMap((condition) =>
      [0, 1].map((amount) => [5, { type: 'staking-postcondition', address, condition, amount }]),
    ),
    ...['will-perform', 'may-perform', 'will-not-perform'].map((condition) => [5, pox(condition)]),
    [1, Pc.principal(BOB).willSendEq(0).ustx()],
    [0, Pc.principal(BOB).willSendEq(0).ft(BANK, 'silver')],
    ...[0, 1, 2, 3, 4, 5].map((what) => [what]),
  ];
}

function postConditions(epoch, mode) {
  const scenario = withBank(epoch);
  for (const [name, address] of [
    ['spend', BOB],
    ['pay-out', BANK],
  ]) {
    for (const [what, ...postConditions] of conditionsOn(address)) {
      scenario.call(BOB, BANK, name, [Cl.uint(what)], { mode, postConditions, fee: 3 });
    }
  }
  for (const [index, amount] of [10, 11].entries()) {
    const envelope = { mode, fee: 3, postConditions: [Pc.origin().willSendEq(amount).ustx()] };
    for (const name of ['refuse', 'crash']) scenario.call(BOB, BANK, name, [], envelope);
    scenario.call(BOB, BANK, 'spend', [Cl.uint(0)], { ...envelope, sponsor: CAROL });
    scenario.deploy(
      BOB,
      `payer-${index}`,
      '(define-read-only (f) 1) (stx-burn? u10 tx-sender)',
      2,
      envelope,
    );
    scenario.call(BOB, `${BOB}.payer-${index}`, 'f');
    scenario.send(transferPayload(CAROL, 10), { sender: BOB, ...envelope });
  }
  scenario.send(transferPayload(CAROL, 10), { sender: BOB, mode });
  return inspectAccounts(scenario);
}

async function wireForms(epoch) {
  const scenario = withBank(epoch);
  const edited = (payload, edit) => {
    const hex = unsignedTransaction(payload, { sender: BOB, fee: 0 }).withNonces([
      scenario.nonceOf(BOB),
    ]);
    scenario.transaction(edit(hex));
  };
  const withByte = (at, byte) => (hex) => hex.slice(0, at * 2) + byte + hex.slice(at * 2 + 2);
  // The version, the chain id, the authorisation, the hash mode, the key encoding, the two modes and the payload type.
  for (const at of [0, 4, 5, 6, 43, 109, 110, 115]) {
    for (const byte of ['00', '01', '02', '03', '04', '09', '81'])
      edited(callPayload(BANK, 'note', [ART]), withByte(at, byte));
  }
  edited(transferPayload(CAROL, 1), (hex) => `${hex}00`);
  edited(transferPayload(CAROL, 1), (hex) => hex.slice(0, -2));
  for (const depth of [14, 15, 16, 17]) {
    edited(
      callPayload(BANK, 'spend', [Cl.none()]),
      (hex) => `${hex.slice(0, -2)}${'0a'.repeat(depth)}09`,
    );
  }
  for (const byte of ['0d', '09', '7f', '00', 'c3'])
    edited(deployPayload(`text-${byte}`, '1 ', 2), (hex) => hex.slice(0, -2) + byte);
  const unversioned = await makeUnsignedContractDeploy({
    contractName: 'unversioned',
    codeBody: 'stacks-block-height',
    network: 'testnet',
    publicKey: '',
    fee: 0,
    nonce: 0,
  });
  unversioned.payload.payloadType = 1;
  scenario.transaction(setSender(unversioned, CAROL).serialize());
  return scenario;
}

export const TRANSACTION_RULES = Object.fromEntries(
  ['3.3', '3.4', '4.0'].flatMap((epoch) => [
    [`fees, nonces and sponsors in ${epoch}`, () => feesAndNonces(epoch)],
    [`wire forms in ${epoch}`, () => wireForms(epoch)],
    ...['allow', 'deny', 'originator'].map((mode) => [
      `post-conditions in ${mode} mode in ${epoch}`,
      () => postConditions(epoch, mode),
    ]),
  ]),
);
