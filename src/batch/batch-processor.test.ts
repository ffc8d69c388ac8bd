import { Cl, serializeCV } from '@stacks/transactions';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { fakeFetch } from '../../test/support/fake-fetch.js';
import {
  BatchProcessor,
  batchRead,
  callReadonly,
  getContractAST,
  getTip,
  parseContract,
  readVariable,
  SimulationError,
} from '../index.js';

const ALICE = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM';
const SHOP = `${ALICE}.shop`;
const SHOP_HEX = serializeCV(Cl.principal(SHOP));
const [NEWEST, OLDER] = ['aa'.repeat(32), 'bb'.repeat(32)];
const at = { contractAddress: ALICE, contractName: 'shop' };
const variable = (variableName) => ({ mode: 'variable', ...at, variableName });
const ok = (value) => ({ Ok: serializeCV(value) });

/** Each variable holds its own name. */
const honest = ({ body }) => ({
  index_block_hash: body.tip ?? NEWEST,
  vars: body.vars.map(([, name]) =>
    name === 'bad' ? { Err: 'no such variable' } : ok(Cl.stringAscii(name)),
  ),
  maps: body.maps.map(([, , key]) => ({ Ok: `0a${key}` })),
  readonly: body.readonly.map(([, , first]) => ({ Ok: first })),
});

function setUp(options = {}, reply = honest) {
  const { fetch, requests } = fakeFetch(reply);
  return { requests, processor: new BatchProcessor({ fetch, retries: 0, ...options }) };
}

const outcomes = async (reads) =>
  (await Promise.allSettled(reads)).map(({ value, reason }) => value?.value ?? reason);

afterEach(() => vi.useRealTimers());

