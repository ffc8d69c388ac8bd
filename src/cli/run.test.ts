import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeSTXTokenTransfer } from '@stacks/transactions';
import { afterEach, expect, test, vi } from 'vitest';
import { stacksim } from '../../test/support/command.js';
import { folderWith, SAVED_AS } from '../../test/support/files.js';
import { ALICE, BOB, BOB_KEY, SHOP_SOURCE } from '../../test/support/fixtures.js';

afterEach(() => vi.unstubAllEnvs());

const shop = (name, more) => ({ type: 'call', contract: '@alice.shop', function: name, ...more });
const atMost = (amount) => [
  { type: 'stx-postcondition', address: '@alice', condition: 'lte', amount },
];

function scenarioFile(steps, top = {}, save = undefined) {
  const scenario = {
    version: 1,
    accounts: { alice: { address: ALICE, balance: 1000 }, bob: { address: BOB } },
    sender: '@alice',
    steps: [{ type: 'deploy', name: 'shop', path: 'contracts\\shop.clar' }, ...steps],
    ...top,
  };
  const files = { 'a.json': JSON.stringify(scenario, null, 2), 'contracts/shop.clar': SHOP_SOURCE };
  return join(folderWith(files, save), 'a.json');
}

async function runJson(...args) {
  const { code, stdout, stderr } = await stacksim('run', ...args, '--json');
  expect(stderr).toBe('');
  return { code, ...JSON.parse(stdout) };
}

test('every type of step runs', async () => {
  const ready = await makeSTXTokenTransfer({
    senderKey: BOB_KEY,
    recipient: ALICE,
    amount: 5,
    fee: 1,
    nonce: 0,
    network: 'testnet',
  });
  const read = (code) => ({ type: 'read', contract: '@alice.shop', code });
  const { code, passed, steps } = await runJson(
    scenarioFile([
      shop('pay', { args: ['u10'], fee: '3', postConditions: atMost('10') }),
      { type: 'transfer', recipient: '@bob', amount: 100 },
      { type: 'transaction', hex: ready.serialize() },
      { type: 'balance', of: '@alice' },
      { type: 'eval', contract: '@alice.shop', code: ['(ft-mint? gold', 'u7 @bob)'] },
      { type: 'balance', of: '@bob', token: '@alice.shop::gold' },
      { type: 'advance', bitcoinBlocks: 3, stacksBlocks: 2 },
      read('(list burn-block-height stacks-block-height)'),
      { type: 'extendTenure' },
      {
        type: 'setCode',
        contract: '@alice.shop',
        source: '(define-data-var count uint u0) (define-constant new true)',
      },
      read('{ count: (var-get count), new: new }'),
    ]),
  );
  expect([code, passed]).toEqual([0, true]);
  expect(steps.map(({ result }) => result).filter(Boolean)).toEqual([
    ...['(ok true)', '(ok u1)', '(ok true)', '(ok true)'],
    `u${1000 - 10 - 3 - 100 + 5}`,
    ...['(ok true)', 'u7', '(list u3 u7)', '(tuple (count u1) (new true))'],
  ]);
});

test.each([
  [shop('bump', { expect: { result: '(ok u1)', maxCosts: { write_count: 1 } } }), []],
  [shop('refuse', { expect: { result: '(err u7)' } }), []],
  [shop('crash', { expect: { status: 'runtime_error', error: 'DivisionByZero' } }), []],
  [shop('refuse'), ['expected success, got abort_by_response']],
  [shop('bump', { expect: { result: '(ok 1)' } }), ['expected (ok 1), got (ok u1)']],
  [
    shop('bump', { expect: { maxCosts: { write_count: 0 } } }),
    ['expected a write_count of at most 0, got 1'],
  ],
  [
    shop('crash', { expect: { status: 'runtime_error', error: 'Overflow' } }),
    ['expected an error that contains "Overflow"'],
  ],
  [
    shop('pay', { args: ['u2'], postConditions: atMost('1'), expect: { result: '(ok u1)' } }),
    ['expected success, got abort_by_post_condition'],
  ],
  [
    shop('pay', { args: ['u2'], postConditions: [] }),
    ['expected success, got abort_by_post_condition'],
  ],
  [{ type: 'read', contract: '@alice.shop', code: '(err u1)', expect: { result: '(err u1)' } }, []],
  [
    { type: 'read', contract: '@alice.shop', code: '(err u1)' },
    ['got (err u1); if that is right, give it as expect.result'],
  ],
])('%j leaves unmet %j', async (step, unmet) => {
  const { code, steps } = await runJson(scenarioFile([step]));
  expect([code, steps[1].unmet]).toEqual([unmet.length, unmet]);
});

test.each(Object.entries(SAVED_AS))('files saved as %s give the same bytes', async (_, save) => {
  const clean = await runJson(scenarioFile([shop('bump')]));
  expect(clean.passed).toBe(true);
  expect(await runJson(scenarioFile([shop('bump')], {}, save))).toEqual(clean);
});

test("a deploy takes the newest Clarity of the scenario's epoch", async () => {
  expect((await runJson(scenarioFile([], { epoch: '3.0' }))).passed).toBe(true);
});

