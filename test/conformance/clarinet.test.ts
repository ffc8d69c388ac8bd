import { Cl } from '@stacks/transactions';
import { beforeAll, describe, expect, test } from 'vitest';
import { BUILT_INS } from '../../src/vm/natives/index.js';
import { clarinetSource } from '../support/real-contracts.js';
import { compareWithClarinet } from './cases/beside-clarinet.js';
import { generatedScenario } from './cases/generated.js';
import { SideBySide } from './clarinet.js';
import { Random } from './generate/random.js';
import { randomValue } from './generate/types.js';
import { ACCOUNTS } from './scenario.js';
import { Tally } from './tally.js';

test.each([1, 2, 3, 4, 5])('generated programs agree with Clarinet (seed %i)', async (seed) => {
  const tally = new Tally();
  await compareWithClarinet(seed, tally);
  expect([tally.counts.get('programs'), tally.differences]).toEqual([50, 0]);
});

test('generated programs that deploy use every native and keyword', () => {
  const unused = new Set(BUILT_INS.map(({ name }) => name));
  for (let seed = 1; seed <= 300 && unused.size > 0; seed++) {
    const { notes, outcomes } = generatedScenario(seed, seed % 2 ? '4.0' : '3.3');
    const deployed = notes.filter((_, index) => outcomes[index]?.abi);
    for (const word of deployed.join(' ').split(/[\s()]+/)) unused.delete(word);
  }
  expect([...unused]).toEqual([]);
});

describe('real contracts', () => {
  const [deployer, user] = ACCOUNTS.testnet;
  const sources = {};
  beforeAll(async () => {
    for (const name of ['pox-4', 'bns'])
      sources[name] = await clarinetSource(`ST000000000000000000002AMW42H.${name}`);
  });

  test.each([
    ['pox-4', 2, ['set-burnchain-parameters', [0, 50, 1050, 1].map(Cl.uint)]],
    ['bns', 1, []],
  ])(
    '%s deploys, and answers every read-only function as on Clarinet',
    async (name, version, [setUp, setUpArgs]) => {
      const pair = await SideBySide.open('3.3');
      const id = `${deployer}.${name}`;
      const { outcome, difference } = pair.deploy(deployer, name, sources[name], version);
      expect([difference, pair.abiDifferences()]).toEqual([undefined, []]);
      if (setUp) expect(pair.call(deployer, id, setUp, setUpArgs).difference).toBeUndefined();

      const random = new Random(7);
      const functions = outcome.abi.functions.filter(({ access }) => access === 'read_only');
      const answered = new Set();
      for (const each of functions.flatMap((one) => Array(6).fill(one))) {
        const args = each.args.map(({ type }) =>
          randomValue(random, type, { principals: [deployer, user] }),
        );
        const call = pair.call(user, id, each.name, args, { access: 'read-only' });
        expect(call.difference).toBeUndefined();
        if (!call.outcome.error) answered.add(each.name);
      }
      expect(answered.size).toBeGreaterThan(functions.length * 0.8);
    },
  );
});
