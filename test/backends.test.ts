import { Cl, Pc, postConditionToHex, serializeCV } from '@stacks/transactions';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { embedded } from '../src/engine/index.js';
import {
  BatchProcessor,
  batchRead,
  buildUnsignedContractCallHex,
  callContract,
  callReadonly,
  closeSimulationSession,
  createSimulationSession,
  getContractAST,
  getFtBalance,
  getNonce,
  getSimulationResult,
  getSimulationTip,
  getStxBalance,
  getTip,
  instantSimulation,
  parseContract,
  readDataVar,
  readMap,
  readVariable,
  SimulationBuilder,
  submitSimulationSteps,
  unwrapResponse,
} from '../src/index.js';
import { ALICE, BOB, CAROL, call, SHOP, SHOP_SOURCE } from './support/fixtures.js';
import { startServer } from './support/served.js';

const CLOCK = `${ALICE}.clock`;
const CHAIN = {
  epoch: '3.2',
  accounts: { [ALICE]: 1000n, [BOB]: 2n ** 100n },
  contracts: [
    { id: SHOP, source: `${SHOP_SOURCE}\n(map-set names "ann" u7)` },
    { id: CLOCK, source: '(define-read-only (now) stacks-block-height)' },
  ],
};

const PLACES = {
  'embedded()': async () => ({ backend: embedded(CHAIN), close() {} }),
  'remote() on stacksim serve': () => startServer(CHAIN),
};

