// Measures the built package beside Clarinet. See docs/performance.md.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { clarinetSource } from '../test/support/real-contracts.js';
import { ENGINES } from './beside/engines.mjs';
import { REAL_CONTRACTS, SMALL, WORKLOADS } from './beside/workloads.mjs';

const { values: options } = parseArgs({
  options: {
    dex: { type: 'string' },
    only: { type: 'string', default: '' },
    rounds: { type: 'string', default: '3' },
  },
});
const folder = mkdtempSync(join(tmpdir(), 'stacksim-bench-'));

function writeSmallProject() {
  const mnemonic =
    'twice kind fence tip hidden tilt action fragile skin nothing glory cousin green tomorrow spring wrist shed math olympic multiply hip blue scout claw';
  mkdirSync(join(folder, 'small/settings'), { recursive: true });
  const files = {
    'small.clar': SMALL,
    'Clarinet.toml':
      '[project]\nname = "small"\n[contracts.small]\npath = "small.clar"\nclarity_version = 3\nepoch = "3.4"\n',
    'settings/Devnet.toml': `[network]\nname = "devnet"\n[accounts.deployer]\nmnemonic = "${mnemonic}"\nbalance = 1000\n`,
  };
  for (const [name, text] of Object.entries(files))
    writeFileSync(join(folder, 'small', name), text);
  return join(folder, 'small/Clarinet.toml');
}

function run(script, ...args) {
  const start = performance.now();
  const path = fileURLToPath(new URL(`beside/${script}`, import.meta.url));
  const output = execFileSync(process.execPath, [path, ...args], { cwd: folder, encoding: 'utf8' });
  return { milliseconds: performance.now() - start, ...JSON.parse(output) };
}

/** The median round of each engine. They take turns, so that a busy moment falls on all of them. */
function compare(title, engines, rounds, measure) {
  const all = Array.from({ length: rounds }, () => engines.map(measure));
  if (new Set(all.flat().map(({ results }) => results)).size > 1)
    throw new Error(`${title}: the results differ`);
  const medians = engines.map(
    (_, index) =>
      all.map((round) => round[index]).sort((a, b) => a.milliseconds - b.milliseconds)[rounds >> 1],
  );
  console.log(title);
  for (const [index, { milliseconds, mebibytes }] of medians.entries()) {
    const ratio = index > 0 ? `${(milliseconds / medians[0].milliseconds).toFixed(2)}×` : '';
    const memory = mebibytes ? `${mebibytes.toFixed(0)} MiB` : '';
    console.log(
      `  ${engines[index].padEnd(32)}${milliseconds.toFixed(3).padStart(10)} ms ${ratio.padStart(9)}  ${memory}`,
    );
  }
}

const inputs = {
  sources: {},
  small: writeSmallProject(),
  dex: options.dex && join(folder, 'dex/Clarinet.toml'),
};
// Clarinet writes into a project that it loads.
if (options.dex) cpSync(options.dex, join(folder, 'dex'), { recursive: true });
for (const [id, clarityVersion] of Object.entries(REAL_CONTRACTS))
  inputs.sources[id] = { source: await clarinetSource(id), clarityVersion };
const inputFile = join(folder, 'inputs.json');
writeFileSync(inputFile, JSON.stringify(inputs));

console.log(`Node ${process.version}, ${availableParallelism()} × ${cpus()[0].model}`);
const [engines, rounds] = [Object.keys(ENGINES), Number(options.rounds)];
try {
  const start = 'new process to first receipt';
  if (start.includes(options.only))
    compare(start, [...engines, 'importing @stacks/transactions'], 3 * rounds, (engine) =>
      run('first-receipt.mjs', engine, SMALL),
    );
  for (const [title, { needsDex }] of Object.entries(WORKLOADS)) {
    if (title.includes(options.only) && (options.dex || !needsDex))
      compare(title, engines, rounds, (engine) => run('measure.mjs', engine, title, inputFile));
  }
} finally {
  rmSync(folder, { recursive: true });
}
