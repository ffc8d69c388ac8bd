import type { Catalog, Declarations } from '../contract.js';
import { ANALYSIS } from '../costs/language.js';
import type { Meter } from '../costs/meter.js';
import { type ClarityVersion, type Epoch, epochId } from '../epochs.js';
import { fail, locate, nameAlreadyUsed, reportAs, uncheckedResponse } from '../errors.js';
import { findKeyword, findNative } from '../natives/index.js';
import { fixed, type Signature } from '../natives/signature.js';
import { calledName, type Expression, literalContract } from '../syntax/expression.js';
import { admits, typeMismatch, unify } from '../types/relations.js';
import { contractType, type TraitType, type Type } from '../types/type.js';
import type { Principal } from '../values/principal.js';
import { typeOf } from '../values/value.js';
import { unknownFunction } from './read-only.js';
import { TraitTable } from './trait-table.js';
import { checkAssignable, checkLiteralImplements } from './traits.js';

/** Trait-typed names are kept apart: they cost less to look up, and can be shadowed. */
interface Scope {
  readonly variables: Map<string, Type>;
  readonly traits: Map<string, TraitType>;
  readonly parent: Scope | undefined;
  readonly depth: number;
}

/** Infers the types of expressions. What it charges, and in which order, is consensus. */
export class Checker {
  readonly declared: Declarations;
  readonly traits: TraitTable;
  private scope: Scope | undefined;
  /** The common type of the current function's early returns. Undefined outside a function. */
  private exits: { type: Type | undefined } | undefined;

  constructor(
    readonly principal: Principal,
    readonly version: ClarityVersion,
    readonly epoch: Epoch,
    readonly meter: Meter,
    readonly catalog: Catalog,
  ) {
    this.declared = {
      version,
      epoch: epochId(epoch),
      functions: new Map(),
      constants: new Map(),
      variables: new Map(),
      maps: new Map(),
      fungibles: new Set(),
      nonFungibles: new Map(),
      traits: new Map(),
      implemented: new Map(),
    };
    this.traits = new TraitTable(principal, this.declared);
  }

  infer(expression: Expression): Type {
    this.meter.charge(ANALYSIS.visit);
    try {
      return this.annotate(this.typeOf(expression));
    } catch (error) {
      throw locate(error, expression);
    }
  }

  /** Checks an expression against a known type, which lets a contract stand for a trait. */
  expect(expression: Expression, expected: Type): void {
    try {
      const contract = literalContract(expression);
      if (this.version >= 2) {
        const found = this.typeOf(expression);
        this.chargeComparison(expected, found);
        checkAssignable(this, expected, found);
        this.annotate(expected);
      } else if (contract && expected.kind === 'trait') {
        checkLiteralImplements(this.catalog, contract, expected.trait);
      } else {
        this.require(expected, this.infer(expression));
      }
    } catch (error) {
      throw locate(error, expression);
    }
  }

  expectEach(expressions: readonly Expression[], expected: readonly Type[]): void {
    expressions.slice(0, expected.length).forEach((expression, index) => {
      this.expect(expression, expected[index]);
    });
  }

  /** The type of the last expression. A response before it would go unchecked, so is refused. */
  inferSequence(expressions: readonly Expression[]): Type {
    const types = expressions.map((expression) => this.infer(expression));
    const dropped = types.slice(0, -1).findIndex((type) => type.kind === 'response');
    return dropped < 0 ? types[types.length - 1] : uncheckedResponse(expressions[dropped]);
  }

  chargeComparison(a: Type, b: Type): void {
    this.meter.charge(ANALYSIS.compare, Math.max(a.typeSize, b.typeSize));
  }

  accepts(expected: Type, found: Type): boolean {
    this.chargeComparison(expected, found);
    return admits(expected, found);
  }

  require(expected: Type, found: Type): void {
    if (!this.accepts(expected, found)) typeMismatch(expected, found);
  }

  annotate(type: Type): Type {
    this.meter.charge(ANALYSIS.annotate, type.typeSize);
    return type;
  }

  /** Records that the current function may return a value of this type early. */
  noteExit(type: Type): void {
    this.meter.charge(ANALYSIS.compare, type.typeSize);
    if (this.exits) this.exits.type = this.withExits(type);
  }

