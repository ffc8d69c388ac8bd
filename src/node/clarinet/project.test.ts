import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exchangeNode } from '../../../test/support/exchange.js';
import { folderWith, SAVED_AS } from '../../../test/support/files.js';
import { ALICE, BOB, MAINNET_ALICE } from '../../../test/support/fixtures.js';
import { clarinetSource, SBTC } from '../../../test/support/real-contracts.js';
import { getFtBalance, getSimulationTip, getStxBalance, SimulationBuilder } from '../../index.js';
import { loadClarinetProject } from '../index.js';

// The phrases of Clarinet's development accounts, whose addresses are Alice's and Bob's.
const DEPLOYER_WORDS =
  'twice kind fence tip hidden tilt action fragile skin nothing glory cousin green tomorrow spring wrist shed math olympic multiply hip blue scout claw';
const WALLET_WORDS =
  'sell invite acquire kitten bamboo drastic jelly vivid peace spawn twice guilt pave pen trash pretty park cube fragile unaware remain midnight betray rebuild';
const DEVNET = `[network]
name = "devnet"
[accounts.deployer]
mnemonic = "${DEPLOYER_WORDS}"
balance = 9_007_199_254_740_993
[accounts.wallet_1]
mnemonic = "${WALLET_WORDS}"
sbtc_balance = 5
`;

function projectFiles(contracts, { head = '', entry = 'epoch = 3.0' } = {}) {
  const names = Object.keys(contracts);
  const entries = names.map(
    (name) => `[contracts.${name}]\npath = 'contracts/${name}.clar'\n${entry}\n`,
  );
  return {
    'Clarinet.toml': `[project]\nname = "shop"\n${head}\n${entries.join('')}`,
    'settings/Devnet.toml': DEVNET,
    ...Object.fromEntries(names.map((name) => [`contracts/${name}.clar`, contracts[name]])),
  };
}

const cached = (id, source, version = 1) => ({
  [`.cache/requirements/${id}.clar`]: source,
  [`.cache/requirements/${id}.json`]: `{ "epoch": "Epoch30", "clarity_version": "Clarity${version}" }`,
});
const requires = (id) => ({ head: `requirements = [{ contract_id = '${id}' }]` });
const load = (files, options) => loadClarinetProject(folderWith(files), options);
const namesOf = ({ contracts }) => contracts.map(({ id }) => id.split('.')[1]);

async function evaluate({ backend }, contract, code) {
  const { steps } = await SimulationBuilder.new({ backend }).addEvalCode(contract, code).simulate();
  return steps[0].text ?? steps[0].error;
}

const PRICE = '(define-read-only (price)\n  (ok u7))\n';
const SHOP = { a: ';; sells\n(define-read-only (quote)\n  (contract-call? .b price))\n', b: PRICE };

test.each([['LF', (text) => text], ...Object.entries(SAVED_AS)])(
  'a project saved as %s loads',
  async (_, save) => {
    const project = await loadClarinetProject(
      join(folderWith(projectFiles(SHOP), save), 'Clarinet.toml'),
    );
    expect(project).toMatchObject({
      name: 'shop',
      accounts: { deployer: ALICE, wallet_1: BOB },
      contracts: [
        { id: `${ALICE}.b`, source: SHOP.b, clarityVersion: 3 },
        { id: `${ALICE}.a`, source: SHOP.a, clarityVersion: 3 },
      ],
      warnings: [],
    });
    expect(await evaluate(project, `${ALICE}.a`, '(quote)')).toBe('(ok u7)');
  },
);

test('balances are exact, options add to them, and sessions do not share state', async () => {
  const project = await load(projectFiles({ a: '(define-data-var n uint u0)' }), {
    accounts: { [BOB]: 3 },
  });
  const id = await SimulationBuilder.new({ backend: project.backend })
    .addEvalCode(`${ALICE}.a`, '(var-set n u1)')
    .run();
  expect(await getStxBalance(id, ALICE)).toBe(9_007_199_254_740_993n);
  expect(await getStxBalance(id, BOB)).toBe(3n);
  expect(await evaluate(project, `${ALICE}.a`, '(var-get n)')).toBe('u0');
});

