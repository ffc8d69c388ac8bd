import { startClarinet } from '../conformance/clarinet.js';

export const SBTC = 'SM3VDXK3WZZSA84XXFKAFAF15NNZX32CTSG82JFQ4';

/** The source of a contract that comes with Clarinet. */
export async function clarinetSource(id) {
  const simnet = await startClarinet();
  await simnet.initEmptySession(null);
  simnet.setEpoch('3.3');
  const source = simnet.getContractSource(id);
  if (!source) throw new Error(`Clarinet has no ${id}`);
  return source;
}
