import { expect, test } from 'vitest';
import { ALICE, SHOP, withShop } from '../../test/support/fixtures.js';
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
