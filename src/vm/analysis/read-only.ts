import type { Catalog } from '../contract.js';
import type { ClarityVersion } from '../epochs.js';
import { fail, locate } from '../errors.js';
import { findNative } from '../natives/index.js';
import { readDefinition } from '../syntax/definition.js';
import { calledName, type Expression } from '../syntax/expression.js';

const MAX_NATIVE_NESTING = 160;

/** Finds which functions can write, and refuses a read-only function that does. It is free. */
export class ReadOnlyPass {
  private readonly functions = new Map<string, boolean>();
  private nesting = 0;

  constructor(
    private readonly version: ClarityVersion,
    readonly catalog: Catalog,
  ) {}

  checkContract(expressions: readonly Expression[]): void {
    for (const expression of expressions) {
      try {
        this.checkTopLevel(expression);
      } catch (error) {
        throw locate(error, expression);
      }
    }
  }

  private checkTopLevel(expression: Expression): void {
    const definition = readDefinition(expression);
    switch (definition.kind) {
      case 'function': {
        const readOnly = this.isReadOnly(definition.body);
        if (!readOnly && definition.access === 'read_only') {
          fail('WriteAttemptedInReadOnly', `${definition.name} is read-only, but it can write`);
        }
        this.functions.set(definition.name, readOnly);
        break;
      }
      case 'fungible':
        if (definition.cap) this.isReadOnly(definition.cap);
        break;
      case 'constant':
      case 'variable':
      case 'statement':
        this.isReadOnly(definition.value);
    }
  }

  isReadOnly(expression: Expression): boolean {
    if (expression.kind !== 'list') return true;
    try {
      return this.isReadOnlyCall(expression.items);
    } catch (error) {
      throw locate(error, expression);
    }
  }

  /** Looks at every expression, even after one that writes, since a later one may be at fault. */
  areReadOnly(expressions: readonly Expression[]): boolean {
    let readOnly = true;
    for (const expression of expressions) readOnly = this.isReadOnly(expression) && readOnly;
    return readOnly;
  }

  isReadOnlyCall(items: readonly Expression[]): boolean {
    const name = calledName(items);
    const args = items.slice(1);
    const native = findNative(name, this.version);
    if (!native) {
      const callee = this.functions.get(name) ?? unknownFunction(name, this.version);
      return this.areReadOnly(args) && callee;
    }
    if (this.nesting++ > MAX_NATIVE_NESTING) {
      fail('ReadOnlyCheckerRecursionLimitExceeded', 'built-in functions nest too deeply');
    }
    const readOnly = native.isReadOnly?.(this, args) ?? this.areReadOnly(args);
    this.nesting--;
    return readOnly && !native.writes;
  }
}

export function unknownFunction(name: string, version: ClarityVersion): never {
  return fail('UnknownFunction', `${name} is neither defined nor a function of Clarity ${version}`);
}
