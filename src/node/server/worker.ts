import { parentPort, workerData } from 'node:worker_threads';
import { useProxyOfEnvironment } from '../proxy.js';
import { Activity, publishActivity } from './activity.js';
import { Executor } from './executor.js';
import type { FromWorker, ToWorker, WorkerSetup } from './messages.js';

const setup: WorkerSetup = workerData;
const executor = new Executor(setup);
const underWay = new Map<number, Activity>();
const post = (message: FromWorker): void => parentPort?.postMessage(message);

function receive(message: ToWorker): void {
  if ('drop' in message) {
    executor.copies.drop(message.drop);
  } else if ('cancel' in message) {
    const activity = underWay.get(message.cancel);
    if (activity) activity.isCancelled = true;
  } else {
    const activity = new Activity(message.id);
    underWay.set(message.id, activity);
    void activity.run(async () => {
      post(await executor.carryOut(message, activity));
      underWay.delete(message.id);
    });
  }
}

await useProxyOfEnvironment();
// Installs the options' contracts now, and not in the time of the first request, which reports any fault.
if (setup.engine.fork === undefined) await executor.backend.getChainTip().catch(() => {});
publishActivity(setup.activity);
parentPort?.on('message', receive);
post('ready');
