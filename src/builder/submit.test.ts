import {
  Cl,
  deserializeTransaction,
  makeUnsignedContractCall,
  makeUnsignedContractDeploy,
  makeUnsignedSTXTokenTransfer,
  Pc,
} from '@stacks/transactions';
import { expect, test } from 'vitest';
import { fakeFetch, RECEIPT } from '../../test/support/fake-fetch.js';
import {
  ALICE,
  BOB,
  CAROL,
  call,
  MAINNET_ALICE,
  MAINNET_MULTISIG,
  SHOP,
} from '../../test/support/fixtures.js';
import { SimulationBuilder, setSender } from '../index.js';

const [HASH, INDEX] = ['ab'.repeat(32), 'cd'.repeat(32)];

function services() {
  return fakeFetch(({ url, body }) => {
    if (url.endsWith('/v2/info')) return { stacks_tip_height: 77 };
    if (url.includes('by_height'))
      return {
        height: Number(/height\/(\d+)/.exec(url)[1]),
        hash: `0x${HASH}`,
        index_block_hash: `0x${INDEX}`,
      };
    if (url.includes('/v2/accounts/')) return { nonce: 5 };
    if (url.endsWith('/reads')) return { nonces: body.nonces.map(() => ({ Ok: '8' })) };
    return body.steps
      ? { steps: body.steps.map(() => ({ Transaction: { Ok: RECEIPT } })) }
      : { id: 'session' };
  });
}

test('with a network, it asks Hiro for the block and the nonces, and runs on the hosted service', async () => {
  const { fetch, requests } = services();
  const conditions = [Pc.principal(MAINNET_ALICE).willSendLte(9).ustx()];
  const { id, steps } = await SimulationBuilder.new({ network: 'mainnet', fetch })
    .withSender(MAINNET_ALICE)
    .addSTXTransfer({ recipient: MAINNET_MULTISIG, amount: 3, label: 'kept here' })
    .addContractCall(
      call('pay', { function_args: [Cl.uint(1)], post_conditions: conditions, fee: 2 }),
    )
    .addContractDeploy({ deployer: MAINNET_MULTISIG, contract_name: 'c', source_code: '1' })
    .simulate();

  const common = { network: 'mainnet', publicKey: '', fee: 0 };
  const expected = [
    setSender(
      await makeUnsignedSTXTokenTransfer({
        ...common,
        recipient: MAINNET_MULTISIG,
        amount: 3,
        nonce: 5,
      }),
      MAINNET_ALICE,
    ),
    setSender(
      await makeUnsignedContractCall({
        ...common,
        contractAddress: ALICE,
        contractName: 'shop',
        functionName: 'pay',
        functionArgs: [Cl.uint(1)],
        postConditionMode: 'allow',
        postConditions: conditions,
        fee: 2,
        nonce: 6,
      }),
      MAINNET_ALICE,
    ),
    setSender(
      await makeUnsignedContractDeploy({
        ...common,
        contractName: 'c',
        codeBody: '1',
        clarityVersion: 6,
        postConditionMode: 'allow',
        nonce: 5,
      }),
      MAINNET_MULTISIG,
    ),
  ];
  expect(requests.map(({ url, body }) => [url, body])).toEqual([
    ['https://api.hiro.so/v2/info', undefined],
    ['https://api.hiro.so/extended/v1/block/by_height/77?unanchored=true', undefined],
    [
      'https://api.stxer.xyz/devtools/v2/simulations',
      { block_height: 77, block_hash: HASH, skip_tracing: false },
    ],
    [`https://api.hiro.so/v2/accounts/${MAINNET_ALICE}?proof=false&tip=${INDEX}`, undefined],
    [`https://api.hiro.so/v2/accounts/${MAINNET_MULTISIG}?proof=false&tip=${INDEX}`, undefined],
    [
      'https://api.stxer.xyz/devtools/v2/simulations/session',
      { steps: expected.map((each) => ({ Transaction: each.serialize() })) },
    ],
  ]);
  expect(id).toBe('session');
  expect(steps.map((step) => step.txid)).toEqual(expected.map((each) => each.txid()));
});

test.each([
  [{ network: 'testnet' }, 'https://api.testnet.hiro.so', 'https://testnet-api.stxer.xyz'],
  [
    { apiEndpoint: 'https://testnet-api.stxer.xyz/' },
    'https://api.testnet.hiro.so',
    'https://testnet-api.stxer.xyz',
  ],
  [{}, 'https://api.hiro.so', 'https://api.stxer.xyz'],
  [
    { apiEndpoint: 'http://own.test', stacksNodeAPI: 'http://node.test' },
    'http://node.test',
    'http://own.test',
  ],
])('a block height with %j', async (options, node, server) => {
  const { fetch, requests } = services();
  await SimulationBuilder.new({ ...options, fetch })
    .useBlockHeight(12)
    .run();
  expect(requests.map(({ url }) => new URL(url).origin)).toEqual([node, server, server]);
  expect(requests[1].body.block_height).toBe(12);
});

test("a server of one's own gives the nonces, and no third party hears of it", async () => {
  const { fetch, requests } = services();
  const ready = setSender(
    await makeUnsignedSTXTokenTransfer({
      recipient: ALICE,
      amount: 1,
      nonce: 9,
      fee: 0,
      network: 'testnet',
      publicKey: '',
    }),
    BOB,
  );
  await SimulationBuilder.new({ apiEndpoint: 'http://own.test', fetch })
    .withSender(BOB)
    .addContractCall(call('bump'))
    .addTransaction(ready)
    .addContractCall({ contract_id: SHOP, function_name: 'bump', sender: ALICE, sponsor: BOB })
    .run();
  expect(new Set(requests.map(({ url }) => new URL(url).host))).toEqual(new Set(['own.test']));
  const auths = requests
    .at(-1)
    .body.steps.map((step) => deserializeTransaction(step.Transaction).auth);
  expect(
    auths.map((auth) => [auth.spendingCondition.nonce, auth.sponsorSpendingCondition?.nonce]),
  ).toEqual([
    [8n, undefined],
    [9n, undefined],
    [8n, 10n],
  ]);
});

test('an unknown network is not taken for mainnet', async () => {
  await expect(SimulationBuilder.new({ network: 'devnet' }).run()).rejects.toThrow(
    /pass an endpoint/,
  );
});

test('the session and every nonce are asked for at once, and headers reach only the server', async () => {
  const { fetch: answer } = services();
  const waves = [];
  const keyed = new Set();
  let wave = null;
  const fetch = async (url, init) => {
    if (init.headers['x-key']) keyed.add(new URL(url).host);
    if (!wave) {
      waves.push(0);
      wave = new Promise((resolve) => setTimeout(resolve, 20)).then(() => (wave = null));
    }
    waves[waves.length - 1]++;
    await wave;
    return answer(url, init);
  };
  const builder = SimulationBuilder.new({ network: 'testnet', fetch, headers: { 'x-key': 'k' } });
  for (const sender of [ALICE, BOB, CAROL]) builder.addContractCall(call('bump', { sender }));
  await builder.run();
  expect(waves).toEqual([1, 1, 4, 1]);
  expect([...keyed]).toEqual(['testnet-api.stxer.xyz']);
});
