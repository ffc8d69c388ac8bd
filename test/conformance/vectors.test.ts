import { describe, expect, test } from 'vitest';
import { linesOf, recordedLines, SUITES } from './vectors.js';

describe.each(Object.entries(SUITES))('receipts recorded from stacks-core: %s', (suite, cases) => {
  const recorded = recordedLines(suite);

  test.each(Object.entries(cases))('%s', async (name, make) => {
    expect(linesOf(await make())).toEqual(recorded.get(name));
  });
});
