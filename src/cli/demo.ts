import type { OutputFlags } from './flags.js';
import { printJson } from './output.js';
import { runScenario } from './run.js';
import type { Scenario, ScenarioStep } from './scenario/schema.js';

const TICKET = [
  '(define-fungible-token ticket u100)',
  '(define-constant ERR-ONLY-THE-SALE (err u401))',
  '(define-constant ERR-TOO-MANY (err u402))',
  '',
  '(define-public (issue (count uint) (buyer principal))',
  '  (begin',
  '    (asserts! (is-eq contract-caller .sale) ERR-ONLY-THE-SALE)',
  '    (asserts! (<= (+ (ft-get-balance ticket buyer) count) u10) ERR-TOO-MANY)',
  '    (ft-mint? ticket count buyer)))',
];

const SALE = [
  '(define-constant SELLER tx-sender)',
  '(define-constant CLOSING-BLOCK u10)',
  '(define-data-var price uint u1000)',
  '',
  '(define-private (charge (count uint))',
  '  (stx-transfer? (* count (var-get price)) tx-sender SELLER))',
  '',
  '(define-public (buy (count uint))',
  '  (begin',
  '    (print { blocks-left: (- CLOSING-BLOCK burn-block-height) })',
  '    (try! (charge count))',
  '    (try! (contract-call? .ticket issue count tx-sender))',
  '    (ok count)))',
];

function buy(
  label: string,
  count: number,
  limit: number,
  expect: ScenarioStep['expect'],
): ScenarioStep {
  return {
    type: 'call',
    label,
    contract: '@seller.sale',
    function: 'buy',
    args: [`u${count}`],
    fee: 200,
    postConditions: [
      { type: 'stx-postcondition', address: '@buyer', condition: 'lte', amount: `${limit}` },
    ],
    expect,
  };
}

const DEMO: Scenario = {
  $schema: './node_modules/stacksim/scenario.schema.json',
  version: 1,
  title: 'A ticket sale',
  accounts: {
    seller: { address: 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM' },
    buyer: { address: 'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5', balance: 1_000_000 },
  },
  sender: '@buyer',
  steps: [
    { type: 'deploy', sender: '@seller', name: 'ticket', source: TICKET },
    { type: 'deploy', sender: '@seller', name: 'sale', source: SALE },
    buy('buy 3 tickets', 3, 3000, { result: '(ok u3)' }),
    buy('buy 8 more', 8, 8000, { result: '(err u402)' }),
    {
      type: 'eval',
      label: 'double the price',
      contract: '@seller.sale',
      code: '(var-set price u2000)',
    },
    buy('buy 3 at the old price', 3, 3000, { status: 'abort_by_post_condition' }),
    { type: 'advance', label: 'wait until the sale is over', bitcoinBlocks: 11 },
    buy('buy too late', 1, 2000, { status: 'runtime_error', error: 'ArithmeticUnderflow' }),
    {
      type: 'transfer',
      label: 'overspend',
      recipient: '@seller',
      amount: 5_000_000,
      expect: { status: 'rejected' },
    },
    {
      type: 'balance',
      label: "the buyer's micro-STX: 3 tickets and 4 fees less",
      of: '@buyer',
      expect: { result: 'u996200' },
    },
  ],
};

export async function demo(flags: OutputFlags & { scenario?: boolean }): Promise<void> {
  if (flags.scenario) return printJson(DEMO);
  await runScenario(DEMO, 'demo', { ...flags, cache: false });
}
