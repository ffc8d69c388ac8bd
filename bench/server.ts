// usage: npm run bench:server [-- the folder of the build]
import { deepStrictEqual as equal, ok } from 'node:assert';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism, cpus, loadavg } from 'node:os';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Cl, getAddressFromPrivateKey, Pc } from '@stacks/transactions';
import {
  buildUnsignedContractCallHex,
  callContract,
  createSimulationSession,
  getFtBalance,
  instantSimulation,
  remote,
} from '../src/index.js';
import { previewTransaction } from '../src/wallet/index.js';
import { clarinetSource, SBTC } from '../test/support/real-contracts.js';

const SECONDS = 10;
const CLIENTS = 32;
const SESSIONS = 200;
const TRANSFERS = 10;

const [sender, recipient] = ['1', '2'].map((digit) =>
  getAddressFromPrivateKey(`${digit.repeat(64)}01`),
);
const [TOKEN, BURNER] = [`${SBTC}.sbtc-token`, `${SBTC}.burner`];

const BURNER_SOURCE = `
(define-constant THOUSAND (list ${'1 '.repeat(1000)}))
(define-private (add (i int) (sum int)) (+ i sum))
(define-private (thousand (i int) (sum int)) (fold add THOUSAND sum))
(define-private (million (i int) (sum int)) (fold thousand THOUSAND sum))
(define-read-only (overrun) (fold million THOUSAND 0))`;

async function startServer() {
  const contracts = [
    { id: `${SBTC}.sbtc-registry`, source: await clarinetSource(`${SBTC}.sbtc-registry`) },
    {
      id: TOKEN,
      source: `${await clarinetSource(TOKEN)}\n(ft-mint? sbtc-token u1000000 '${sender})`,
    },
    { id: BURNER, source: BURNER_SOURCE },
  ].map((contract) => ({ ...contract, clarityVersion: 3 }));
  const child = fork(
    new URL('server-process.mjs', import.meta.url),
    [resolve(process.argv[2] ?? 'dist')],
    { execArgv: [] },
  );
  const ask = async (message) => {
    child.send(message);
    return (await once(child, 'message'))[0];
  };
  const url = await ask({
    port: 0,
    contracts,
    accounts: { [sender]: 1_000_000 },
    stepTimeoutMs: 120_000,
  });
  return {
    backend: remote(url, { retries: 0 }),
    usage: () => ask('usage'),
    stop: () => child.disconnect(),
  };
}

const transfer = (amount) => ({
  sender,
  contract: TOKEN,
  functionName: 'transfer',
  functionArgs: [Cl.uint(amount), Cl.principal(sender), Cl.principal(recipient), Cl.none()],
  postConditionMode: 'deny',
  postConditions: [Pc.principal(sender).willSendEq(amount).ft(TOKEN, 'sbtc-token')],
});

/** Each client repeats `call` until `isOver`. Gives every call's time, in order of size. */
async function timeCalls(clients, isOver, call) {
  const times = [];
  const client = async (_, index) => {
    while (!isOver()) {
      const start = performance.now();
      await call(index);
      times.push(performance.now() - start);
    }
  };
  await Promise.all(Array.from({ length: clients }, client));
  return times.sort((a, b) => a - b);
}

const { backend, usage, stop } = await startServer();
const memory = async () => `${Math.round((await usage()).rss / 2 ** 20)} MiB`;
const transaction = await buildUnsignedContractCallHex(transfer(400));
const instant = async () =>
  equal((await instantSimulation({ transaction }, { backend })).receipt.result, '0703');

async function throughput(name, call) {
  const until =
    (seconds, start = performance.now()) =>
    () =>
      performance.now() - start > seconds * 1000;
  await timeCalls(CLIENTS, until(3), call);
  const [before, start] = [await usage(), performance.now()];
  const times = await timeCalls(CLIENTS, until(SECONDS), call);
  const rate = (times.length * 1000) / (performance.now() - start);
  const cpu = ((await usage()).cpuMs - before.cpuMs) / times.length;
  const at = (share) => times[Math.floor(times.length * share)].toFixed(0);
  console.log(
    `${name}: ${rate.toFixed(0)} a second, median ${at(0.5)} ms, 99th percentile ${at(0.99)} ms, ${cpu.toFixed(1)} ms of the server's CPU each, ${await memory()}`,
  );
}

/** Each session moves an amount of its own, so a crossed or lost step shows in its balance. */
async function holdSessions() {
  const ids = await Promise.all(
    Array.from({ length: SESSIONS }, () => createSimulationSession({}, { backend })),
  );
  await Promise.all(
    ids.map(async (id, index) => {
      for (let nonce = 0; nonce < TRANSFERS; nonce++) {
        const { events } = await callContract(id, { ...transfer(index + 1), nonce });
        equal(events[0].ft_transfer_event.amount, String(index + 1));
      }
      equal(await getFtBalance(id, TOKEN, recipient), BigInt((index + 1) * TRANSFERS));
    }),
  );
  console.log(
    `${SESSIONS} sessions at once, ${TRANSFERS} transfers each: all right, ${await memory()}`,
  );
  return ids;
}

async function burnBeside([slow, ...others]) {
  const start = performance.now();
  let isOver = false;
  const burning = backend
    .submitSteps(slow, { steps: [{ Eval: [sender, '', BURNER, '(overrun)'] }] })
    .finally(() => {
      isOver = true;
    });
  const times = await timeCalls(
    9,
    () => isOver,
    async (index) => {
      if (index === 0) await instant();
      else
        equal(await getFtBalance(others[index], TOKEN, recipient), BigInt((index + 2) * TRANSFERS));
      await sleep(5);
    },
  );
  const [{ Eval: outcome }] = (await burning).steps;
  ok(/CostBalanceExceeded/.test(outcome.Err), JSON.stringify(outcome));
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  console.log(
    `a step burnt its whole budget in ${seconds} s; the slowest of ${times.length} other calls meanwhile took ${times.at(-1).toFixed(0)} ms`,
  );
}

try {
  console.log(
    `Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}`,
  );
  console.log(`at rest: ${await memory()}`);
  await burnBeside(await holdSessions());
  await throughput('instantSimulation', instant);
  await throughput('previewTransaction', async () =>
    equal((await previewTransaction(transaction, { backend })).status, 'success'),
  );
} finally {
  stop();
}
