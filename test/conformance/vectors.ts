import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { EPOCH_NAMES } from '../../src/vm/epochs.js';
import { generatedScenario } from './cases/generated.js';
import { LIMIT_CASES } from './cases/limits.js';
import { mutatedSources, mutatedTransactions } from './cases/mutated.js';
import { POX_CASES } from './cases/pox.js';
import { QUIRK_CASES } from './cases/quirks.js';
import { TRANSACTION_RULES } from './cases/transaction-rules.js';
import { describeDifferences, outcomeOfReference } from './reference.js';

const seeds = (count, name, make) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`${name} ${index + 1}`, () => make(index + 1)]),
  );

/** Each file of vectors, and the scenarios in it by name. */
export const SUITES = {
  'transaction-rules': TRANSACTION_RULES,
  limits: LIMIT_CASES,
  quirks: QUIRK_CASES,
  pox: POX_CASES,
  generated: {
    ...seeds(36, 'programs', (seed) =>
      generatedScenario(seed, seed % 2 ? '4.0' : EPOCH_NAMES[(seed / 2) % 5]),
    ),
    ...seeds(3, 'mutated sources', mutatedSources),
    ...seeds(3, 'mutated transactions', mutatedTransactions),
  },
};

const pathOf = (suite) => new URL(`vectors/${suite}.txt`, import.meta.url);

const inKeyOrder = (_, value) =>
  value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
const digest = (value) =>
  createHash('sha256').update(JSON.stringify(value, inKeyOrder)).digest('hex').slice(0, 10);

/** One line for an outcome. Its long parts are there as a digest. */
function lineOf(outcome) {
  if (!outcome?.result) return outcome?.rejected ? 'rejected' : `value ${outcome}`;
  const { runtime, read_count, read_length, write_count, write_length } = outcome.cost;
  const ending = outcome.error ?? (outcome.aborted ? 'aborted' : 'returned');
  return [
    ending,
    runtime,
    read_count,
    read_length,
    write_count,
    write_length,
    digest(outcome),
  ].join(' ');
}

/** The digest of the inputs comes first, so that a changed case is not taken for a changed engine. */
export function linesOf(scenario, outcomes = scenario.outcomes) {
  return [`inputs ${digest(scenario.request)}`, ...outcomes.map(lineOf)];
}

export function recordedLines(suite) {
  const sections = readFileSync(pathOf(suite), 'utf8').split(/^# /m).slice(1);
  return new Map(
    sections.map((section) => section.trim().split('\n')).map(([name, ...lines]) => [name, lines]),
  );
}

/** Writes down what the reference gives. Our own outcomes never reach the files. */
export async function recordVectors(reference, tally) {
  for (const [suite, cases] of Object.entries(SUITES)) {
    let text = '';
    for (const [name, make] of Object.entries(cases)) {
      const scenario = await make();
      const replies = await reference.run(scenario);
      text += `# ${name}\n${linesOf(scenario, replies.map(outcomeOfReference)).join('\n')}\n`;
      tally.count(`steps in ${suite}`, replies.length);
      for (const report of describeDifferences(scenario, replies))
        tally.differ(`${name}: ${report}`);
    }
    writeFileSync(pathOf(suite), text);
  }
}
