import { expect, test } from 'vitest';
import { ALICE, SHOP, stepsOf, textsOf, withShop } from '../../../test/support/fixtures.js';
import { getSimulationResult, getSimulationTip } from '../../index.js';

const [HASH, SEED] = ['ab'.repeat(32), 'cd'.repeat(32)];
const HEIGHTS = '(list stacks-block-height tenure-height burn-block-height)';
const advance = (bitcoin_blocks, stacks_blocks_per_bitcoin, rest = {}) => ({
  bitcoin_blocks,
  stacks_blocks_per_bitcoin,
  ...rest,
});

test('steps run one block above the tip, which only AdvanceBlocks moves', async () => {
  const builder = withShop()
    .addEvalCode(SHOP, HEIGHTS)
    .addAdvanceBlocks(advance(2, 3))
    .addEvalCode(SHOP, HEIGHTS)
    .addAdvanceBlocks(advance(0, 2))
    .addEvalCode(SHOP, HEIGHTS);
  const steps = await stepsOf(builder);
  expect([0, 2, 4].map((index) => steps[index].text)).toEqual([
    '(list u1 u0 u0)',
    '(list u7 u2 u2)',
    '(list u9 u2 u2)',
  ]);
  expect(
    [...steps[1].blocks, ...steps[3].blocks].map((each) => [
      each.stacks_height,
      each.burn_height,
      each.tenure_change,
    ]),
  ).toEqual([
    [1, 1, true],
    [2, 1, false],
    [3, 1, false],
    [4, 2, true],
    [5, 2, false],
    [6, 2, false],
    [7, 2, false],
    [8, 2, false],
  ]);
});

test('the natives see every override, counted from 0 within its step', async () => {
  const overrides = {
    bitcoin_interval_secs: '86400',
    burn_header_hashes: { 1: `0x${HASH.toUpperCase()}` },
    vrf_seeds: { 0: SEED },
    pox_addrs: {
      1: [[{ version: 4, hashbytes: '11'.repeat(20) }], '340282366920938463463374607431768211455'],
    },
  };
  const builder = withShop()
    .addAdvanceBlocks(advance(3, 1))
    .addAdvanceBlocks(advance(2, 2, overrides));
  for (const code of [
    '(get-burn-block-info? header-hash u5)',
    '(get-tenure-info? burnchain-header-hash u7)',
    '(get-tenure-info? vrf-seed u5)',
    '(get-burn-block-info? pox-addrs u5)',
    '(- (unwrap-panic (get-tenure-info? time u6)) (unwrap-panic (get-tenure-info? time u3)))',
    '(- (unwrap-panic (get-stacks-block-info? time u6)) (unwrap-panic (get-stacks-block-info? time u4)))',
    '(list (get-burn-block-info? header-hash u6) (get-stacks-block-info? header-hash u8))',
  ])
    builder.addEvalCode(SHOP, code);
  expect((await textsOf(builder)).slice(2)).toEqual([
    `(some 0x${HASH})`,
    `(some 0x${HASH})`,
    `(some 0x${SEED})`,
    `(some (tuple (addrs (list (tuple (hashbytes 0x${'11'.repeat(20)}) (version 0x04)))) (payout u${2n ** 128n - 1n})))`,
    'u172800',
    'u86400',
    '(list none none)',
  ]);
});

test('what no source gives is an error, not a guess', async () => {
  const builder = withShop()
    .addAdvanceBlocks(advance(1, 1))
    .addEvalCode(SHOP, '(get-burn-block-info? pox-addrs u1)')
    .addEvalCode(SHOP, '(get-tenure-info? miner-address u1)');
  expect((await textsOf(builder)).slice(1)).toEqual([
    expect.stringMatching(/cannot be simulated.*give pox_addrs/),
    expect.stringMatching(/cannot be simulated.*no miner/),
  ]);
});

test('time always moves forward, and the tip and the record describe the blocks', async () => {
  const { id, steps } = await withShop()
    .addAdvanceBlocks(advance(3, 4, { bitcoin_interval_secs: 2, pox_addrs: { 0: [[], 7] } }))
    .simulate();
  const { blocks } = steps[1];
  expect(blocks.slice(1).every((block, index) => block.block_time > blocks[index].block_time)).toBe(
    true,
  );
  expect(await getSimulationTip(id)).toMatchObject({
    ...blocks.at(-1),
    synthetic: true,
    epoch: 'Epoch40',
  });
  expect((await getSimulationResult(id)).steps[1]).toEqual({
    AdvanceBlocks: {
      ...advance(3, 4),
      bitcoin_interval_secs: 2,
      burn_header_hashes: {},
      vrf_seeds: {},
      pox_addrs: { 0: { addrs: [], payout: 7 } },
    },
    Result: { AdvanceBlocks: { Ok: blocks } },
  });
  const fresh = await getSimulationTip(await withShop().run());
  expect([fresh.synthetic, 'vrf_seed' in fresh]).toEqual([false, false]);
});

test('at-block sees the state as each block left it', async () => {
  const at = (height) =>
    `(at-block (unwrap-panic (get-stacks-block-info? id-header-hash u${height})) (var-get count))`;
  const builder = withShop({ epoch: '3.3' }).withSender(ALICE);
  for (let round = 0; round < 2; round++)
    builder.addEvalCode(SHOP, '(bump)').addAdvanceBlocks(advance(1, 2));
  expect(
    (
      await textsOf(
        builder.addEvalCode(SHOP, `(bump) (list ${[1, 2, 3].map(at).join(' ')} (var-get count))`),
      )
    ).at(-1),
  ).toBe('(list u1 u1 u2 u3)');
});

test.each([
  [advance(1, 0), /stacks_blocks_per_bitcoin/],
  [advance(1000, 1000), /at most 250000 blocks/],
  [advance(1, 1, { vrf_seeds: { 1: SEED } }), /does not add/],
  [advance(1, 1, { burn_header_hashes: { 0: 'abcd' } }), /32 bytes/],
])('refuses %j', (request, message) => {
  expect(() => withShop().addAdvanceBlocks(request)).toThrow(message);
});
