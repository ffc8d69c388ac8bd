// The whole life of a process that deploys a contract and calls it once.
import { Cl } from '@stacks/transactions';

const [engine, source] = process.argv.slice(2);
const sender = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM';
let result = Cl.ok(Cl.uint(1));

if (engine === 'stacksim') {
  const { startSession } = await import('stacksim');
  const session = await startSession({ sender });
  await session.deploy('small', source);
  result = (await session.call(`${sender}.small`, 'visit', [Cl.uint(1)])).value;
} else if (engine.startsWith('Clarinet')) {
  const { getSDK } = await import('@stacks/clarinet-sdk');
  console.log = () => {};
  const simnet = await getSDK({ trackCosts: engine === 'Clarinet' });
  await simnet.initEmptySession(null);
  simnet.setEpoch('3.4');
  simnet.deployContract('small', source, { clarityVersion: 3 }, sender);
  result = simnet.callPublicFn(`${sender}.small`, 'visit', [Cl.uint(1)], sender).result;
}
const mebibytes = process.memoryUsage.rss() / 2 ** 20;
process.stdout.write(JSON.stringify({ results: Cl.serialize(result), mebibytes }));
