import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Log } from './log.js';
import { Revision } from './revision.js';

const KEYS = ['a', 'b', 'c', 'd'];
const moves = fc.array(
  fc.record({
    back: fc.nat(3),
    branches: fc.boolean(),
    key: fc.constantFrom(...KEYS),
    value: fc.nat(),
  }),
  { maxLength: 80, size: 'max' },
);

test('every revision and log keeps what a copy would, however they branch', () => {
  fc.assert(
    fc.property(moves, (steps) => {
      const made = [{ revision: Revision.empty(), log: Log.empty(), map: new Map(), list: [] }];
      for (const { back, branches, key, value } of steps) {
        const { revision, log, map, list } = made.at(-1 - (back % made.length));
        made.push({
          revision: (branches ? revision.branch() : revision).with([[key, value]]),
          log: (branches ? log.branch() : log).with(value),
          map: new Map(map).set(key, value),
          list: [...list, value],
        });
        made.at(-1).revision.get(KEYS[value % KEYS.length]);
      }
      for (const { revision, log, map, list } of made) {
        expect(KEYS.map((key) => revision.get(key))).toEqual(KEYS.map((key) => map.get(key)));
        expect(log.toArray()).toEqual(list);
        expect([...list, undefined].map((_, index) => log.at(index))).toEqual([...list, undefined]);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});
