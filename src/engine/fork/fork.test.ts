import { Cl } from '@stacks/transactions';
import { describe, expect, test } from 'vitest';
import {
  exchangeNode,
  exchangeScenario,
  forkOf,
  POOL,
  swapArgs,
} from '../../../test/support/exchange.js';
import { ALICE, BOB, CAROL, MAINNET_ALICE } from '../../../test/support/fixtures.js';
import { getSimulationResult, SimulationBuilder, startSession } from '../../index.js';

const start = (node, options = {}) => startSession({ backend: forkOf(node, options), sender: BOB });
const textOf = async (session, code, contract = POOL) => {
  const step = await session.evaluate(contract, code);
  return step.text ?? step.error;
};

describe('state', () => {
  test('a call gives the receipt that it gives on the chain itself', async () => {
    const scenario = exchangeScenario();
    const session = await start(exchangeNode(scenario));
    const step = await session.call(POOL, 'swap', swapArgs(2000));
    const { result, cost, events } = scenario.call(BOB, POOL, 'swap', swapArgs(2000));
    expect(step.text).toBe('(ok u1994)');
    expect([Cl.serialize(step.value), step.costs, step.events]).toEqual([result, cost, events]);
    expect(
      await textOf(session, `(list (var-get swaps) (unwrap-panic (map-get? volume '${BOB})))`),
    ).toBe('(list u2 u3000)');
  });

  test('constants are the stored ones, with every digit', async () => {
    const session = await start(exchangeNode());
    expect(await textOf(session, 'BORN')).toBe('u3');
    expect(await textOf(session, 'ODD')).toBe(
      `(tuple (big u${2n ** 128n - 1n}) (bytes (list 0x01 0x0203)) (low ${-(2n ** 127n)}) (no none) ` +
        `(text u"caf\\u{e9} \\"UInt\\":5") (who (some ${ALICE}.fees)))`,
    );
  });

  test('a new contract is analysed against deployed ones', async () => {
    const session = await start(exchangeNode());
    const calling = (amount) =>
      `(define-read-only (f) (contract-call? '${ALICE}.fees after-fee ${amount}))`;
    expect((await session.deploy('good', calling('u1000'))).status).toBe('success');
    expect((await session.read(`${BOB}.good`, 'f')).text).toBe('u997');
    expect((await session.deploy('bad', calling('1000'))).error).toMatch(/^TypeError/);
    expect((await session.deploy('pool', '(ok 1)', { sender: ALICE })).error).toMatch(
      /ContractAlreadyExists/,
    );
  });

  test('a failure is traced to its line, with what the step replaced', async () => {
    const session = await start(exchangeNode());
    const { trace } = await session.call(POOL, 'swap', swapArgs(10, 11));
    expect(trace.origin).toMatchObject({ contract: POOL, constant: 'ERR-SLIPPAGE', line: 10 });
    const written = await session.evaluate(POOL, `(map-set volume '${BOB} u5)`);
    expect(written.trace.stateDiff).toEqual([
      { kind: 'map', contract: POOL, name: 'volume', key: BOB, before: 'u1000', after: 'u5' },
    ]);
  });

  test('accounts, new code and mocks lie over the node’s state', async () => {
    const session = await start(exchangeNode(), { accounts: { [CAROL]: 5n } });
    expect(await session.stxBalance(CAROL)).toBe(5n);
    await session.mock(`${ALICE}.fees`, 'after-fee', { code: '(* amount (var-get rate))' });
    expect((await session.call(POOL, 'swap', swapArgs(10))).text).toBe('(ok u30)');
    await session.setContractCode(POOL, '(define-data-var swaps uint u0)');
    expect((await session.readVariable(POOL, 'swaps')).text).toBe('u2');
  });

  test('what is missing is not blamed on an empty chain', async () => {
    const session = await start(exchangeNode());
    expect((await session.call(`${ALICE}.none`, 'f')).error).toBe(
      `NoSuchContract: ${ALICE}.none is not deployed`,
    );
    expect((await session.transfer(ALICE, 10n ** 16n)).error).not.toMatch(/empty chain/);
    expect((await session.transfer(BOB, 1, { sender: MAINNET_ALICE })).error).toMatch(
      /this chain is testnet/,
    );
  });
});