describe.each(Object.keys(PLACES))('%s', (name) => {
  const where = {};
  let place = null;
  beforeAll(async () => {
    place = await PLACES[name]();
    where.backend = place.backend;
  });
  afterAll(() => place.close());

  const builder = () => SimulationBuilder.new(where).withSender(ALICE);
  const pay = (amount, params) =>
    call('pay', { function_args: [{ type: 'uint', value: amount }], ...params });

  test('every way that a transaction ends, with values and conditions in JSON and hex', async () => {
    const limit = { type: 'stx-postcondition', address: ALICE, condition: 'lte', amount: '5' };
    const hex = postConditionToHex(Pc.principal(ALICE).willSendLte(5).ustx());
    const { id, steps } = await builder()
      .addContractCall(pay('5', { post_conditions: [limit], fee: 1 }))
      .addContractCall(pay('6', { post_conditions: [hex], fee: 2 }))
      .addContractCall(call('refuse', { fee: 4 }))
      .addContractCall(call('crash', { fee: 8 }))
      .addContractCall(call('bump', { fee: 5000 }))
      .simulate();
    expect(steps.map(({ status }) => status)).toEqual([
      'success',
      'abort_by_post_condition',
      'abort_by_response',
      'runtime_error',
      'rejected',
    ]);
    expect(steps[0].events).toMatchObject([
      { stx_transfer_event: { recipient: CAROL, amount: '5' } },
    ]);
    expect(await getStxBalance(id, ALICE)).toBe(1000n - 5n - 15n);
    expect(await getStxBalance(id, BOB)).toBe(2n ** 100n);
    expect(await getNonce(id, ALICE)).toBe(4n);
    expect(await getFtBalance(id, `${SHOP}::gold`, ALICE)).toBe(100n);
    expect(await readDataVar(id, SHOP, 'count')).toEqual(Cl.uint(1));
  });

  test('the other steps, and the record of them', async () => {
    const id = await createSimulationSession({}, where);
    const inputs = [
      { SetContractCode: [`${BOB}.new`, '(define-data-var n int 1)', 3] },
      { Eval: [BOB, '', `${BOB}.new`, '(var-set n 2)'] },
      { AdvanceBlocks: { bitcoin_blocks: 2, stacks_blocks_per_bitcoin: 3 } },
      { TenureExtend: [] },
      { Reads: [{ DataVar: [`${BOB}.new`, 'n'] }, { DataVar: [SHOP, 'gone'] }] },
    ];
    const { steps } = await submitSimulationSteps(id, { steps: inputs });
    expect(steps).toMatchObject([
      { SetContractCode: { Ok: null } },
      { Eval: { Ok: '03' } },
      { AdvanceBlocks: { Ok: { length: 6 } } },
      { TenureExtend: { runtime: 0 } },
      {
        Reads: [
          { Ok: serializeCV(Cl.int(2)) },
          { Err: expect.stringMatching(/^steps\[4\]\.Reads\[1\]: .*no variable/) },
        ],
      },
    ]);
    const record = await getSimulationResult(id);
    expect(record.metadata).toMatchObject({
      block_height: 0,
      epoch: 'Epoch32',
      skip_tracing: false,
    });
    expect(record.steps.map(({ Result }) => Result)).toEqual(steps);
    const tip = await getSimulationTip(id);
    expect(tip).toMatchObject({ synthetic: true, stacks_height: 6, burn_height: 2 });
    expect(await getTip({ sessionId: id })).toMatchObject({
      block_height: 6,
      burn_block_height: 2,
      index_block_hash: tip.index_block_hash,
    });
  });

  test('a request that is refused applies none of its steps', async () => {
    const id = await createSimulationSession({}, where);
    const bump = { Eval: [ALICE, '', SHOP, '(bump)'] };
    await submitSimulationSteps(id, { steps: [bump] });
    for (const bad of [{ Evil: [] }, { TenureExtend: { cause: 'ExtendedRuntime' } }]) {
      await expect(submitSimulationSteps(id, { steps: [bump, bad] })).rejects.toMatchObject({
        status: 400,
        body: expect.stringMatching(/^steps\[1\]/),
      });
    }
    expect(await readDataVar(id, SHOP, 'count')).toEqual(Cl.uint(1));
    expect((await getSimulationResult(id)).steps).toHaveLength(1);
  });

  test('a closed session is gone, and an unknown one never was', async () => {
    const id = await createSimulationSession({}, where);
    await closeSimulationSession(id);
    await closeSimulationSession(id, where);
    await expect(getSimulationTip(id, where)).rejects.toMatchObject({
      status: 410,
      marker: 'simulation_outdated',
    });
    await expect(getSimulationTip('unknown', where)).rejects.toMatchObject({ status: 404 });
    await expect(createSimulationSession({ block_height: 9 }, where)).rejects.toMatchObject({
      status: 400,
    });
  });

  test('an instant simulation leaves nothing behind', async () => {
    const args = { sender: ALICE, contract: SHOP, functionName: 'bump', fee: 10 };
    const request = {
      transaction: await buildUnsignedContractCallHex(args),
      reads: [{ StxBalance: ALICE }],
    };
    const expected = {
      receipt: { result: serializeCV(Cl.ok(Cl.uint(1))) },
      reads: [{ Ok: '990' }],
    };
    expect(await instantSimulation(request, where)).toMatchObject(expected);
    expect(await instantSimulation(request, where)).toMatchObject(expected);
    await expect(instantSimulation({ transaction: '00' }, where)).rejects.toMatchObject({
      status: 400,
    });
  });

  test('a batch reads the chain in its tip, and a session in the block after its own', async () => {
    const reads = {
      variables: [
        { contract: Cl.principal(SHOP), variableName: 'count' },
        { contract: SHOP, variableName: 'gone' },
      ],
      maps: ['ann', 'bo'].map((key) => ({
        contract: SHOP,
        mapName: 'names',
        mapKey: Cl.stringAscii(key),
      })),
      readonly: [
        { contract: CLOCK, functionName: 'now' },
        { contract: SHOP, functionName: 'bump' },
      ],
    };
    const { index_block_hash } = await getTip(where);
    const expected = (count, height) => ({
      index_block_hash,
      vars: [
        Cl.uint(count),
        expect.objectContaining({ message: expect.stringMatching(/no variable "gone"/) }),
      ],
      maps: [Cl.some(Cl.uint(7)), Cl.none()],
      readonly: [
        Cl.uint(height),
        expect.objectContaining({ message: expect.stringMatching(/cannot write/) }),
      ],
    });
    const sessionId = await builder().addContractCall(call('bump')).run();
    expect(await batchRead({ ...reads, index_block_hash }, where)).toEqual(expected(0, 0));
    expect(await batchRead(reads, { sessionId })).toEqual(expected(1, 1));
    await expect(
      batchRead({ ...reads, index_block_hash: '11'.repeat(32) }, where),
    ).rejects.toMatchObject({ status: 400 });
  });

  test('typed reads, with the ABI that the backend gives', async () => {
    const { abi, source_code } = await getContractAST({ contractId: SHOP, ...where });
    expect(source_code).toBe(CHAIN.contracts[0].source);
    const sessionId = await builder().run();
    await callContract(sessionId, { sender: ALICE, contract: SHOP, functionName: 'bump', fee: 0 });
    const split = { batchProcessor: new BatchProcessor({ ...where, maxBatchSize: 2 }) };
    for (const [options, count] of [
      [where, 0n],
      [split, 0n],
      [{ sessionId }, 1n],
    ]) {
      const shop = { contract: SHOP, ...options };
      expect(
        await Promise.all([
          readVariable({ ...shop, abi: abi.variables, variableName: 'count' }),
          readMap({ ...shop, abi: abi.maps, mapName: 'names', key: 'ann' }),
          readMap({ ...shop, abi: abi.maps, mapName: 'names', key: 'bo' }),
          callReadonly({ ...shop, abi: abi.functions, functionName: 'whoami', sender: BOB }),
          callReadonly({
            ...shop,
            abi: abi.functions,
            functionName: 'get-balance',
            args: { who: ALICE },
          }).then(unwrapResponse),
        ]),
      ).toEqual([count, 7n, null, { sender: BOB, sponsor: null }, 100n]);
    }
  });

  test("syntax trees, of the chain's contracts and of a session's", async () => {
    const contractId = `${ALICE}.one`;
    const sessionId = await builder()
      .addContractDeploy({
        contract_name: 'one',
        source_code: '(define-read-only (one) 1)',
        clarity_version: 3,
      })
      .run();
    await expect(getContractAST({ contractId, ...where })).rejects.toMatchObject({ status: 404 });
    expect((await getContractAST({ contractId, sessionId })).abi.functions).toEqual([
      { name: 'one', access: 'read_only', args: [], outputs: { type: 'int128' } },
    ]);
    const user = {
      contractId: `${ALICE}.user`,
      sourceCode: '(define-read-only (f) (contract-call? .one one))',
    };
    const unchecked = await parseContract({ ...user, ...where });
    expect(unchecked.expressions[0].expr.list[0]).toEqual({
      id: 2,
      span: '1:2-1:17',
      expr: { atom: 'define-read-only' },
    });
    expect(unchecked).not.toHaveProperty('abi');
    expect((await parseContract({ ...user, sessionId, clarityVersion: '2' })).abi).toMatchObject({
      clarity_version: 'Clarity2',
    });
    expect(await parseContract({ ...user, ...where, epoch: 'Epoch25' })).toEqual(unchecked);
    for (const [change, message] of [
      [{ sourceCode: '\n(oops' }, /never closed.*line 2, column 1/],
      [{ epoch: 'Epoch20' }, /epoch: expected/],
      [{ clarityVersion: '4' }, /has no Clarity 4/],
    ])
      await expect(parseContract({ ...user, ...where, ...change })).rejects.toThrow(message);
  });
});