test("a scenario can start from a Clarinet project, and use its accounts' names", async () => {
  const words = `${'abandon '.repeat(11)}about`;
  const steps = [
    { type: 'call', sender: '@deployer', contract: '@deployer.shop', function: 'bump' },
  ];
  const folder = folderWith({
    'Clarinet.toml': '[project]\nname = "a"\n[contracts.shop]\npath = "shop.clar"\nepoch = 3.0',
    'settings/Devnet.toml': `[accounts.deployer]\nmnemonic = "${words}"`,
    'shop.clar': SHOP_SOURCE,
    'checks/a.json': JSON.stringify({ version: 1, project: '../Clarinet.toml', steps }),
  });
  expect((await runJson(join(folder, 'checks/a.json'))).steps[0].result).toBe('(ok u1)');
});

test('an unmet expectation shows in the text and in the report', async () => {
  const file = scenarioFile([shop('bump', { expect: { result: '(ok u2)' } })]);
  const { code, stdout } = await stacksim('run', file, '--html', `${file}.d/report.html`);
  expect(code).toBe(1);
  expect(stdout).toContain(
    'FAILED: expected (ok u2), got (ok u1)\n\n1 of 2 steps went as expected; FAILED: [1]',
  );
  expect(readFileSync(`${file}.d/report.html`, 'utf8')).toContain('expected (ok u2), got (ok u1)');
});

test("advice is in the command's terms", async () => {
  const file = scenarioFile([{ type: 'transfer', sender: '@bob', recipient: '@alice', amount: 1 }]);
  const { error } = (await runJson(file)).steps[1];
  expect(error).toMatch(/give the account a "balance".*pass --fork mainnet/);
});

test('NO_COLOR wins over FORCE_COLOR, and a label never acts on the terminal', async () => {
  const file = scenarioFile([shop('bump', { label: '\u001b[2J\u009b' })]);
  const escapesIn = async (...flags) =>
    (await stacksim('run', file, ...flags)).stdout.match(/[\u001b\u009b].../g);
  vi.stubEnv('FORCE_COLOR', '1');
  vi.stubEnv('NO_COLOR', '');
  expect(new Set(await escapesIn())).toEqual(new Set(['\u001b[32', '\u001b[39']));
  expect(await escapesIn('--json')).toBe(null);
  vi.stubEnv('NO_COLOR', '1');
  expect(await escapesIn()).toBe(null);
});

test.each([
  [() => ['run', 'missing.json'], 'missing.json: no such file'],
  [() => ['run'], "missing required argument 'file'"],
  [() => ['rnu'], "unknown command 'rnu' (Did you mean run?)"],
  [() => ['run', scenarioFile([]), '--block', '5'], '--block needs --fork'],
  [() => ['run', scenarioFile([]), '--fork', 'main'], 'Expected mainnet, testnet or a URL'],
  [
    () => ['run', scenarioFile([shop('f', { args: ['x'] })])],
    'a.json: steps[1]: args[0]: "x" is not',
  ],
  [
    () => ['run', scenarioFile([], { sender: '@eve' })],
    'a.json: sender: no account is named "eve"',
  ],
  [
    () => ['run', scenarioFile([], { sender: undefined })],
    'a.json: steps[0]: sender: expected an address',
  ],
  [
    () => ['run', scenarioFile([{ type: 'deploy', name: 'a', path: 'no.clar' }])],
    'no.clar: no such file',
  ],
  [() => ['run', scenarioFile([], { project: 'Clarinet.toml' })], 'Clarinet.toml: no such file'],
  [() => ['preview', 'zz'], 'not hex'],
])('bad input gets one line and exit code 2: %#', async (args, message) => {
  const { code, stdout, stderr } = await stacksim(...args());
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^stacksim: .*\n$/);
  expect(stderr).toContain(message);
});

test('--html does not overwrite a file that is not a report', async () => {
  const file = scenarioFile([]);
  const before = readFileSync(file, 'utf8');
  expect((await stacksim('run', file, '--html', file)).code).toBe(2);
  expect(readFileSync(file, 'utf8')).toBe(before);
});

test('the demo shows every status, and its scenario file runs to the same output', async () => {
  const demo = await stacksim('demo', '--json');
  expect(demo.code).toBe(0);
  expect(new Set(JSON.parse(demo.stdout).steps.map(({ status }) => status)).size).toBe(5);
  const file = join(folderWith({}), 'demo.json');
  writeFileSync(file, (await stacksim('demo', '--scenario')).stdout);
  expect(await stacksim('run', file, '--json')).toEqual(demo);
});

test.each([[[]], [['demo']], [['run']], [['preview']], [['serve']]])(
  'the help of %j has examples',
  async (command) => {
    const { code, stdout } = await stacksim(...command, '--help');
    expect(code).toBe(0);
    expect(stdout).toMatch(/^Examples:\n {2}stacksim /m);
  },
);

test("the manual's scenario passes", async () => {
  const [, scenario] = /```json\n(.*?)```/s.exec(readFileSync('docs/cli.md', 'utf8'));
  expect((await runJson(join(folderWith({ 'a.json': scenario }), 'a.json'))).passed).toBe(true);
});
