// Each engine behind the same few methods, through its public API alone.
import { Cl } from '@stacks/transactions';

export const SENDER = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM';
export const OTHER = 'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5';
export const SBTC = 'SM3VDXK3WZZSA84XXFKAFAF15NNZX32CTSG82JFQ4';
export const BOOT = 'ST000000000000000000002AMW42H';

/** Calls between renewals of the tenure's budget. Clarinet has none, so this counts against us. */
const CALLS_PER_TENURE = 50;

async function stacksim(sources) {
  const { startSession } = await import('stacksim');
  const { embedded } = await import('stacksim/engine');
  let [session, prepared] = [];
  let calls = 0;
  const outcome = ({ value, events, error }) => {
    if (error) throw new Error(error);
    return { value, events: events.length };
  };
  return {
    async open(ids = []) {
      const contracts = ids.map((id) => ({ id, ...sources[id] }));
      const backend = embedded({
        epoch: '3.4',
        contracts,
        pox: { cycleLength: 1050, prepareLength: 50 },
      });
      session = await startSession({ backend, sender: SENDER });
    },
    async load(manifest) {
      const { loadClarinetProject } = await import('stacksim/node');
      const { backend } = await loadClarinetProject(manifest);
      prepared = await startSession({ backend, sender: SENDER });
      session = await prepared.branch();
    },
    async reset() {
      await session.close();
      session = await prepared.branch();
    },
    mint: (asset, amount) => session.setTokenBalance(asset, SENDER, amount),
    async deploy(name, source, clarityVersion) {
      await session.extendTenure();
      return { events: outcome(await session.deploy(name, source, { clarityVersion })).events };
    },
    async call(contract, name, args) {
      if (++calls % CALLS_PER_TENURE === 0) await session.extendTenure();
      return outcome(await session.call(contract, name, args));
    },
  };
}

async function clarinet(trackCosts) {
  const { getSDK } = await import('@stacks/clarinet-sdk');
  // It prints what contracts print.
  console.log = () => {};
  const simnet = await getSDK({ trackCosts });
  let project;
  return {
    async open() {
      await simnet.initEmptySession(null);
      simnet.setEpoch('3.4');
    },
    async load(manifest) {
      project = manifest;
      simnet.clearCache();
      await simnet.initSession(process.cwd(), manifest);
    },
    reset: () => simnet.initSession(process.cwd(), project),
    mint: (asset, amount) => simnet.mintFT(asset.replace('::', '.'), SENDER, amount),
    deploy: (name, source, clarityVersion) => ({
      events: simnet.deployContract(name, source, { clarityVersion }, SENDER).events.length,
    }),
    call(contract, name, args) {
      const { result, events } = simnet.callPublicFn(contract, name, args, SENDER);
      return { value: result, events: events.length };
    },
  };
}

export const ENGINES = {
  stacksim,
  Clarinet: () => clarinet(true),
  'Clarinet, no costs': () => clarinet(false),
};

export const describe = (outcome) =>
  `${outcome?.value && Cl.serialize(outcome.value)} ${outcome?.events}`;
