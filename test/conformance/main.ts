import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { EPOCH_NAMES } from '../../src/vm/epochs.js';
import { recordExchange } from '../support/exchange.js';
import { compareWithClarinet } from './cases/beside-clarinet.js';
import { checkDeployed, parseAll } from './cases/deployed-contracts.js';
import { checkExamples } from './cases/examples.js';
import { checkForks } from './cases/forked.js';
import { generatedScenario, PROGRAMS_PER_SCENARIO } from './cases/generated.js';
import { mutatedSources, mutatedTransactions } from './cases/mutated.js';
import { checkPox } from './cases/pox.js';
import { checkSnapshots } from './cases/snapshots.js';
import { Reference } from './reference.js';
import { Tally } from './tally.js';
import { recordVectors } from './vectors.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    reference: { type: 'string' },
    core: { type: 'string' },
    sources: { type: 'string' },
    contracts: { type: 'string' },
    epoch: { type: 'string' },
    count: { type: 'string', default: '1000' },
    seed: { type: 'string', default: '1' },
    show: { type: 'string', default: '5' },
  },
});
const [count, seed] = [Number(options.count), Number(options.seed)];
const tally = new Tally(Number(options.show));

function required(name) {
  if (!options[name]) throw new Error(`this check needs --${name}: see docs/conformance.md`);
  return options[name];
}

async function withReference(check) {
  const reference = new Reference(required('reference'));
  await check(reference);
  reference.close();
}

const CHECKS = {
  record: () =>
    withReference(async (reference) => {
      await recordVectors(reference, tally);
      await recordExchange(reference);
    }),
  mutated: () =>
    withReference(async (reference) => {
      for (let index = seed; (tally.counts.get('transactions') ?? 0) < count; index++) {
        for (const scenario of [mutatedSources(index), mutatedTransactions(index)]) {
          tally.countEndings(scenario);
          const [first] = await reference.compare(scenario);
          if (first) tally.differ(`seed ${index}, ${first}`);
        }
      }
    }),
  snapshots: () =>
    checkSnapshots(
      required('core'),
      options.sources ? JSON.parse(readFileSync(options.sources, 'utf8')) : {},
      tally,
    ),
  examples: () => withReference((reference) => checkExamples(required('core'), reference, tally)),
  pox: () =>
    withReference((reference) => checkPox(required('core'), reference, { count, seed }, tally)),
  forked: () => withReference((reference) => checkForks(reference, { count, seed }, tally)),
  parse: () => parseAll(required('contracts'), tally),
  deployed: () =>
    withReference((reference) =>
      checkDeployed(required('contracts'), reference, { count, seed }, tally),
    ),
  async clarinet() {
    const reference = options.reference && new Reference(options.reference);
    for (let index = seed; (tally.counts.get('programs') ?? 0) < count; index++)
      await compareWithClarinet(index, tally, reference);
    reference?.close();
  },
  generated: () =>
    withReference(async (reference) => {
      for (let index = seed; index < seed + count / PROGRAMS_PER_SCENARIO; index++) {
        const scenario = generatedScenario(
          index,
          options.epoch ?? EPOCH_NAMES[index % EPOCH_NAMES.length],
        );
        tally.count('programs', PROGRAMS_PER_SCENARIO);
        tally.countEndings(scenario);
        const [first] = await reference.compare(scenario);
        if (first) tally.differ(`seed ${index}, ${first}`);
      }
    }),
};

const check = CHECKS[positionals[0]];
if (!check) throw new Error(`name a check: ${Object.keys(CHECKS).join(', ')}`);
await check();
tally.print();
process.exitCode = tally.differences > 0 ? 1 : 0;
