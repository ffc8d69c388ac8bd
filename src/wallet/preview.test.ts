import {
  Cl,
  makeUnsignedContractDeploy,
  makeUnsignedSTXTokenTransfer,
  Pc,
} from '@stacks/transactions';
import { describe, expect, test } from 'vitest';
import { ALICE, BOB, CAROL, MAINNET_ALICE } from '../../test/support/fixtures.js';
import {
  ALLOW,
  ART,
  buy,
  COIN,
  callOf,
  change,
  eachReceipt,
  GOLD,
  market,
  PIECE,
  POOL,
  previewOf,
  serverOf,
  stxerRoutes,
  transferOf,
} from '../../test/support/wallet.js';
import { NetworkError, SimulationError } from '../index.js';
import { EPOCHS } from '../vm/epochs.js';
import { previewTransaction } from './index.js';

const FEE_ALONE = [change(BOB, 'STX', -100n)];
const pays = (amount) => Pc.principal(BOB).willSendEq(amount).ustx();
const gets = (amount) => Pc.principal(POOL).willSendEq(amount).ft(COIN, 'gold');

describe.each([
  ['the embedded engine', market],
  ["a server with only stxer's routes", () => serverOf(market())],
])('on %s', (_, makeBackend) => {
  const show = (transaction) => previewOf(transaction, { backend: makeBackend() });

  test('a swap shows net changes, the token, and its conditions', async () => {
    const atLeast = Pc.principal(POOL).willSendGte(450).ft(COIN, 'gold');
    const preview = await show(buy(5000, { postConditions: [pays(5000), atLeast] }));
    expect(preview).toMatchObject({ status: 'success', result: '(ok true)', reason: undefined });
    expect(preview.balanceChanges).toEqual([
      change(BOB, 'STX', -5100n),
      change(POOL, 'STX', 5000n),
      change(POOL, GOLD, -500n),
      change(BOB, GOLD, 500n),
    ]);
    expect(preview.fee).toEqual({ amount: 100n, payer: BOB });
    expect(preview.tokens).toEqual({ [GOLD]: { asset: GOLD, symbol: 'GOLD', decimals: 2 } });
    expect(preview.postConditions[1]).toEqual({
      condition: atLeast,
      kind: 'ft',
      principal: POOL,
      asset: GOLD,
      allows: { min: 450n },
      moved: 500n,
      held: true,
      text: `${POOL} must send at least 4.5 GOLD (${GOLD}).`,
    });
    expect([preview.uncovered, preview.warnings]).toEqual([[], []]);
    expect(preview.suggestedPostConditions).toEqual([pays(5000), gets(500)]);
  });

  test('a movement with no condition costs the fee alone, and is named', async () => {
    const preview = await show(buy(5000, { postConditions: [pays(5000)] }));
    expect(preview).toMatchObject({
      status: 'abort_by_post_condition',
      reason: `${POOL} would send 5 GOLD (${GOLD}), and no post-condition covers that.`,
      balanceChanges: FEE_ALONE,
      uncovered: [{ kind: 'ft', principal: POOL, asset: GOLD, moved: 500n }],
      suggestedPostConditions: [pays(5000), gets(500)],
    });
  });

  test('a condition that fails gives what it allows and what would move', async () => {
    const { reason, postConditions } = await show(
      buy(5000, { postConditions: [gets(500), pays(4999)] }),
    );
    expect(reason).toBe(
      `A post-condition says that ${BOB} must send exactly 0.004999 STX, but the amount would be 0.005 STX.`,
    );
    expect(postConditions.map(({ held }) => held)).toEqual([true, false]);
  });

  test('an (err …) is the reason, though the chain records the failed condition', async () => {
    const preview = await show(callOf(POOL, 'buy', [5000, 501], { postConditions: [pays(5000)] }));
    expect(preview).toMatchObject({
      status: 'abort_by_post_condition',
      result: '(err u100)',
      reason: expect.stringMatching(/^The contract returns \(err u100\)/),
      balanceChanges: FEE_ALONE,
      postConditions: [{ moved: 0n, held: false }],
      suggestedPostConditions: undefined,
    });
  });

  test('a run-time error costs the fee alone, and judges no condition', async () => {
    const preview = await show(callOf(POOL, 'crash', [0], { postConditions: [pays(5)] }));
    expect(preview).toMatchObject({ status: 'runtime_error', balanceChanges: FEE_ALONE });
    expect(preview.reason).toMatch(/^The code fails.*DivisionByZero.*\.$/);
    expect(preview.postConditions[0]).not.toHaveProperty('held');
  });

  test('a rejected transaction changes nothing', async () => {
    const preview = await show(transferOf(1_000_000));
    expect(preview).toMatchObject({ status: 'rejected', balanceChanges: [], costs: undefined });
    expect(preview.reason).toMatch(/^No block would accept it: NotEnoughFunds[^.]*\.$/);
  });

  test('NFTs are sent, minted and burned, but not if the transaction fails', async () => {
    const movementsOf = async (...call) => (await show(callOf(ART, ...call))).nftMovements;
    const send = [1, Cl.principal(BOB), Cl.principal(CAROL)];
    expect(await movementsOf('transfer', send, ALLOW)).toEqual([
      { asset: PIECE, id: Cl.uint(1), sender: BOB, recipient: CAROL },
    ]);
    expect(await movementsOf('mint', [3])).toEqual([
      { asset: PIECE, id: Cl.uint(3), recipient: BOB },
    ]);
    expect(await movementsOf('burn', [2], ALLOW)).toEqual([
      { asset: PIECE, id: Cl.uint(2), sender: BOB },
    ]);
    expect(await movementsOf('transfer', send)).toEqual([]);
  });

  test('an STX transfer needs no conditions', async () => {
    expect(await show(transferOf(700, ALLOW))).toMatchObject({
      balanceChanges: [change(BOB, 'STX', -800n), change(ALICE, 'STX', 700n)],
      uncovered: [],
      suggestedPostConditions: [],
      warnings: [],
    });
  });
});