describe('blocks', () => {
  test.each([
    [2, 'NoSuchContract'],
    [6, 'u0'],
    [7, 'u1'],
  ])('a pin at block %i sees %s', async (height, expected) => {
    const node = exchangeNode();
    const { id, steps } = await SimulationBuilder.new({ backend: forkOf(node) })
      .useBlockHeight(height)
      .addVarRead(POOL, 'swaps')
      .simulate();
    expect(steps[0].text ?? steps[0].error).toContain(expected);
    expect((await getSimulationResult(id)).metadata).toMatchObject({
      block_height: height,
      index_block_hash: node.block(height).id,
      consensus_hash: node.block(height).consensusHash,
      epoch: 'Epoch33',
    });
  });

  test('past blocks, tenures and Bitcoin blocks are the node’s', async () => {
    const node = exchangeNode();
    const session = await start(node);
    await session.advance({ bitcoin_blocks: 0, stacks_blocks_per_bitcoin: 1 });
    const { id, time, vrfSeed, burnHash, burnHeight } = node.block(6);
    expect(
      await textOf(session, '(list stacks-block-height tenure-height burn-block-height)'),
    ).toBe('(list u68 u23 u23)');
    expect(await textOf(session, '(get-stacks-block-info? time u6)')).toBe(`(some u${time})`);
    expect(await textOf(session, '(get-tenure-info? vrf-seed u6)')).toBe(`(some 0x${vrfSeed})`);
    expect(await textOf(session, '(get-tenure-info? vrf-seed u67)')).toBe(
      `(some 0x${node.block(66).vrfSeed})`,
    );
    expect(await textOf(session, `(get-burn-block-info? header-hash u${burnHeight})`)).toBe(
      `(some 0x${burnHash})`,
    );
    expect(await textOf(session, `(at-block 0x${id} (var-get swaps))`)).toBe('u0');
    expect(await textOf(session, `(at-block 0x${'1'.repeat(64)} u1)`)).toMatch(
      /UnknownBlockHeaderHash/,
    );
    expect(await textOf(session, '(get-tenure-info? miner-address u6)')).toMatch(
      /cannot be simulated/,
    );
  });

  test('an old contract finds the first block of every tenure', async () => {
    const node = exchangeNode();
    node.info = { network_id: 0x80000001 };
    const session = await start(node);
    for (let tenure = 0; tenure <= 23; tenure++) {
      const first = tenure < 4 ? Math.max(2 * tenure - 1, 0) : 7 + 3 * (tenure - 4);
      expect(await textOf(session, `(tenure-id u${tenure})`, `${ALICE}.old`)).toBe(
        `(some 0x${node.block(first).id})`,
      );
    }
  });

  test('each new session follows the tip, and an open one stays', async () => {
    const node = exchangeNode();
    const backend = forkOf(node);
    node.tip = 6;
    const early = await startSession({ backend });
    node.tip = 7;
    const late = await startSession({ backend });
    expect([await textOf(early, '(var-get swaps)'), await textOf(late, '(var-get swaps)')]).toEqual(
      ['u0', 'u1'],
    );
  });

  test('at the tip, steps see a Bitcoin block that has no Stacks block yet', async () => {
    const node = exchangeNode();
    node.tip = 9;
    node.info = { burn_block_height: 5 };
    expect(await textOf(await start(node), '(list burn-block-height tenure-height)')).toBe(
      '(list u5 u4)',
    );
  });

  test('a node with no Stacks API is forked at its tip, and says why not earlier', async () => {
    const node = exchangeNode();
    node.intercept = (path) =>
      path.startsWith('/extended') ? new Response('No such file', { status: 404 }) : undefined;
    const session = await start(node);
    expect((await session.call(POOL, 'swap', swapArgs(1000))).text).toBe('(ok u997)');
    expect(await session.tip()).toMatchObject({
      stacks_height: 66,
      coinbase_height: 23,
      block_time: node.block(66).time,
    });
    await expect(start(node, { blockHeight: 7 })).rejects.toThrow(/can only be forked at its tip/);
  });
});

describe('epochs', () => {
  const withEpoch = (epoch_id, start_height) => {
    const node = exchangeNode();
    node.pox = { epochs: [...node.epochs(), { ...node.epochs()[0], epoch_id, start_height }] };
    return node;
  };

  test('advancing into the next is refused, with the room that is left', async () => {
    const session = await start(withEpoch('Epoch34', 30));
    expect((await session.advance(7)).error).toMatch(
      /epoch 3.4 starts at Bitcoin block 30.*at most 6/,
    );
    expect((await session.advance(6)).status).toBe('success');
  });

  test.each(['Epoch25', 'Epoch41'])('%s is refused', async (id) => {
    await expect(start(withEpoch(id, 20))).rejects.toThrow(/and this engine knows 3.0 to 4.0/);
  });

  test('the block limit is the node’s', async () => {
    const node = exchangeNode();
    const [epoch] = node.epochs();
    node.pox = { epochs: [{ ...epoch, block_limit: { ...epoch.block_limit, write_count: 1 } }] };
    expect((await (await start(node)).call(POOL, 'swap', swapArgs(1000))).error).toMatch(
      /CostBalanceExceeded/,
    );
  });
});

test('a swap through four contracts takes five rounds, and a second session one', async () => {
  const node = exchangeNode();
  let waiting = [];
  let rounds = 0;
  // Everything that is asked for before the engine falls idle is answered together.
  node.intercept = () =>
    new Promise((resolve) => {
      if (waiting.push(resolve) > 1) return;
      setTimeout(() => {
        rounds++;
        for (const answer of waiting.splice(0)) answer();
      }, 100);
    });
  const backend = forkOf(node);
  const swap = async () =>
    (await startSession({ backend, sender: BOB })).call(POOL, 'swap', swapArgs(1000));
  expect((await swap()).status).toBe('success');
  expect(rounds).toBeLessThanOrEqual(5);
  [rounds, waiting] = [0, []];
  await swap();
  expect(rounds).toBe(1);
});

test.each([
  [{ fork: 'devnet' }, /fork: expected an http or https URL/],
  [{ fork: 'mainnet', epoch: '3.4' }, /epoch: a fork takes it from the node/],
  [{ fork: undefined, blockHeight: 5 }, /blockHeight: only a fork has blocks/],
  [{ concurrency: 0 }, /concurrency: expected a whole number/],
  [{ apiKey: 'top\nsecret' }, /^(?!.*secret).*apiKey: expected printable/s],
])('the options %j are refused', (options, message) => {
  expect(() => forkOf({ fetch }, options)).toThrow(message);
});