test.each([
  ['', 1, 'Epoch30'],
  ['epoch = 2.4', 2, 'Epoch30'],
  ['epoch = "3.3"\nclarity_version = 2', 2, 'Epoch33'],
  ['epoch = "latest"', 6, 'Epoch40'],
])('%j gives Clarity %i in %s', async (entry, version, epoch) => {
  const { contracts, backend } = await load(projectFiles({ b: PRICE }, { entry }));
  expect(contracts[0].clarityVersion).toBe(version);
  expect((await getSimulationTip(await backend.createSession({}))).epoch).toBe(epoch);
});

test('a contract can have another deployer, and mainnet has its own addresses', async () => {
  const files = projectFiles({ b: PRICE }, { entry: 'deployer = "wallet_1"' });
  expect((await load(files)).contracts[0].id).toBe(`${BOB}.b`);
  expect((await load(files, { network: 'mainnet' })).accounts.deployer).toBe(MAINNET_ALICE);
});

test('a contract that is passed as a trait comes first, though it names the one that passes it', async () => {
  const project = await load(
    projectFiles({
      'a-oracle': `(define-read-only (is-shop) (is-eq contract-caller .b-shop)) ${PRICE}`,
      'b-shop': '(define-public (buy) (contract-call? .c-router ask .a-oracle))',
      'c-router':
        '(use-trait o .d-traits.oracle) (define-public (ask (it <o>)) (contract-call? it price))',
      'd-traits': '(define-trait oracle ((price () (response uint uint)))) ;; not .b-shop',
    }),
  );
  expect(namesOf(project)).toEqual(['a-oracle', 'd-traits', 'c-router', 'b-shop']);
  expect(await evaluate(project, `${ALICE}.b-shop`, '(buy)')).toBe('(ok u7)');
});

test('requirements, and what they need, come from the cache at their own addresses', async () => {
  const [feed, source] = [`${MAINNET_ALICE}.feed`, `${MAINNET_ALICE}.source`];
  const project = await load({
    ...projectFiles(
      { a: `(define-read-only (quote) (contract-call? '${feed} price))` },
      requires(feed),
    ),
    ...cached(feed, '(define-read-only (price) (contract-call? .source price))', 2),
    ...cached(source, PRICE),
  });
  expect(project.contracts.map(({ id, clarityVersion }) => [id, clarityVersion])).toEqual([
    [source, 1],
    [feed, 2],
    [`${ALICE}.a`, 3],
  ]);
  expect(await evaluate(project, `${ALICE}.a`, '(quote)')).toBe('(ok u7)');
});

test('on a fork, the node supplies the requirements with their state', async () => {
  const gold = `${ALICE}.gold`;
  const give = `(define-public (give) (contract-call? '${gold} transfer u5 '${BOB} tx-sender))`;
  const { backend, contracts } = await load(projectFiles({ a: give }, requires(gold)), {
    fork: 'testnet',
    fetch: exchangeNode().fetch,
    cache: false,
  });
  expect(contracts.map(({ id }) => id)).toEqual([`${ALICE}.a`]);
  const id = await SimulationBuilder.new({ backend })
    .addContractCall({ sender: ALICE, contract_id: `${ALICE}.a`, function_name: 'give' })
    .run();
  // Bob was minted 1,000,000 on that chain, and swapped 1,000.
  expect(await getFtBalance(id, `${gold}::coin`, BOB)).toBe(1_000_000n - 1_000n - 5n);
});

test('accounts get their sBTC when the token is a requirement', async () => {
  const [token, registry] = [`${SBTC}.sbtc-token`, `${SBTC}.sbtc-registry`];
  const { backend } = await load({
    ...projectFiles({}, requires(token)),
    ...cached(token, await clarinetSource(token), 3),
    ...cached(registry, await clarinetSource(registry), 3),
  });
  const id = await backend.createSession({});
  expect(await getFtBalance(id, token, ALICE)).toBe(1_000_000_000n);
  expect(await getFtBalance(id, token, BOB)).toBe(5n);
});