  /** What a function with this body returns, early or at its end. */
  inferBody(body: Expression): Type {
    this.exits = { type: undefined };
    const returns = this.withExits(this.infer(body));
    this.exits = undefined;
    return returns;
  }

  private withExits(type: Type): Type {
    const earlier = this.exits?.type;
    return earlier ? reportAs('ReturnTypesMustMatch', () => unify(earlier, type)) : type;
  }

  inNewScope<T>(action: () => T): T {
    const { scope: parent, meter } = this;
    const { held } = meter;
    const depth = (parent?.depth ?? 0) + 1;
    this.scope = { variables: new Map(), traits: new Map(), parent, depth };
    const result = action();
    this.scope = parent;
    meter.held = held;
    return result;
  }

  /** Adds a name to the innermost scope. In Clarity 1 only a parameter can be called. */
  bind(name: string, type: Type, { isParameter = false } = {}): void {
    this.meter.hold(name.length + type.typeSize);
    if (type.kind === 'trait' && (isParameter || this.version >= 2)) {
      this.scope?.traits.set(name, type);
    } else this.scope?.variables.set(name, type);
  }

  /** Refuses a name that the contract has defined. The node overlooks read-only functions here. */
  expectUndefined(name: string): void {
    if (name === 'block-height' && this.version >= 3) fail('ReservedWord', `${name} is reserved`);
    const { functions, constants, variables, maps, fungibles, nonFungibles } = this.declared;
    const taken =
      (functions.get(name)?.access ?? 'read_only') !== 'read_only' ||
      constants.has(name) ||
      variables.has(name) ||
      maps.has(name) ||
      fungibles.has(name) ||
      nonFungibles.has(name) ||
      this.traits.has(name);
    if (taken) nameAlreadyUsed(name);
  }

  expectUnbound(name: string): void {
    this.expectUndefined(name);
    if (this.findLocal((scope) => scope.variables.get(name))) nameAlreadyUsed(name);
  }

  localTrait(name: string): TraitType | undefined {
    return this.findLocal((scope) => scope.traits.get(name));
  }

  private findLocal<T>(find: (scope: Scope) => T | undefined): T | undefined {
    for (let scope = this.scope; scope; scope = scope.parent) {
      const found = find(scope);
      if (found) return found;
    }
    return undefined;
  }

  /** The signature of a function that is handed to `map`, `fold` or `filter`. */
  callback(name: string): Signature {
    this.meter.charge(ANALYSIS.lookUpFunction);
    const native = findNative(name, this.version);
    if (native?.signature) return native.signature;
    const defined = native ? undefined : this.declared.functions.get(name);
    if (defined) return fixed(defined.parameters, defined.returns);
    return fail('IllegalOrUnknownFunctionApplication', `${name} cannot be applied to a sequence`);
  }

  private typeOf(expression: Expression): Type {
    switch (expression.kind) {
      case 'literal': {
        const contract = literalContract(expression);
        return contract ? contractType(contract) : typeOf(expression.value);
      }
      case 'name':
        return this.typeOfName(expression.name);
      case 'list':
        return this.typeOfCall(calledName(expression.items), expression.items.slice(1));
      default:
        return fail('UnexpectedTraitOrFieldReference', 'a trait is not a value');
    }
  }

  private typeOfName(name: string): Type {
    this.meter.charge(ANALYSIS.lookUpName);
    const known =
      findKeyword(name, this.version)?.type ??
      this.declared.constants.get(name) ??
      this.localTrait(name);
    if (known) return known;
    if (this.scope) this.meter.charge(ANALYSIS.lookUpLocal, this.scope.depth);
    return (
      this.findLocal((scope) => scope.variables.get(name)) ??
      fail(
        'UndefinedVariable',
        `${name} is neither defined nor a keyword of Clarity ${this.version}`,
      )
    );
  }

  private typeOfCall(name: string, args: readonly Expression[]): Type {
    this.meter.checkpoint();
    const native = findNative(name, this.version);
    if (native?.check) return native.check(this, args);
    if (native) {
      return native.signature(
        this,
        args.map((arg) => this.infer(arg)),
      );
    }
    const defined = this.declared.functions.get(name) ?? unknownFunction(name, this.version);
    // The node does not count these arguments until the call runs.
    this.expectEach(args, defined.parameters);
    return defined.returns;
  }
}
