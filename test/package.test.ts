import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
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
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { clarinetSource, SBTC } from './support/real-contracts.js';

const project = mkdtempSync(join(tmpdir(), 'stacksim-user-'));
const installed = join(project, 'node_modules/stacksim');
const run = (command, args, cwd = project) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

function runScript(name, code) {
  writeFileSync(join(project, name), code);
  return run(process.execPath, ['--import', './offline.mjs', name]).trim();
}

function pack() {
  run('npm', ['pack', '--pack-destination', project], '.');
  return join(
    project,
    readdirSync(project).find((file) => file.endsWith('.tgz')),
  );
}

const PEERS = ['vitest', '@stacks/clarinet-sdk'];
const install = (source) =>
  run('npm', [
    'install',
    source,
    '@stacks/transactions',
    'vitest@4',
    '@stacks/clarinet-sdk@3.21.0',
  ]);

// The last two need the registry, so only `npm run check:install` uses them.
const INSTALLERS = {
  /** Its declared dependencies and peers, and no others, are linked in. */
  linked() {
    mkdirSync(installed, { recursive: true });
    run('tar', ['-xzf', pack(), '-C', installed, '--strip-components=1']);
    const { dependencies } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
    for (const name of [...Object.keys(dependencies), ...PEERS]) {
      const link = join(project, 'node_modules', name);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(resolve('node_modules', name), link);
    }
  },
  tarball: () => install(pack()),
  git: () => install(`git+${pathToFileURL(resolve('.'))}`),
};

/** What the example in docs/clarinet-projects.md loads. The mnemonic is a test vector of BIP 39. */
function writeClarinetProject() {
  const mnemonic = `mnemonic = "${'abandon '.repeat(11)}about"`;
  mkdirSync(join(project, 'settings'));
  for (const [name, text] of Object.entries({
    'Clarinet.toml': '[project]\nname = "user"\n[contracts.counter]\npath = "counter.clar"',
    'counter.clar': '(define-public (increment) (ok true))',
    'settings/Devnet.toml': `[accounts.deployer]\n${mnemonic}\n[accounts.wallet_1]\n${mnemonic}`,
  }))
    writeFileSync(join(project, name), text);
}

beforeAll(() => {
  writeFileSync(join(project, 'package.json'), '{}');
  writeClarinetProject();
  INSTALLERS[process.env.STACKSIM_INSTALL ?? 'linked']();
  writeFileSync(
    join(project, 'offline.mjs'),
    "globalThis.fetch = () => { throw new Error('the network was used'); };",
  );
}, 600_000);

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

const promisedBy = (code) => [...code.matchAll(/^\/\/ (.*)/gm)].map(([, line]) => line).join('\n');

test.each(examples)('%s: example %i prints what its comments say', (_, index, code) => {
  expect(promisedBy(code)).not.toBe('');
  expect(runScript(`example-${index}.mjs`, code)).toBe(promisedBy(code));
});

test('it loads with require, and the engine is the one that import gives', () => {
  const code = `const { SimulationBuilder, getStxBalance } = require('stacksim');
    const backend = require('stacksim/engine').embedded({ accounts: { '${SBTC}': 7 } });
    SimulationBuilder.new({ backend }).run().then((id) => getStxBalance(id, '${SBTC}')).then(console.log);`;
  expect(runScript('script.cjs', code)).toBe('7n');
});

test('the README’s first example also runs as CommonJS', () => {
  const [, , code] = examples[0];
  const required = code.replace(/^import (.*) from (.*);$/gm, 'const $1 = require($2);');
  expect(runScript('readme.cjs', `(async () => {${required}})();`)).toBe(promisedBy(code));
});

test('it has no tests or samples', () => {
  const files = readdirSync(installed, { recursive: true }).filter(
    (file) => !file.startsWith('node_modules'),
  );
  expect(files).toContain('dist/index.js');
  expect(files.filter((file) => /\btest\b|sample|bench/.test(file))).toEqual([]);
});

test('its command runs a scenario, and its server starts', () => {
  const { bin } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  const stacksim = (...args) => run(join(installed, bin.stacksim), args);
  writeFileSync(join(project, 'scenario.json'), stacksim('demo', '--scenario'));
  expect(stacksim('run', 'scenario.json')).toContain('10 of 10 steps went as expected');
  const code = `import { serve } from 'stacksim/node';
    const server = await serve({ port: 0 });
    console.log((await (await fetch(server.url + '/sidecar/tip')).json()).epoch_id);
    await server.close();`;
  expect(run(process.execPath, ['--input-type=module', '--eval', code])).toBe('Epoch40\n');
});

describe.each(['module', 'commonjs'])('in a project of the type %s', (type) => {
  const folder = join(project, type);
  beforeAll(() => {
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
    const suite = readFileSync('src/sample/contract-suite.test.ts', 'utf8').replace(
      /'\.\.(\/\w+)?\/index\.js'/g,
      "'stacksim$1'",
    );
    writeFileSync(join(folder, 'suite.test.ts'), suite);
    const [, documented] = /```ts\n(.*?)```/s.exec(readFileSync('docs/testing.md', 'utf8'));
    writeFileSync(join(folder, 'documented.test.ts'), documented);
    copyFileSync('test/types/session.ts', join(folder, 'session.ts'));
  });

  test('the sample suite and the documented one pass under the user’s Vitest', () => {
    const vitest = join(project, 'node_modules/vitest/vitest.mjs');
    expect(
      JSON.parse(run(process.execPath, [vitest, 'run', '--reporter=json'], folder)),
    ).toMatchObject({ numPassedTests: 6, success: true });
  });

  test('the types check', () => {
    const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext'];
    expect(
      run(
        resolve('node_modules/.bin/tsc'),
        [...flags, ...readdirSync(folder).filter((file) => file.endsWith('.ts'))],
        folder,
      ),
    ).toBe('');
  });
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
