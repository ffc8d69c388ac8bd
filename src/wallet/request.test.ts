import { Cl, Pc, postConditionToHex } from '@stacks/transactions';
import { expect, test } from 'vitest';
import { ALICE, BOB, CAROL, MAINNET_ALICE } from '../../test/support/fixtures.js';
import {
  ART,
  buy,
  COIN,
  change,
  codesOf,
  GOLD,
  market,
  PIECE,
  POOL,
  previewOf,
  stxerRoutes,
  transferOf,
} from '../../test/support/wallet.js';
import { previewRequest } from './index.js';

const ask = (method, params, options) =>
  previewRequest(method, params, { address: BOB, backend: market(), ...options });

const CONDITIONS = [
  Pc.principal(BOB).willSendEq(5000).ustx(),
  Pc.principal(POOL).willSendGte(450).ft(COIN, 'gold'),
];
const ARGS = [Cl.uint(5000), Cl.uint(0)];
const BUY = { contract: POOL, functionName: 'buy', functionArgs: ARGS };
const SEND = { recipient: ALICE, amount: '700' };

test.each([
  ['hex', ARGS.map(Cl.serialize), CONDITIONS.map(postConditionToHex)],
  [
    'hex behind 0x',
    ARGS.map((arg) => `0x${Cl.serialize(arg)}`),
    CONDITIONS.map((each) => `0x${postConditionToHex(each)}`),
  ],
  [
    'SIP-030 JSON',
    [
      { type: 'uint', value: '5000' },
      { type: 'uint', value: 0 },
    ],
    CONDITIONS,
  ],
  [
    'objects with bigints',
    ARGS,
    CONDITIONS.map((each) => ({ ...each, amount: BigInt(each.amount) })),
  ],
])(
  'stx_callContract in %s is the call that @stacks/transactions builds',
  async (_, functionArgs, postConditions) => {
    const preview = await ask('stx_callContract', {
      ...BUY,
      functionArgs,
      postConditions,
      fee: '100',
    });
    expect(preview.status).toBe('success');
    expect(preview).toEqual(await previewOf(buy(5000, { postConditions: CONDITIONS })));
  },
);

test('the mode is Deny unless the app says otherwise, and null means left out', async () => {
  const statusIn = async (postConditionMode) =>
    (await ask('stx_callContract', { ...BUY, postConditionMode, nonce: null })).status;
  expect(await statusIn(undefined)).toBe('abort_by_post_condition');
  expect(await statusIn(null)).toBe('abort_by_post_condition');
  expect(await statusIn('allow')).toBe('success');
});

test.each([700, '700', 700n])(
  'stx_transferStx of %o, with the fee that the wallet chose',
  async (amount) => {
    const params = { ...SEND, amount, memo: 'rent', fee: 5, network: 'testnet', address: CAROL };
    expect((await ask('stx_transferStx', params, { fee: 300n })).balanceChanges).toEqual([
      change(BOB, 'STX', -1000n),
      change(ALICE, 'STX', 700n),
    ]);
  },
);

test("the nonce is the next after pending transactions, or the app's", async () => {
  const after = [await transferOf(5)];
  expect(await ask('stx_transferStx', SEND, { after })).toMatchObject({ nonce: 1n, warnings: [] });
  expect(codesOf(await ask('stx_transferStx', { ...SEND, nonce: '2' }, { after }))).toEqual([
    'nonce_gap',
  ]);
});

test('a sponsored request costs the account no fee', async () => {
  const preview = await ask('stx_transferStx', { ...SEND, sponsored: true, fee: 300 });
  expect([preview.fee, preview.balanceChanges[0]]).toEqual([
    { amount: 0n },
    change(BOB, 'STX', -700n),
  ]);
});

test('stx_deployContract takes the version, or else the newest of the epoch', async () => {
  const deploy = async (clarityCode, clarityVersion) => {
    const params = { name: 'new', clarityCode, clarityVersion };
    return (await ask('stx_deployContract', params, { backend: market({ epoch: '3.3' }) })).status;
  };
  // `current-contract` came with Clarity 4, the newest of epoch 3.3.
  expect(await deploy('current-contract')).toBe('success');
  expect(await deploy('current-contract', '4')).toBe('success');
  expect(await deploy('current-contract', 3)).toBe('runtime_error');
  expect(await deploy(`${' '.repeat(200_000)}u1`)).toBe('success');
});

test('stx_transferSip10Ft calls transfer under an exact condition', async () => {
  const preview = await ask('stx_transferSip10Ft', { ...SEND, asset: GOLD });
  expect(preview).toMatchObject({
    postConditionMode: 'deny',
    postConditions: [{ condition: Pc.principal(BOB).willSendEq(700).ft(COIN, 'gold'), held: true }],
    balanceChanges: [change(BOB, GOLD, -700n), change(ALICE, GOLD, 700n)],
  });
});

