import type { Contract } from '../vm/contract.js';
import { Revision } from './revision.js';

/** Trees, types and compiled code. pox-4, bns and sBTC take 15 to 21, and denser source more. */
const CONTRACT_BYTES_PER_CHARACTER = 40;
const CONTRACT_BYTES = 4096;
const ENTRY_BYTES = 100;

function bytesOfContract({ source, dataSize }: Contract): number {
  return CONTRACT_BYTES + source.length * CONTRACT_BYTES_PER_CHARACTER + dataSize;
}

/** What steps have stored so far, under the node's own keys and encodings. It never changes. */
export class State {
  constructor(
    readonly values: Revision<string> = Revision.empty(),
    readonly contracts: Revision<Contract> = Revision.empty(),
    readonly estimatedBytes = 0,
  ) {}

  with(writes: ReadonlyMap<string, string>, contract?: Contract): State {
    let bytes = this.estimatedBytes + (contract ? bytesOfContract(contract) : 0);
    for (const [key, value] of writes) bytes += ENTRY_BYTES + key.length + value.length;
    return new State(
      writes.size > 0 ? this.values.with(writes) : this.values,
      contract ? this.contracts.with([[contract.principal.id, contract]]) : this.contracts,
      bytes,
    );
  }

  branch(estimatedBytes = this.estimatedBytes): State {
    return new State(this.values.branch(), this.contracts.branch(), estimatedBytes);
  }
}
