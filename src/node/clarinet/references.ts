import { type Expression, itemsOf, literalContract, nameOf } from '../../vm/syntax/expression.js';

/** What a contract's source says of other contracts. */
export class References {
  /** Contracts that analysis looks up: those that it calls, and those whose traits it uses. */
  private readonly lookedUp = new Set<string>();
  /** Every contract that it names, if only to compare a principal with. */
  readonly mentioned = new Set<string>();
  private readonly constants = new Map<string, Expression>();
  /** For each function, which of its parameters hold a trait. */
  private readonly traitParameters = new Map<string, boolean[]>();
  private readonly calls: { contract: string; name: string; args: Expression[] }[] = [];

  constructor(
    private readonly id: string,
    expressions: readonly Expression[],
  ) {
    for (const expression of expressions) this.define(expression);
    for (const expression of expressions) this.visit(expression);
  }

  /** The contracts that must exist before this one. One that is passed as a trait is among them. */
  needs(referencesOf: (id: string) => References | undefined): Set<string> {
    const passed = this.calls.flatMap(({ contract, name, args }) => {
      const holdsTrait = referencesOf(contract)?.traitParameters.get(name);
      return args.flatMap((arg, index) => (holdsTrait?.[index] ? this.contractsIn(arg) : []));
    });
    return new Set([...this.lookedUp, ...passed].filter((id) => id !== this.id));
  }

  private define(expression: Expression): void {
    const [keyword, subject, value] = itemsOf(expression) ?? [];
    const constant = nameOf(keyword) === 'define-constant' && nameOf(subject);
    if (constant && value) this.constants.set(constant, value);
    if (!/^define-(public|private|read-only)$/.test(nameOf(keyword) ?? '')) return;
    const [name, ...parameters] = itemsOf(subject) ?? [];
    this.traitParameters.set(nameOf(name) ?? '', parameters.map(hasTrait));
  }

  private visit(expression: Expression): void {
    if (expression.kind === 'traitPath') this.lookedUp.add(expression.trait.contract.id);
    const literal = literalContract(expression);
    if (literal && literal.id !== this.id) this.mentioned.add(literal.id);
    const items = itemsOf(expression);
    if (!items) return;
    const name = nameOf(items[0]);
    if (name === 'contract-call?' && items.length > 2) {
      for (const contract of this.contractsIn(items[1])) {
        this.lookedUp.add(contract);
        this.calls.push({ contract, name: nameOf(items[2]) ?? '', args: items.slice(3) });
      }
    } else if (name && this.traitParameters.get(name)?.includes(true)) {
      this.calls.push({ contract: this.id, name, args: items.slice(1) });
    }
    for (const item of items) this.visit(item);
  }

  /** The contract that an expression plainly is: a literal, or a constant that holds one. */
  private contractsIn(expression: Expression): string[] {
    const literal = literalContract(this.constants.get(nameOf(expression) ?? '') ?? expression);
    if (literal) return [literal.id];
    const [head, ...parts] = itemsOf(expression) ?? [];
    const isWrapper = ['list', 'some', 'ok'].includes(nameOf(head) ?? '');
    return isWrapper ? parts.flatMap((part) => this.contractsIn(part)) : [];
  }
}

function hasTrait(type: Expression): boolean {
  return type.kind === 'traitAlias' || (itemsOf(type)?.some(hasTrait) ?? false);
}
