// Shows that time and memory grow in line with the work. Each size runs in a process of its own.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Cl } from '@stacks/transactions';
import { BatchProcessor, startSession } from 'stacksim';
import { SENDER } from './beside/engines.mjs';
import { SMALL } from './beside/workloads.mjs';

const CONTRACT = `${SENDER}.small`;
const SIZES = [1000, 10_000, 100_000];

async function visit(session, index) {
  if (index % 1000 === 0) await session.extendTenure();
  const { status, error } = await session.call(CONTRACT, 'visit', [Cl.uint(index)]);
  if (status !== 'success') throw new Error(error);
}

async function repeat(count, action) {
  for (let index = 0; index < count; index++) await action(index);
}

/** Each sets up for a size, and gives the work to measure. */
const CASES = {
  'steps in one session': (session, size) => () => repeat(size, (index) => visit(session, index)),
  'map entries under 1,000 branches with a call each': async (session, size) => {
    await repeat(size, (index) =>
      session.setMapEntry(CONTRACT, 'seen', Cl.uint(index), { type: 'address', value: SENDER }),
    );
    return () =>
      repeat(1000, async (index) => {
        const branch = await session.branch();
        await visit(branch, index + 1);
        await branch.close();
      });
  },
  'snapshots kept, each after a call': (session, size) => async () => {
    const snapshots = [];
    await repeat(size, async (index) => {
      await visit(session, index);
      snapshots.push(await session.snapshot());
    });
    return snapshots;
  },
  'reverts, each between two calls': (session, size) => () =>
    repeat(size, async (index) => {
      await visit(session, index);
      const snapshot = await session.snapshot();
      await visit(session, index);
      await session.revert(snapshot);
    }),
  'queued reads': (session, size) => {
    const processor = new BatchProcessor({ sessionId: session.id });
    const entry = {
      mode: 'mapEntry',
      contractAddress: SENDER,
      contractName: 'small',
      mapName: 'seen',
    };
    return () =>
      Promise.all(
        Array.from({ length: size }, (_, index) =>
          processor.read({ ...entry, mapKey: Cl.uint(index) }),
        ),
      );
  },
  'Bitcoin blocks in one step': (session, size) => () => session.advance(size),
};

async function measure(title, size) {
  const session = await startSession({ sender: SENDER });
  await session.deploy('small', SMALL);
  const work = await CASES[title](session, size);
  gc();
  const [before, start] = [process.memoryUsage().heapUsed, performance.now()];
  globalThis.kept = await work();
  const milliseconds = performance.now() - start;
  gc();
  const mebibytes = Math.max(process.memoryUsage().heapUsed - before, 0) / 2 ** 20;
  console.log(
    `${String(size).padStart(9)}${milliseconds.toFixed(0).padStart(9)} ms${mebibytes.toFixed(1).padStart(8)} MiB`,
  );
}

const [title, size] = process.argv.slice(2);
if (title) await measure(title, Number(size));
for (const each of title ? [] : Object.keys(CASES)) {
  console.log(each);
  for (const count of SIZES)
    execFileSync(process.execPath, ['--expose-gc', fileURLToPath(import.meta.url), each, count], {
      stdio: 'inherit',
    });
}
