import { Cl } from '@stacks/transactions';
import { embedded } from '../../src/engine/index.js';
import { closeSimulationSession, SimulationBuilder } from '../../src/index.js';

const CONTRACT = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM.empty';

export const hex = (bytes) => Buffer.from(bytes).toString('hex');
export const bytes = (text) => new Uint8Array(Buffer.from(text, 'hex'));
/** From an id as explorers show it. */
export const internal = (text) => bytes(text).reverse();

/** The value of each Clarity expression, as text, after any `AdvanceBlocks` requests. */
export async function evaluate(expressions, advances = []) {
  const builder = SimulationBuilder.new({ backend: embedded() }).addSetContractCode({
    contract_id: CONTRACT,
    source_code: 'true',
  });
  for (const advance of advances) builder.addAdvanceBlocks(advance);
  for (const expression of expressions) builder.addEvalCode(CONTRACT, expression);
  const { id, steps } = await builder.simulate();
  await closeSimulationSession(id);
  return steps.slice(1 + advances.length).map((step) => step.text ?? step.error);
}

export function nativeVerify(leaf, { root, txIndex, txCount, hashes }) {
  const path = Cl.prettyPrint(Cl.list(hashes.map((hash) => Cl.buffer(hash))));
  return `(verify-merkle-proof 0x${hex(leaf)} 0x${hex(root)} u${txIndex} u${txCount} ${path})`;
}

/** Whether the node's parser finds this output and this id in a transaction. */
export function nativeHasOutput(raw, index, { value, scriptPubKey }, txid) {
  const output = `{ amount: u${value}, script: 0x${hex(scriptPubKey)}, txid: 0x${hex(txid)} }`;
  return `(is-eq (get-bitcoin-tx-output? 0x${hex(raw)} u${index}) (ok ${output}))`;
}
