// Times one workload on one engine, in a process of its own.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, ENGINES } from './engines.mjs';
import { WORKLOADS } from './workloads.mjs';

const [engineName, title, inputFile] = process.argv.slice(2);
const inputs = JSON.parse(readFileSync(inputFile, 'utf8'));
const { count, setUp, run } = WORKLOADS[title];
const engine = await ENGINES[engineName](inputs.sources);
await setUp(engine, inputs);

const warmUp = count / 5;
for (let index = 0; index < warmUp; index++) await run(engine, index, inputs);
const outcomes = [];
const start = performance.now();
for (let index = warmUp; index < warmUp + count; index++)
  outcomes.push(await run(engine, index, inputs));
const milliseconds = (performance.now() - start) / count;

const failed = outcomes.find((outcome) => outcome?.value?.type === 'err');
if (failed) throw new Error(`${title} failed on ${engineName}: ${describe(failed)}`);
const results = createHash('sha256').update(outcomes.map(describe).join()).digest('hex');
process.stdout.write(JSON.stringify({ milliseconds, results }));