test('the embedded engine names the error constant and its place', async () => {
  const preview = await previewOf(callOf(POOL, 'buy', [5000, 501]));
  expect(preview.status).toBe('abort_by_response');
  expect(preview.reason).toBe(
    `The contract returns (err u100), which is ERR-TOO-LITTLE, at line 4 of buy in ${POOL}.`,
  );
  expect(preview.errorOrigin).toMatchObject({ constant: 'ERR-TOO-LITTLE', line: 4 });
});

test('a deploy shows what its top level moves', async () => {
  const deploy = await makeUnsignedContractDeploy({
    contractName: 'new',
    codeBody: '(define-fungible-token t) (ft-mint? t u9 tx-sender)',
    publicKey: '02'.padEnd(66, '1'),
    network: 'testnet',
    fee: 0,
    nonce: 0,
  });
  const { balanceChanges, sender } = await previewOf(deploy);
  expect(balanceChanges).toEqual([change(sender, `${sender}.new::t`, 9n)]);
});

test.each(Object.values(EPOCHS))('costs are a share of the limit of epoch $name', async (epoch) => {
  const { costs, block } = await previewOf(buy(50, ALLOW), {
    backend: market({ epoch: epoch.name }),
  });
  const { runtime, readCount, readLength, writeCount, writeLength } = epoch.blockLimit;
  expect(Object.values(costs.used)).not.toContain(0);
  expect(costs.share).toEqual({
    runtime: costs.used.runtime / runtime,
    read_count: costs.used.read_count / readCount,
    read_length: costs.used.read_length / readLength,
    write_count: costs.used.write_count / writeCount,
    write_length: costs.used.write_length / writeLength,
  });
  expect(block.epoch).toBe(epoch.name);
});

test("the block is the backend's tip", async () => {
  const tip = { stacks_height: '77', burn_height: 9, index_block_hash: 'ab'.repeat(32) };
  const backend = serverOf(market(), (reply) => (reply.epoch ? { ...tip, epoch: '3.4' } : reply));
  expect((await previewOf(transferOf(1), { backend })).block).toEqual({
    height: 77,
    burnHeight: 9,
    indexBlockHash: 'ab'.repeat(32),
    epoch: '3.4',
  });
});

test('it passes through JSON and structuredClone with every digit', async () => {
  const amount = 2n ** 100n + 1n;
  const preview = await previewOf(callOf(COIN, 'mint', [amount]));
  const json = JSON.parse(JSON.stringify(preview));
  expect(json.balanceChanges[1]).toEqual(change(BOB, GOLD, String(amount)));
  expect(preview.toJSON()).toStrictEqual(json);
  expect(structuredClone(preview).balanceChanges[1].amount).toBe(amount);
});

