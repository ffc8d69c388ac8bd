import { Cl, makeUnsignedContractCall, makeUnsignedSTXTokenTransfer } from '@stacks/transactions';
import { embedded } from '../../src/engine/index.js';
import { remote, setSender } from '../../src/index.js';
import { previewTransaction } from '../../src/wallet/index.js';
import { fakeFetch } from './fake-fetch.js';
import { ALICE, BOB, CAROL } from './fixtures.js';

export const [COIN, ART, POOL] = ['coin', 'art', 'pool'].map((name) => `${ALICE}.${name}`);
export const GOLD = `${COIN}::gold`;
export const PIECE = `${ART}::piece`;

export const tokenSource = (metadata) => `
(define-fungible-token gold)
(define-public (transfer (amount uint) (from principal) (to principal) (memo (optional (buff 34))))
  (begin (asserts! (is-eq tx-sender from) (err u4)) (ft-transfer? gold amount from to)))
(define-public (burn (amount uint)) (ft-burn? gold amount tx-sender))
(define-public (mint (amount uint)) (ft-mint? gold amount tx-sender))
(ft-mint? gold u1000 '${BOB})
(ft-mint? gold u50000 '${POOL})
${metadata}`;

const CONTRACTS = {
  [COIN]: tokenSource(`
(define-read-only (get-symbol) (ok "GOLD"))
(define-read-only (get-decimals) (ok u2))`),
  [ART]: `
(define-non-fungible-token piece uint)
(define-public (transfer (id uint) (from principal) (to principal)) (nft-transfer? piece id from to))
(define-public (burn (id uint)) (nft-burn? piece id tx-sender))
(define-public (mint (id uint)) (nft-mint? piece id tx-sender))
(nft-mint? piece u1 '${BOB})
(nft-mint? piece u2 '${BOB})`,
  [POOL]: `(define-constant ERR-TOO-LITTLE (err u100))
(define-public (buy (stx uint) (least uint))
  (let ((buyer tx-sender) (gold (/ stx u10)))
    (asserts! (>= gold least) ERR-TOO-LITTLE)
    (try! (stx-transfer? stx buyer '${POOL}))
    (as-contract (contract-call? '${COIN} transfer gold tx-sender buyer none))))
(define-public (crash (n uint)) (begin (try! (stx-transfer? u5 tx-sender '${CAROL})) (ok (/ u1 n))))
(define-public (tip-sponsor) (stx-transfer? u5 tx-sender (unwrap-panic tx-sponsor?)))
(define-public (idle) (ok true))`,
};

/** Every session starts with a token, an NFT, a pool and `contracts`. Bob has 1 STX and 10 GOLD. */
export function market({ contracts = {}, clarityVersion = 3, ...options } = {}) {
  const accounts = { [BOB]: 1_000_000n, [CAROL]: 1_000_000n, [POOL]: 1_000_000n };
  return embedded({
    ...options,
    accounts: { ...accounts, ...options.accounts },
    contracts: Object.entries({ ...CONTRACTS, ...contracts }).map(([id, source]) => ({
      id,
      source,
      clarityVersion,
    })),
  });
}

/** A `fetch` with stxer's session routes and no others. `tamper` may change or replace a reply. */
export function stxerRoutes(engine, tamper = (reply, _request) => reply) {
  return fakeFetch(async (request) => {
    const { method, url, body } = request;
    const [, id, rest = ''] = /\/devtools\/v2\/simulations(?:\/([^/]+)(\/\w+)?)?$/.exec(url);
    const route = {
      'POST ': async () =>
        id ? engine.submitSteps(id, body) : { id: await engine.createSession(body) },
      'POST /reads': () => engine.readSession(id, body),
      'GET /tip': () => engine.getSessionTip(id),
    }[`${method} ${rest}`];
    return route ? tamper(await route(), request) : new Response('no route', { status: 404 });
  });
}

export const serverOf = (engine, tamper) =>
  remote('https://sim.example', { fetch: stxerRoutes(engine, tamper).fetch, retries: 0 });

/** Changes each receipt in a server's replies. */
export const eachReceipt = (change) => (reply) => {
  for (const step of reply.steps ?? []) if (step.Transaction?.Ok) change(step.Transaction.Ok);
  return reply;
};

const ENVELOPE = { network: 'testnet', publicKey: '02'.padEnd(66, '1'), fee: 100n, nonce: 0n };

/** Built by `@stacks/transactions`, so in Deny mode by default. */
export async function callOf(contract, functionName, args = [], { from = BOB, ...options } = {}) {
  const [contractAddress, contractName] = contract.split('.');
  const functionArgs = args.map((arg) => (typeof arg === 'object' ? arg : Cl.uint(arg)));
  const call = { contractAddress, contractName, functionName, functionArgs };
  return setSender(await makeUnsignedContractCall({ ...ENVELOPE, ...call, ...options }), from);
}

export async function transferOf(amount, { from = BOB, ...options } = {}) {
  const transfer = { ...ENVELOPE, recipient: ALICE, amount, ...options };
  return setSender(await makeUnsignedSTXTokenTransfer(transfer), from);
}

export const sendGold = (amount, options, contract = COIN) =>
  callOf(
    contract,
    'transfer',
    [amount, Cl.principal(BOB), Cl.principal(CAROL), Cl.none()],
    options,
  );

export const buy = (stx, options) => callOf(POOL, 'buy', [stx, 0], options);

export const ALLOW = { postConditionMode: 'allow' };

export const previewOf = async (transaction, options) =>
  previewTransaction(await transaction, { backend: market(), ...options });

export const change = (principal, asset, amount) => ({ principal, asset, amount });

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
