import type { Contract } from '../../vm/contract.js';
import { variableKey } from '../../vm/runtime/keys.js';
import { type Expression, literalContract, nameOf } from '../../vm/syntax/expression.js';
import type { Principal } from '../../vm/values/principal.js';
import type { Visit } from '../base.js';
import { contractsIn } from '../transactions/visits.js';
import type { Scope } from './ledger.js';

const MAX_CONTRACTS = 64;

export interface Fetcher {
  contract(principal: Principal, isAnalysed: boolean): Promise<Contract | undefined>;
  value(key: string): Promise<unknown>;
}

/**
 * Follows the code that work can reach, and fetches its contracts and variables side by side, so
 * that round trips grow with the depth of the calls and not with their number.
 */
export class Lookahead {
  private readonly seen = new Set<string>();
  private readonly contracts = new Set<string>();
  /** Contracts that are handed around as values, and the functions that are called through traits. */
  private readonly passed = new Map<string, Principal>();
  private readonly methods = new Set<string>();

  constructor(
    private readonly fetcher: Fetcher,
    private readonly scope: Scope,
  ) {}

  visit({ contract, names, isAnalysed = false }: Visit): void {
    if (this.scope.isOver) return;
    if (this.contracts.size >= MAX_CONTRACTS && !this.contracts.has(contract.id)) return;
    this.contracts.add(contract.id);
    if (names.length === 0 && !isAnalysed) this.pass(contract);
    const fresh = names.filter((name) => this.isNew(`${contract.id} ${name}`));
    if (!this.isNew(`${contract.id}:${isAnalysed}`) && fresh.length === 0) return;
    // Whatever fails here is asked for again, and reported, if the work turns out to need it.
    this.fetcher
      .contract(contract, isAnalysed)
      .then((found) => {
        if (found && !this.scope.isOver) for (const name of fresh) this.follow(found, name);
      })
      .catch(() => {});
  }

  private isNew(item: string): boolean {
    return this.seen.size < this.seen.add(item).size;
  }

  private pass(contract: Principal): void {
    if (this.passed.has(contract.id)) return;
    this.passed.set(contract.id, contract);
    if (this.methods.size > 0) this.visit({ contract, names: [...this.methods] });
  }

  private follow(contract: Contract, name: string): void {
    if (contract.variables.has(name))
      this.fetcher.value(variableKey(contract.principal, name)).catch(() => {});
    const body = contract.functions.get(name)?.body;
    if (body) this.walk(contract, body);
  }

  private walk(contract: Contract, expression: Expression): void {
    const name = nameOf(expression);
    if (name !== undefined && this.isNew(`${contract.principal.id} ${name}`))
      this.follow(contract, name);
    if (expression.kind !== 'list') return;
    const [head, target, method, ...args] = expression.items;
    const called = nameOf(head) === 'contract-call?' ? nameOf(method) : undefined;
    if (called === undefined) {
      for (const item of expression.items) this.walk(contract, item);
      return;
    }
    const constant = contract.constants.get(nameOf(target) ?? '');
    const callee = literalContract(target) ?? (constant ? contractsIn(constant)[0] : undefined);
    if (callee) this.visit({ contract: callee, names: [called] });
    else if (this.methods.size < this.methods.add(called).size)
      for (const each of this.passed.values()) this.visit({ contract: each, names: [called] });
    for (const arg of args) {
      const handed = literalContract(arg);
      if (handed) this.pass(handed);
      else this.walk(contract, arg);
    }
  }
}
