// Sends sBTC on a fork of mainnet. This sample uses the network: npx tsx src/sample/mainnet-fork.ts
import { pathToFileURL } from 'node:url';
import { Cl, Pc } from '@stacks/transactions';
import { type EmbeddedOptions, embedded } from '../engine/index.js';
import { formatSimulation, type Simulation, startSession } from '../index.js';

const SBTC = 'SM3VDXK3WZZSA84XXFKAFAF15NNZX32CTSG82JFQ4.sbtc-token';
const alice = 'SP1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRCBGD7R';
const bob = 'SP1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2XG1V316';

export async function sendSbtc(options: EmbeddedOptions = {}): Promise<Simulation> {
  const session = await startSession({
    backend: embedded({ fork: 'mainnet', ...options }),
    sender: alice,
  });
  // There is no need to borrow from a large holder.
  await session.setTokenBalance(`${SBTC}::sbtc-token`, alice, 100_000n);
  const args = [Cl.uint(40_000), Cl.principal(alice), Cl.principal(bob), Cl.none()];
  const steps = [
    await session.call(SBTC, 'transfer', args, {
      label: 'Alice sends 40,000 sats',
      postConditionMode: 'deny',
      postConditions: [Pc.principal(alice).willSendEq(40_000).ft(SBTC, 'sbtc-token')],
    }),
    await session.read(SBTC, 'get-balance-available', [Cl.principal(alice)], {
      label: 'What she has left',
    }),
  ];
  return { id: session.id, steps };
}

if (import.meta.url === pathToFileURL(process.argv[1]).href)
  console.log(formatSimulation(await sendSbtc()));