describe('BatchProcessor', () => {
  test('a window is one request for each tip, with identical reads merged', async () => {
    const { processor, requests } = setUp();
    const key = { type: 'uint', value: '1' };
    const values = await Promise.all([
      processor.read({ mode: 'readonly', ...at, functionName: 'echo', functionArgs: [Cl.int(2)] }),
      processor.read(variable('a')),
      processor.read({ mode: 'mapEntry', ...at, mapName: 'm', mapKey: key }),
      processor.read({ mode: 'mapEntry', ...at, mapName: 'm', mapKey: Cl.uint(1) }),
      processor.read(variable('a'), `0x${OLDER.toUpperCase()}`),
      new Promise((resolve, reject) =>
        processor.enqueue({ request: variable('a'), tip: OLDER, resolve, reject }),
      ),
    ]);
    const [a, one] = [Cl.stringAscii('a'), Cl.some(Cl.uint(1))];
    expect(values).toEqual([Cl.int(2), a, one, one, a, a]);
    expect(values[2]).not.toBe(values[3]);
    const url = 'https://api.stxer.xyz/sidecar/v2/batch';
    expect(requests.map((each) => [each.url, each.body])).toEqual([
      [
        url,
        {
          vars: [[SHOP_HEX, 'a']],
          maps: [[SHOP_HEX, 'm', serializeCV(Cl.uint(1))]],
          readonly: [[SHOP_HEX, 'echo', serializeCV(Cl.int(2))]],
        },
      ],
      [url, { vars: [[SHOP_HEX, 'a']], maps: [], readonly: [], tip: OLDER }],
    ]);
  });

  test('a large window is split, a few parts at a time, all at the block of the first', async () => {
    let [running, most] = [0, 0];
    const { processor, requests } = setUp({ maxBatchSize: 2, concurrency: 3 }, async (request) => {
      most = Math.max(most, ++running);
      await new Promise((resolve) => setTimeout(resolve, 5));
      running--;
      return honest(request);
    });
    const names = Array.from({ length: 19 }, (_, index) => `v${index}`);
    expect(await outcomes(names.map((name) => processor.read(variable(name))))).toEqual(names);
    expect(requests.map(({ body }) => body.tip)).toEqual([undefined, ...Array(9).fill(NEWEST)]);
    expect(most).toBe(3);
  });

  test('large reads are split by their size too', async () => {
    const { processor, requests } = setUp();
    await Promise.all(
      [1, 2, 3].map((fill) =>
        processor.read({
          mode: 'mapEntry',
          ...at,
          mapName: 'm',
          mapKey: Cl.buffer(new Uint8Array(100_000).fill(fill)),
        }),
      ),
    );
    expect(requests.map(({ body }) => body.maps.length)).toEqual([2, 1]);
  });

  test('a read that fails, or is misshapen, rejects only its own promise', async () => {
    const { processor } = setUp();
    const reads = [
      variable('a'),
      variable('bad'),
      variable('not a name'),
      undefined,
      variable('b'),
    ];
    expect((await outcomes(reads.map((read) => processor.read(read)))).map(String)).toEqual([
      'a',
      'Error: no such variable',
      expect.stringMatching(/^TypeError: variableName: /),
      expect.stringMatching(/^TypeError: mode: /),
      'b',
    ]);
  });

  const good = ok(Cl.uint(1));
  test.each([
    ['short', { vars: [good] }, /expected 2 results, got 1/],
    ['long', { vars: [good, good, good] }, /expected 2 results, got 3/],
    ['without the kind', { vars: undefined }, /vars: missing/],
    ['with a kind that was not asked for', { maps: [good] }, /expected 0 results/],
    ['with a value cut short', { vars: [good, { Ok: '0105' }] }, /ends too soon/],
    ['with a result of no kind', { vars: [good, {}] }, /vars\[1\]/],
    ['for another block', { index_block_hash: NEWEST }, /asked for block/],
  ])('a reply that is %s rejects its whole batch, and no other', async (_, change, message) => {
    const { processor } = setUp({ maxBatchSize: 2 }, (request) => ({
      ...honest(request),
      ...(request.body.vars.length === 2 && change),
    }));
    const [a, b, c] = await outcomes(
      ['a', 'b', 'c'].map((name) => processor.read(variable(name), OLDER)),
    );
    expect(a).toBeInstanceOf(SimulationError);
    expect([a.message, b, c]).toEqual([expect.stringMatching(message), a, 'c']);
  });

  test('if the first part fails, no part is read at some other block', async () => {
    const { processor, requests } = setUp(
      { maxBatchSize: 1 },
      () => new Response('<html>', { status: 502 }),
    );
    const errors = await outcomes(['a', 'b'].map((name) => processor.read(variable(name))));
    expect([errors.map(({ status }) => status), requests.length]).toEqual([[502, 502], 1]);
  });

  test('flush sends at once and waits, and leaves no timer behind', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const { processor } = setUp({ batchDelayMs: 3_600_000 });
    expect(vi.getTimerCount()).toBe(0);
    const seen = [];
    for (const name of ['a', 'bad'])
      processor.enqueue({
        request: variable(name),
        resolve: () => seen.push('ok'),
        reject: () => seen.push('failed'),
      });
    expect(vi.getTimerCount()).toBe(1);
    await processor.flush();
    expect([seen, vi.getTimerCount()]).toEqual([['ok', 'failed'], 0]);
  });

  test('a signal rejects what waits, with no request', async () => {
    const controller = new AbortController();
    const { processor, requests } = setUp({ batchDelayMs: 3_600_000, signal: controller.signal });
    const waiting = processor.read(variable('a'));
    controller.abort('enough');
    expect(await outcomes([waiting, processor.read(variable('b'))])).toEqual(['enough', 'enough']);
    expect(requests).toEqual([]);
  });
});