test("the app's own conditions take its place", async () => {
  const postConditions = [Pc.principal(BOB).willSendLte(699).ft(COIN, 'gold')];
  const preview = await ask('stx_transferSip10Ft', { ...SEND, asset: COIN, postConditions });
  expect(preview).toMatchObject({
    status: 'abort_by_post_condition',
    postConditions: [{ held: false }],
  });
});

test.each([Cl.serialize(Cl.uint(2)), { type: 'uint', value: '2' }])(
  'stx_transferSip9Nft of %o',
  async (assetId) => {
    expect(
      await ask('stx_transferSip9Nft', { recipient: ALICE, asset: PIECE, assetId }),
    ).toMatchObject({
      postConditions: [{ condition: Pc.principal(BOB).willSendAsset().nft(PIECE, Cl.uint(2)) }],
      nftMovements: [{ asset: PIECE, id: Cl.uint(2), sender: BOB, recipient: ALICE }],
    });
  },
);

test("stx_signTransaction previews the account's own transaction, or a multisig one", async () => {
  const sign = async (from) =>
    ask('stx_signTransaction', { transaction: (await transferOf(700, { from })).serialize() });
  expect(await sign(BOB)).toEqual(await previewOf(transferOf(700)));
  const multisig = 'SN3R84XZYA63QS28932XQF3G1J8R9PC3W76P9CSQS';
  expect((await sign(multisig)).sender).toBe(multisig);
  await expect(sign(CAROL)).rejects.toThrow(`it is from ${CAROL}, and the account is ${BOB}`);
});

test("the network object that @stacks/connect's openSignTransaction sends is let through", async () => {
  const transaction = (await transferOf(700)).serialize();
  const network = { version: 128, chainId: 2 ** 31, coreApiUrl: 'https://node.example' };
  const preview = await ask('stx_signTransaction', { txHex: transaction, transaction, network });
  expect(preview.status).toBe('success');
});

test.each(['devnet', 'https://node.example'])(
  "an app's network %s never chooses the backend",
  async (network) => {
    const { fetch, requests } = stxerRoutes(market());
    await expect(
      ask('stx_transferStx', { ...SEND, network }, { backend: undefined, fetch }),
    ).rejects.toThrow(/^network: no hosted service runs/);
    expect(requests).toEqual([]);
    expect((await ask('stx_transferStx', { ...SEND, network })).status).toBe('success');
  },
);

test.each([
  ['stx_signMessage', {}, /^method: expected one of/],
  ['constructor', {}, /^method: expected one of/],
  ['stx_transferStx', [], /^params: expected an object/],
  ['stx_transferStx', { ...SEND, amount: '1.5' }, /^amount: /],
  ['stx_transferStx', { ...SEND, amount: '' }, /^amount: /],
  ['stx_transferStx', { ...SEND, amount: 2 ** 53 }, /^amount: /],
  ['stx_transferStx', { ...SEND, recipient: `${ALICE}X` }, /^recipient: /],
  ['stx_transferStx', { ...SEND, memo: 'é'.repeat(18) }, /^memo: /],
  ['stx_transferStx', { ...SEND, fee: -1 }, /^fee: /],
  ['stx_transferStx', { ...SEND, sponsored: 'false' }, /^sponsored: /],
  ['stx_transferStx', { ...SEND, network: 'mainnet' }, /^network: the app asks for mainnet/],
  ['stx_callContract', { ...BUY, contract: ALICE }, /^contract: /],
  ['stx_callContract', { ...BUY, functionName: 'a b' }, /^functionName: /],
  ['stx_callContract', { ...BUY, functionArgs: ['0100'] }, /^functionArgs\[0\]: /],
  ['stx_callContract', { ...BUY, postConditions: ['00'] }, /^postConditions\[0\]: /],
  ['stx_callContract', { ...BUY, postConditionMode: 'permit' }, /^post-condition mode: /],
  ['stx_deployContract', { name: '1', clarityCode: 'u1' }, /^name: /],
  ['stx_deployContract', { name: 'a', clarityCode: 'u1\r\n' }, /^clarityCode: line 1, column 3/],
  ['stx_deployContract', { name: 'a', clarityCode: 'u1', clarityVersion: 9 }, /^clarityVersion: /],
  ['stx_transferSip10Ft', { ...SEND, asset: COIN }, /^asset: expected a token/],
  ['stx_transferSip9Nft', { recipient: ALICE, asset: `${ART}::piece` }, /^assetId: /],
  ['stx_signTransaction', {}, /^transaction: expected hex/],
])('%s with bad parameters %# names the field', async (method, params, message) => {
  await expect(ask(method, params)).rejects.toThrow(message);
});

test('it needs an account, on the network that the app asks for', async () => {
  await expect(previewRequest('stx_transferStx', SEND)).rejects.toThrow(/^address: /);
  await expect(
    ask('stx_transferStx', { ...SEND, network: 'devnet' }, { address: MAINNET_ALICE }),
  ).rejects.toThrow('the app asks for devnet, and the account is on mainnet');
});
