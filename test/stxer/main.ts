// usage: npx tsx test/stxer/main.ts <a clone of stxer/stxer-sdk, with its dependencies installed>
import { deepStrictEqual, ok } from 'node:assert';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import * as stacksim from '../../src/index.js';
import { startServer } from '../support/served.js';
import { CHAIN, runProgram } from './program.js';
import { startRecorder } from './recorder.js';

const folder = process.argv[2];
if (!folder) throw new Error('pass the folder of stxer');
const load = createRequire(resolve(folder, 'package.json'));
const stxer = { ...load('./src/index.ts'), ...load('./src/batch-processor.ts') };
const { log } = console;
// stxer prints a banner.
console.log = () => {};

const server = await startServer(CHAIN);
const runs = [];
try {
  for (const sdk of [stxer, stacksim]) {
    const recorder = await startRecorder(server);
    try {
      runs.push({ ...recorder, builderWaits: await runProgram(sdk, recorder) });
    } finally {
      recorder.close();
    }
  }
} finally {
  await server.close();
}

const [theirs, ours] = runs;
log(
  `stxer ${load('./package.json').version} and stacksim both got the expected answers from stacksim serve`,
);
deepStrictEqual(ours.requests, theirs.requests);
log(
  `${ours.requests.length} requests to the service are the same in method, path, headers and body`,
);
deepStrictEqual(ours.nodeRequests.toSorted(), theirs.nodeRequests.toSorted());
log(`${ours.nodeRequests.length} requests to the node have the same paths`);
ok(ours.builderWaits < theirs.builderWaits);
log(
  `round trips in turn, for a builder with 5 senders: stxer ${theirs.builderWaits}, stacksim ${ours.builderWaits}`,
);
deepStrictEqual(
  Object.keys(stxer).filter((name) => !(name in stacksim)),
  [],
);
log(`stacksim has all ${Object.keys(stxer).length} of stxer's run-time exports`);