describe('typed reads', () => {
  const order = { tuple: [{ name: 'amount', type: 'uint128' }] };
  const abi = [
    {
      name: 'echo',
      access: 'read_only',
      args: [{ name: 'order', type: order }],
      outputs: { type: order },
    },
  ];
  const echo = (amount, options) =>
    callReadonly({
      abi,
      contract: SHOP,
      functionName: 'echo',
      args: { order: { amount } },
      ...options,
    });

  test('those made together share a request, and a wrong argument is refused before it', async () => {
    const { fetch, requests } = fakeFetch(honest);
    await expect(echo(-1n, { fetch })).rejects.toThrow('args.order.amount: expected uint, got -1');
    expect(requests).toEqual([]);
    const name = { name: 'a', access: 'variable', type: { 'string-ascii': { length: 1 } } };
    expect(
      await Promise.all([
        echo(1n, { fetch }),
        readVariable({ abi: [name], contract: SHOP, variableName: 'a', fetch }),
      ]),
    ).toEqual([{ amount: 1n }, 'a']);
    expect(requests).toHaveLength(1);
  });

  test('a processor and a place of their own cannot both be given', async () => {
    await expect(
      echo(1n, { batchProcessor: setUp().processor, network: 'testnet' }),
    ).rejects.toThrow(/^network: /);
  });

  test("on the hosted service a sender's call goes through a session, and only at its tip", async () => {
    const { fetch, requests } = fakeFetch((request) => {
      if (request.url.endsWith('/batch')) return honest(request);
      const readonly_with_sender = [ok(Cl.tuple({ amount: Cl.uint(9) }))];
      return {
        id: 's',
        stacks_height: 1,
        burn_height: 1,
        index_block_hash: NEWEST,
        readonly_with_sender,
      };
    });
    expect(await Promise.all([echo(1n, { fetch, sender: ALICE }), echo(2n, { fetch })])).toEqual([
      { amount: 9n },
      { amount: 2n },
    ]);
    expect(requests.at(-2).body.readonly_with_sender[0].slice(0, 4)).toEqual([
      ALICE,
      '',
      SHOP,
      'echo',
    ]);
    expect(requests.at(-1).body).toEqual({
      vars: [],
      maps: [],
      readonly: [expect.anything()],
      tip: NEWEST,
    });
    await expect(echo(1n, { fetch, sender: ALICE, indexBlockHash: OLDER })).rejects.toThrow(
      /only at its newest block/,
    );
  });
});

test('calls about the live chain go to the hosted service, and source that is only parsed stays here', async () => {
  const { fetch, requests } = fakeFetch(() => ({
    index_block_hash: NEWEST,
    block_hash: OLDER,
    block_height: 1,
    burn_block_height: 1,
    expressions: [],
  }));
  await batchRead({}, { fetch });
  await getTip({ fetch, network: 'testnet' });
  await getContractAST({ contractId: SHOP, fetch });
  await parseContract({ contractId: SHOP, sourceCode: '1', fetch });
  await parseContract({ contractId: SHOP, sourceCode: '1', fetch, network: 'mainnet' });
  expect(requests.map(({ url }) => url)).toEqual([
    'https://api.stxer.xyz/sidecar/v2/batch',
    'https://testnet-api.stxer.xyz/sidecar/tip',
    `https://api.stxer.xyz/contracts/${SHOP}`,
    'https://api.stxer.xyz/contracts:parse',
  ]);
});

test.each([
  [{ tip: OLDER }, {}, /^reads: expected only .*"tip"/],
  [{ index_block_hash: '12' }, {}, /^index_block_hash: /],
  [{ index_block_hash: OLDER }, { sessionId: 's' }, /takes no block/],
  [
    { variables: [{ contract: Cl.principal(ALICE), variableName: 'a' }] },
    {},
    /^variables\[0\]\.contract: /,
  ],
  [
    { readonly: [{ contract: SHOP, functionName: 'f', functionArgs: [1] }] },
    {},
    /^readonly\[0\]\.functionArgs\[0\]: /,
  ],
])('batchRead refuses %j', async (reads, options, message) => {
  await expect(batchRead(reads, options)).rejects.toThrow(message);
});
