import { expect, test, vi } from 'vitest';

async function linesOf(script) {
  const lines = [];
  const log = vi.spyOn(console, 'log').mockImplementation((line) => lines.push(line));
  await script().finally(() => log.mockRestore());
  return lines;
}

test('failure-signals shows each of the four', async () => {
  expect(await linesOf(() => import('./failure-signals.js'))).toEqual([
    'deploy: no signal, so success',
    'a fee that she cannot pay: the outer Err, so rejected',
    'more than she allowed: post_condition_aborted, so abort_by_post_condition',
    'a division by zero: vm_error, so runtime_error',
    'a transfer of nothing: an err result, so abort_by_response',
  ]);
});

test('reads shows every kind of read', async () => {
  expect(await linesOf(() => import('./reads.js'))).toEqual([
    'DataVar: u25',
    'MapEntry: (some u3)',
    `EvalReadonly: u${12 * 25}`,
    `StxBalance: u${500 - 25}`,
    'FtBalance: u40',
    `FtSupply: u${40 + 60}`,
    'Nonce: u1',
    'addVarRead and addMapRead: u25 (some u3)',
    'simulationBatchReads: [[{"Ok":"25"}],[{"Ok":"100"}]]',
    `getStxBalance: ${500 - 25}`,
    'getFtBalance: 40',
    'getNonce: 1',
    'readDataVar: u25',
    `batchRead: u25 none u${2 * 25}`,
    `readVariable, readMap and callReadonly: 25 3 ${3 * 25}`,
  ]);
});

test('instant-preview charges the price and the fee, or the fee alone', async () => {
  expect(await linesOf(() => import('./instant-preview.js'))).toEqual([
    `receipt: (ok true), then [{"Ok":"${1000 - 2 * 300 - 50}"}]`,
    `buying 2: success, and the buyer's micro-STX changes by -${2 * 300 + 50}`,
    "buying 3: abort_by_post_condition, and the buyer's micro-STX changes by -50",
  ]);
});
