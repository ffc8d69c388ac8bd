import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { makeSTXTokenTransfer } from '@stacks/transactions';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { OPENING_BALANCE, Scenario } from '../../test/conformance/scenario.js';
import { stacksim } from '../../test/support/command.js';
import { folderWith, SAVED_AS } from '../../test/support/files.js';
import { ALICE, BOB, BOB_KEY } from '../../test/support/fixtures.js';
import { FakeNode } from '../../test/support/node.js';
import { transferPayload } from '../builder/payloads.js';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});

/** In block 2 of 3, Alice pays Bob 7 micro-STX. */
async function startNode() {
  const scenario = new Scenario('3.4');
  scenario.advance(1, 1);
  scenario.send(transferPayload(BOB, 7), { sender: ALICE }, 'pay');
  scenario.advance(2, 1);
  const node = new FakeNode(scenario, {});
  const { url, close } = await node.listen();
  onTestFinished(close);
  return { node, flags: ['--fork', url, '--no-cache'] };
}

const balanceFile = () => {
  const scenario = JSON.stringify({ version: 1, steps: [{ type: 'balance', of: BOB }] });
  return join(folderWith({ 'a.json': scenario }), 'a.json');
};
const transfer = async (amount) =>
  (
    await makeSTXTokenTransfer({
      senderKey: BOB_KEY,
      recipient: ALICE,
      amount,
      fee: 10,
      nonce: 0,
      network: 'testnet',
    })
  ).serialize();

test('run reads the tip or the block asked for, with progress on standard error alone', async () => {
  const { flags } = await startNode();
  const atTip = await stacksim('run', balanceFile(), ...flags, '--json');
  expect(JSON.parse(atTip.stdout).steps[0].result).toBe(`u${OPENING_BALANCE + 7n}`);
  expect(atTip.stderr).toMatch(/^(fetching from the node: \d+ done, \d+ waiting\n)+$/);
  const earlier = await stacksim('run', balanceFile(), ...flags, '--json', '--block', '1');
  expect(JSON.parse(earlier.stdout).steps[0].result).toBe(`u${OPENING_BALANCE}`);
});

test('a node that refuses is an error, never a failed step, and the key is sent but not shown', async () => {
  const { node, flags } = await startNode();
  const keys = new Set();
  node.intercept = (path, { headers }) => {
    keys.add(headers['x-api-key']);
    return path.includes('marf') ? new Response('no\nentry', { status: 403 }) : undefined;
  };
  vi.stubEnv('STACKSIM_API_KEY', 'open-sesame');
  const { code, stdout, stderr } = await stacksim('run', balanceFile(), ...flags);
  expect([code, stdout, [...keys]]).toEqual([2, '', ['open-sesame']]);
  expect(stderr.replace(/^fetching.*\n/gm, '')).toMatch(/^stacksim: .*403.*\n$/);
  expect(stderr).not.toContain('open-sesame');
});

test('preview gives balance changes, a trace and a report', async () => {
  const { flags } = await startNode();
  const report = join(folderWith({}), 'report.html');
  const { code, stdout } = await stacksim(
    'preview',
    await transfer(500),
    ...flags,
    '--trace',
    '--html',
    report,
  );
  expect(code).toBe(0);
  expect(stdout).toContain(`${BOB} -510 micro-STX\n`);
  expect(stdout).toContain(`${ALICE} +500 micro-STX\n`);
  expect(stdout).toContain(`nonce ${BOB}: `);
  expect(readFileSync(report, 'utf8')).toContain('<b>500</b> micro-STX');
});

test("with no --fork, preview forks the transaction's network, and exits with 1 if it would fail", async () => {
  const { node } = await startNode();
  const hosts = new Set();
  vi.stubGlobal('fetch', (url, init) => hosts.add(new URL(url).host) && node.fetch(url, init));
  const { code, stdout } = await stacksim(
    'preview',
    await transfer(2n * OPENING_BALANCE),
    '--no-cache',
    '--json',
  );
  expect([code, JSON.parse(stdout).status, [...hosts]]).toEqual([
    1,
    'rejected',
    ['api.testnet.hiro.so'],
  ]);
});

test('the real process reads wrapped UTF-16 hex from standard input', async () => {
  const { flags } = await startNode();
  const child = spawn(process.execPath, [
    '--import',
    'tsx',
    'src/cli/main.ts',
    'preview',
    ...flags,
    '--json',
  ]);
  child.stdin.end(SAVED_AS['UTF-16LE with CRLF']((await transfer(500)).replace(/.{60}/g, '$&\n')));
  const [stdout, [code]] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  expect(code).toBe(0);
  expect(JSON.parse(stdout).balanceChanges).toContainEqual({
    principal: BOB,
    asset: 'STX',
    amount: '-510',
  });
});
