import { execFileSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { clarinetSource, SBTC } from './support/real-contracts.js';

const project = mkdtempSync(join(tmpdir(), 'stacksim-user-'));
const installed = join(project, 'node_modules/stacksim');
const run = (command, args, cwd = project) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

function runScript(name, code) {
  writeFileSync(join(project, name), code);
  return run(process.execPath, ['--import', './offline.mjs', name]).trim();
}

// Installs the tarball with no registry: its declared dependencies, and no others, are linked in.
beforeAll(() => {
  run('npm', ['pack', '--pack-destination', project], '.');
  mkdirSync(installed, { recursive: true });
  run('tar', [
    '-xzf',
    readdirSync(project).find((file) => file.endsWith('.tgz')),
    '-C',
    installed,
    '--strip-components=1',
  ]);
  for (const name of Object.keys(
    JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8')).dependencies,
  )) {
    const link = join(project, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve('node_modules', name), link);
  }
  writeFileSync(
    join(project, 'offline.mjs'),
    "globalThis.fetch = () => { throw new Error('the network was used'); };",
  );
});

afterAll(() => rmSync(project, { recursive: true }));

const examples = [
  'README.md',
  ...readdirSync('docs')
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
].flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/```js\n(.*?)```/gs)].map(([, code], index) => [
    page,
    index,
    code,
  ]),
);

test.each(examples)('%s: example %i prints what its comments say', (_, index, code) => {
  const promised = [...code.matchAll(/^\/\/ (.*)/gm)].map(([, line]) => line).join('\n');
  expect(promised).not.toBe('');
  expect(runScript(`example-${index}.mjs`, code)).toBe(promised);
});

test('it loads with require, and the engine is the one that import gives', () => {
  const code = `const { SimulationBuilder, getStxBalance } = require('stacksim');
    const backend = require('stacksim/engine').embedded({ accounts: { '${SBTC}': 7 } });
    SimulationBuilder.new({ backend }).run().then((id) => getStxBalance(id, '${SBTC}')).then(console.log);`;
  expect(runScript('script.cjs', code)).toBe('7n');
});

test("it has no tests or samples, and its types check from a user's project", () => {
  expect(
    readdirSync(installed, { recursive: true }).filter((file) => /test|sample/.test(file)),
  ).toEqual([]);
  writeFileSync(
    join(project, 'typed.mts'),
    `import { SimulationBuilder, type StepStatus } from 'stacksim';
    import { embedded } from 'stacksim/engine';
    export const status: StepStatus = (await SimulationBuilder.new({ backend: embedded() }).simulate()).steps[0].status;
    // @ts-expect-error
    embedded({ epoch: '2.0' });`,
  );
  expect(
    run(resolve('node_modules/.bin/tsc'), [
      '--noEmit',
      '--strict',
      '--skipLibCheck',
      '--module',
      'nodenext',
      'typed.mts',
    ]),
  ).toBe('');
});

test('a signed sBTC transfer passes under Deny mode, and with too low a condition costs only its fee', async () => {
  for (const name of ['sbtc-registry', 'sbtc-token'])
    writeFileSync(join(project, `${name}.clar`), await clarinetSource(`${SBTC}.${name}`));
  const { steps, balances, txids, sender, recipient } = JSON.parse(
    runScript('sbtc.mjs', readFileSync('test/support/sbtc-transfer.mjs', 'utf8')),
  );
  const transfer = {
    type: 'ft_transfer_event',
    ft_transfer_event: {
      asset_identifier: `${SBTC}.sbtc-token::sbtc-token`,
      sender,
      recipient,
      amount: '400',
    },
  };
  expect(steps).toMatchObject([
    { status: 'success' },
    { status: 'success' },
    { status: 'success', text: '(ok true)' },
    {
      status: 'success',
      text: '(ok true)',
      txid: txids[0],
      events: [{ ...transfer, committed: true }],
    },
    {
      status: 'abort_by_post_condition',
      txid: txids[1],
      events: [{ ...transfer, committed: false }],
    },
  ]);
  expect(balances).toEqual({
    sender: '600',
    recipient: '400',
    stx: String(10_000 - 2 * 300),
    nonce: '2',
  });
});

test('the sample shows every status', () => {
  const statuses = [...run('npm', ['run', 'sample'], '.').matchAll(/^\[\d\].*?: (\w+)/gm)].map(
    ([, status]) => status,
  );
  expect(new Set(statuses)).toEqual(
    new Set([
      'success',
      'abort_by_response',
      'abort_by_post_condition',
      'runtime_error',
      'rejected',
    ]),
  );
});
