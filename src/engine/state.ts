import type { Contract } from '../vm/contract.js';

/** Measured on real contracts: syntax trees, types and compiled code, per byte of source. */
const CONTRACT_BYTES_PER_CHARACTER = 80;
const CONTRACT_BYTES = 4096;
const ENTRY_BYTES = 200;

interface Version<T> {
  readonly height: number;
  readonly value: T;
  readonly previous: Version<T> | undefined;
}

/** A map that remembers what each key held at the end of every block. */
class History<T> {
  private readonly newest = new Map<string, Version<T>>();

  get(key: string, height: number): T | undefined {
    let version = this.newest.get(key);
    while (version && version.height > height) version = version.previous;
    return version?.value;
  }

  /** Gives the value that is forgotten, if this block had already set one. */
  set(key: string, value: T, height: number): T | undefined {
    const last = this.newest.get(key);
    const isSameBlock = last?.height === height;
    this.newest.set(key, { height, value, previous: isSameBlock ? last.previous : last });
    return isSameBlock ? last.value : undefined;
  }
}

/** Everything that steps have stored, under the node's own keys and encodings. */
export class State {
  estimatedBytes = 0;
  private readonly values = new History<string>();
  private readonly contracts = new History<Contract>();

  read(key: string, height: number): string | undefined {
    return this.values.get(key, height);
  }

  write(key: string, value: string, height: number): void {
    const replaced = this.values.set(key, value, height);
    this.estimatedBytes +=
      value.length + (replaced === undefined ? ENTRY_BYTES + key.length : -replaced.length);
  }

  contract(id: string, height: number): Contract | undefined {
    return this.contracts.get(id, height);
  }

  install(contract: Contract, height: number): void {
    this.contracts.set(contract.principal.id, contract, height);
    this.estimatedBytes +=
      CONTRACT_BYTES + contract.source.length * CONTRACT_BYTES_PER_CHARACTER + contract.dataSize;
  }
}
