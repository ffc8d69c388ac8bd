import type { Declarations } from '../contract.js';
import type { Trait, TraitId } from '../types/type.js';
import type { Principal } from '../values/principal.js';

/**
 * The traits that a contract has defined or imported. Clarity 1 files them under their bare
 * name, so two traits with one name overwrite each other, and imports are exported again.
 */
export class TraitTable {
  private readonly names = new Set<string>();
  private readonly traits = new Map<string, Trait>();

  constructor(
    private readonly owner: Principal,
    private readonly declared: Declarations,
  ) {}

  has(name: string): boolean {
    return this.names.has(name);
  }

  get(id: TraitId): Trait | undefined {
    return this.traits.get(this.declared.version === 1 ? id.name : id.id);
  }

  add(alias: string, id: TraitId, trait: Trait): void {
    const byName = this.declared.version === 1;
    this.names.add(byName ? id.name : alias);
    this.traits.set(byName ? id.name : id.id, trait);
    if (byName || id.contract.id === this.owner.id) this.declared.traits.set(id.name, trait);
  }
}