test('a boot contract is installed if the project calls it, or overrides it', async () => {
  const bns = 'ST000000000000000000002AMW42H.bns';
  const contracts = {
    a: `(define-read-only (ask) (contract-call? '${bns} can-namespace-be-registered 0x61))`,
  };
  expect(await evaluate(await load(projectFiles(contracts)), `${ALICE}.a`, '(ask)')).toBe(
    '(ok true)',
  );
  const overridden = await load({
    ...projectFiles(contracts, { head: 'override_boot_contracts_source = { bns = "bns.clar" }' }),
    'bns.clar': '(define-read-only (can-namespace-be-registered (name (buff 20))) (ok name))',
  });
  expect(await evaluate(overridden, `${ALICE}.a`, '(ask)')).toBe('(ok 0x61)');
});

test('remote data and the calls of a plan are not acted on, and it says so', async () => {
  const { warnings } = await load({
    ...projectFiles({ b: PRICE }, { head: '[repl.remote_data]\nenabled = true' }),
    'deployments/default.simnet-plan.yaml': 'transactions:\n  - emulated-contract-call:\n',
  });
  expect(warnings).toEqual([
    expect.stringContaining('turns on remote data'),
    expect.stringContaining('has calls or transfers, which are not run'),
  ]);
});

test.each([
  [
    projectFiles({ a: '(contract-call? .b f)', b: '(contract-call? .a f)' }),
    /none can be first: a -> b -> a/,
  ],
  [projectFiles({ a: SHOP.a }), /a\.clar: needs ST1\w+\.b, which .*Clarinet\.toml does not list/],
  [projectFiles({}, requires(`${MAINNET_ALICE}.feed`)), /feed, which is not in Clarinet's cache/],
  [projectFiles({ a: '\n(+ 1 u1)' }), /a\.clar: cannot deploy ST1\w+\.a: TypeError.*line 2/],
  [projectFiles({ a: '\n(+ 1' }), /a\.clar: .*never closed \(line 2, column 1\)/],
  [projectFiles({ a: ';; café' }), /a\.clar: line 1, column 7 is "é"/],
  [projectFiles({ a: '' }), /a\.clar: the file is empty/],
  [projectFiles({ a: PRICE }, { entry: 'epoch = 9.1' }), /contracts\.a\.epoch: expected one of/],
  [
    projectFiles({ a: PRICE }, { entry: 'clarity_version = 2' }),
    /in epoch 2\.05, which is the default/,
  ],
  [projectFiles({ a: PRICE }, { entry: 'deployer = "x"' }), /has no account "x"/],
  [projectFiles({ a: PRICE }, { entry: 'epoch = = 3' }), /Clarinet\.toml: line 6, column 9/],
  [projectFiles({ a: PRICE }, { entry: 'epoch =\u00a03.0' }), /line 6.*no-break space/],
  [{ 'Clarinet.toml': '' }, /Clarinet\.toml: the file is empty/],
  [{ 'Clarinet.toml': '[project]\nname = "a"' }, /Devnet\.toml: no such file/],
])('a fault names its file and its cause: %#', async (files, message) => {
  await expect(load(files)).rejects.toThrow(message);
});

test.each([
  [DEVNET.replace('claw', 'clam'), 'accounts.deployer.mnemonic: not a BIP-39 phrase'],
  [DEVNET.replace('claw"', 'claw'), 'Devnet.toml: line 4'],
  [`[accounts]\ndeployer = "${DEPLOYER_WORDS}"`, 'accounts.deployer: expected a table'],
])('an error never quotes a mnemonic: %#', async (devnet, message) => {
  const error = await load({ ...projectFiles({}), 'settings/Devnet.toml': devnet }).catch(
    (thrown) => thrown,
  );
  expect(error.message).toContain(message);
  expect(`${error.message} ${error.cause}`).not.toContain('twice kind');
});
