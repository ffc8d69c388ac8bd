import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { ALICE, call, withShop } from '../../test/support/fixtures.js';
import { closeSimulationSession, getNonce } from '../index.js';

const OUTDATED = {
  status: 410,
  marker: 'simulation_outdated',
  message: expect.stringMatching(/was closed, or was evicted/),
};

function heapInUse() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

test('a closed session says so, and closing it again does no harm', async () => {
  const id = await withShop().run();
  await closeSimulationSession(id);
  await closeSimulationSession(id);
  await expect(getNonce(id, ALICE)).rejects.toMatchObject(OUTDATED);
});

test('10,000 sessions left open stay within 128 MiB, and the one in use survives', async () => {
  const builder = withShop().addContractCall(call('bump'));
  const [abandoned, inUse] = [await builder.run(), await builder.run()];
  const before = heapInUse();
  for (let count = 0; count < 10_000; count++) {
    await builder.run();
    if (count % 500 === 0) await getNonce(inUse, ALICE);
  }
  expect(heapInUse() - before).toBeLessThan(128 * 2 ** 20);
  expect(await getNonce(inUse, ALICE)).toBe(2n);
  await expect(getNonce(abandoned, ALICE)).rejects.toMatchObject(OUTDATED);
});
