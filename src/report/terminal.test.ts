import { expect, test } from 'vitest';
import { ALICE, call, SHOP, withShop } from '../../test/support/fixtures.js';
import { formatSimulation } from '../index.js';

test("a contract's text and a label cannot act on the terminal, or pass for another line", async () => {
  const source_code = '(print u"\\u{1b}[2J\\u{202e}\\n[9] ok: success\\"")';
  const builder = withShop().addContractDeploy({
    contract_name: 'c',
    source_code,
    label: 'a\u001b[31m\nb',
  });
  const lines = formatSimulation(await builder.simulate()).split('\n');
  expect(lines).toContain(`    mint 100 ${SHOP}::gold to ${ALICE}`);
  expect(lines).toContain('[1] a\\u{1b}[31m\\u{a}b: success (ok true)');
  expect(lines).toContain('    print u"\\u{1b}[2J\\u{202e}\\n[9] ok: success\\""');
});

test('a failure shows its line, with the failing expression marked', async () => {
  const text = formatSimulation(await withShop().addContractCall(call('crash')).simulate());
  expect(text).toContain(
    [
      `    at ${SHOP}:8:28, in crash`,
      '      (define-public (crash) (ok (/ (unwrap-panic (bump)) u0)))',
      '                                 ^^^^^^^^^^^^^^^^^^^^^^^^^^^^',
    ].join('\n'),
  );
  expect(text).not.toContain('calls:');
});

test('with trace, calls nest, and say what was undone and what changed', async () => {
  const builder = withShop().addContractCall(call('refuse')).addContractCall(call('bump'));
  const text = formatSimulation(await builder.simulate(), { trace: true });
  const lines = text.replace(/runtime \d+/g, 'runtime N').split('\n');
  expect(lines).toContain(`      (${SHOP}::refuse) -> (err u7) [runtime N, undone]`);
  expect(lines).toContain(`        (${SHOP}::bump) -> (ok u1) [runtime N, undone]`);
  expect(lines.filter((line) => line.includes('::count'))).toEqual([
    `      variable ${SHOP}::count: nothing -> u0`,
    `      variable ${SHOP}::count: u0 -> u1`,
  ]);
});

test('colour is added only when asked for, and only to the status', async () => {
  const simulation = await withShop().simulate();
  const plain = formatSimulation(simulation);
  expect(formatSimulation(simulation, { color: true })).toBe(
    plain.replace('success', '\u001b[32msuccess\u001b[39m'),
  );
});