test("by default it runs on the hosted service for the transaction's network", async () => {
  const mainnet = await makeUnsignedSTXTokenTransfer({
    ...{ recipient: MAINNET_ALICE, amount: 1, fee: 1, nonce: 0 },
    publicKey: '02'.padEnd(66, '1'),
  });
  const hostsOf = async (transaction) => {
    const { fetch, requests } = stxerRoutes(market());
    await previewTransaction(transaction, { fetch });
    return new Set(requests.map(({ url }) => new URL(url).host));
  };
  expect(await hostsOf(mainnet)).toEqual(new Set(['api.stxer.xyz']));
  expect(await hostsOf(await transferOf(1))).toEqual(new Set(['testnet-api.stxer.xyz']));
  await expect(previewTransaction(mainnet, { network: 'testnet' })).rejects.toThrow(
    /^network: expected 'mainnet'/,
  );
});

test('a server that drops the events of an aborted transaction gives the same preview', async () => {
  const dropping = eachReceipt((receipt) => {
    if (receipt.post_condition_aborted) receipt.events = [];
  });
  const transaction = await buy(5000, { postConditions: [pays(5000)] });
  const preview = await previewOf(transaction, { backend: serverOf(market(), dropping) });
  expect(preview.uncovered).toHaveLength(1);
  expect(preview).toEqual(await previewOf(transaction));
});

describe('a backend failure is an error', () => {
  const swap = () => buy(5000, { postConditions: [pays(5000), gets(500)] });
  const failure = (tamper) => previewOf(swap(), { backend: serverOf(market(), tamper) });

  test.each([0, 1, 2, 3, 4])('when the server fails from request %i on', async (first) => {
    let count = 0;
    const down = (reply) => (count++ < first ? reply : new Response('down', { status: 500 }));
    await expect(failure(down)).rejects.toThrow(SimulationError);
  });

  test('when there is no reply', async () => {
    const fetch = () => Promise.reject(new Error('offline'));
    await expect(previewTransaction(await swap(), { fetch, retries: 0 })).rejects.toThrow(
      NetworkError,
    );
  });

  test.each([
    ['an event has no recipient', (event) => event.replace('"recipient"', '"to"'), /recipient/],
    ['an amount is blank', (event) => event.replace('"5000"', '""'), /amount/],
    ['an event is unknown', (event) => event.replaceAll('ft_transfer', 'ft_seize'), /unknown type/],
    ['events belie the receipt', (event) => event.replace('"5000"', '"1"'), /did not/],
  ])('when %s', async (_, edit, message) => {
    const tamper = eachReceipt((receipt) => {
      receipt.events = receipt.events.map(edit);
    });
    await expect(failure(tamper)).rejects.toThrow(message);
  });

  test('when a nonce cannot be read', async () => {
    const tamper = (reply) => {
      reply.steps?.at(-1).Reads?.splice(1, 1, { Err: 'disk' });
      return reply;
    };
    await expect(failure(tamper)).rejects.toThrow(`could not read the nonce of ${BOB}: disk`);
  });

  test('when the engine cannot know what a node would do', async () => {
    const source = '(define-public (f) (ok (get-burn-block-info? pox-addrs u1)))';
    const engine = market({ contracts: { [`${ALICE}.asks`]: source } });
    const AdvanceBlocks = { bitcoin_blocks: 3, stacks_blocks_per_bitcoin: 1 };
    const createSession = async (request) => {
      const id = await engine.createSession(request);
      await engine.submitSteps(id, { steps: [{ AdvanceBlocks }] });
      return id;
    };
    await expect(
      previewOf(callOf(`${ALICE}.asks`, 'f'), { backend: { ...engine, createSession } }),
    ).rejects.toThrow(/cannot be simulated/);
  });

  test('when the caller gives up midway, and the session is closed', async () => {
    const [engine, controller, closed] = [market(), new AbortController(), []];
    const server = serverOf(engine, (reply) => {
      if (reply.epoch) controller.abort(new Error('the user left'));
      return reply;
    });
    const backend = { ...server, closeSession: async (id) => closed.push(id) };
    await expect(previewOf(swap(), { backend, signal: controller.signal })).rejects.toThrow(
      'the user left',
    );
    expect(closed).toHaveLength(1);
  });
});
