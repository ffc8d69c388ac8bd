import type { Contract, FunctionDefinition } from '../contract.js';
import { EVALUATION } from '../costs/language.js';
import { onLine, type Price, runtimeAt } from '../costs/price.js';
import type { ClarityVersion, Epoch } from '../epochs.js';
import { ClarityError, fail, locate, reportAs } from '../errors.js';
import { findKeyword, findNative, isBuiltIn } from '../natives/index.js';
import { type Expression, nameOf, readCall } from '../syntax/expression.js';
import { narrow } from '../values/sanitize.js';
import { type CallableValue, principal, sizeOf, type Value } from '../values/value.js';
import { type Code, type Frame, holdAll } from './frame.js';
import type { Program } from './program.js';

/** What is known, without running it, about the place where an expression stands. */
interface Place {
  /** The calls around it in its function. Each counts towards the call depth. */
  readonly nesting: number;
  readonly scope: Scope;
  /** The slots in use. */
  readonly slots: number;
  /** The contract whose source it is in. Code from an `Eval` step is in none. */
  readonly file: string | undefined;
}

/** A function's parameters, or the names of a `let` or a `match`. It fills as they are compiled. */
interface Scope {
  readonly variables: Map<string, number>;
  /** Clarity 1's trait parameters, which can be called but are not quite variables. */
  readonly traits: Map<string, number>;
  readonly parent: Scope | undefined;
  /** Sets the price of reading a variable. */
  readonly depth: number;
}

function scopeInside(parent?: Scope): Scope {
  return { variables: new Map(), traits: new Map(), parent, depth: parent ? parent.depth + 1 : 0 };
}

/** Turns expressions into closures. Compiling never fails: a fault is raised when it is reached. */
export class Compiler {
  readonly contract: Contract;
  readonly epoch: Epoch;
  readonly version: ClarityVersion;

  private constructor(
    readonly program: Program,
    private readonly place: Place,
  ) {
    this.contract = program.contract;
    this.epoch = program.epoch;
    this.version = program.contract.version;
  }

  static atTopLevel(program: Program, file?: string): Compiler {
    return new Compiler(program, { nesting: 0, scope: scopeInside(), slots: 0, file });
  }

  static forFunction(program: Program, { parameters, original }: FunctionDefinition): Compiler {
    return parameters.reduce(
      (compiler, [name, type]) =>
        compiler.withLocal(name, compiler.version === 1 && type.kind === 'trait'),
      // A mock's body is not in the contract's source.
      Compiler.atTopLevel(program, original ? undefined : program.contract.principal.id),
    );
  }

  /** The calls around this place, counting the one whose arguments are being compiled. */
  get nesting(): number {
    return this.place.nesting;
  }

  /** The slot that the next local will take. */
  get nextSlot(): number {
    return this.place.slots;
  }

  withLocal(name: string, isTraitOnly = false): Compiler {
    const { scope, slots } = this.place;
    (isTraitOnly ? scope.traits : scope.variables).set(name, slots);
    return new Compiler(this.program, { ...this.place, slots: slots + 1 });
  }

  inNewScope(): Compiler {
    return new Compiler(this.program, { ...this.place, scope: scopeInside(this.place.scope) });
  }

  /** Whether binding this name fails. Analysis lets some of these through. */
  isTaken(name: string): boolean {
    return (
      isBuiltIn(name, this.version) ||
      this.contract.functions.has(name) ||
      this.slotOf(name) !== undefined
    );
  }

  private slotOf(name: string, isTraitOnly = false): number | undefined {
    for (let scope: Scope | undefined = this.place.scope; scope; scope = scope.parent) {
      const slot = (isTraitOnly ? scope.traits : scope.variables).get(name);
      if (slot !== undefined) return slot;
    }
    return undefined;
  }

  /** Reads the contract that a name holds as a trait, if it holds one. */
  callable(name: string): (frame: Frame) => CallableValue | undefined {
    const slot = this.slotOf(name, this.version === 1);
    if (slot === undefined) return () => undefined;
    return ({ slots }) => {
      const value = slots[slot];
      return typeof value === 'object' && value.kind === 'callable' ? value : undefined;
    };
  }

  /** The run time of a price that has no storage traffic. */
  runtime(price: Price, input = 0): number {
    return runtimeAt(price, input, this.epoch.repriced);
  }

  /** Code for a value that will be kept. */
  value(expression: Expression): Code {
    if (!this.isBorrowed(expression)) return this.borrowed(expression);
    const slot = this.slotOf(nameOf(expression) ?? '');
    return slot === undefined ? copying(this.borrowed(expression)) : this.copyOfLocal(slot);
  }

  values(expressions: readonly Expression[]): Code[] {
    return expressions.map((expression) => this.value(expression));
  }

  /** Code for a value that is only looked at. If it is kept after all, `copier` pays for that. */
  borrowed(expression: Expression): Code {
    switch (expression.kind) {
      case 'literal': {
        const { value } = expression;
        return () => value;
      }
      case 'slot': {
        const { slot } = expression;
        return ({ slots }) => slots[slot];
      }
      case 'name':
        return this.traced(this.name(expression.name, expression), expression);
      case 'list': {
        const cost = this.runtime(EVALUATION.findFunction);
        return this.traced(this.call(expression.items, expression, cost), expression);
      }
      default:
        return () => fail('UnexpectedTraitOrFieldReference', 'a trait is not a value', expression);
    }
  }

  copier(expression: Expression): (frame: Frame, value: Value) => void {
    if (!this.isBorrowed(expression)) return () => {};
    return ({ meter }, value) => {
      meter.runtime += copyCost(value);
    };
  }

  /** Calls the function that `name` names on `count` values, as `map` and `fold` do. */
  callback(name: Expression, count: number): (frame: Frame, values: readonly Value[]) => Value {
    const { line, column } = name;
    const first = this.nextSlot;
    const args = Array.from({ length: count }, (_, index): Expression => {
      return { kind: 'slot', slot: first + index, line, column };
    });
    const code = this.call([name, ...args], name, 0);
    return (frame, values) => {
      frame.meter.checkpoint();
      for (let index = 0; index < count; index++) frame.slots[first + index] = values[index];
      return code(frame);
    };
  }

  private traced(code: Code, expression: Expression): Code {
    if (!this.program.isTraced) return code;
    const site = { contract: this.contract, file: this.place.file, expression };
    return (frame) => frame.run.tracer?.evaluate(site, () => code(frame)) ?? code(frame);
  }

  private copyOfLocal(slot: number): Code {
    const cost = this.runtime(EVALUATION.findVariable, this.place.scope.depth);
    return ({ meter, slots }) => {
      const value = slots[slot];
      meter.runtime += cost + copyCost(value);
      return value;
    };
  }

  private isBorrowed(expression: Expression): boolean {
    if (!this.epoch.borrowsVariables || expression.kind !== 'name') return false;
    const { name } = expression;
    return (
      !findKeyword(name, this.version) &&
      (this.slotOf(name) !== undefined || this.contract.constants.has(name))
    );
  }

  private name(name: string, at: Expression): Code {
    const keyword = findKeyword(name, this.version);
    if (keyword) return keyword.compile(this);
    const cost = this.runtime(EVALUATION.findVariable, this.place.scope.depth);
    const paysAtOnce = !this.epoch.borrowsVariables;
    const slot = this.slotOf(name);
    if (slot !== undefined) {
      if (paysAtOnce) return this.copyOfLocal(slot);
      return ({ meter, slots }) => {
        meter.runtime += cost;
        return slots[slot];
      };
    }
    const constant = this.program.constant(name);
    if (constant !== undefined) {
      const total = cost + (paysAtOnce ? copyCost(constant) : 0);
      return ({ meter }) => {
        meter.runtime += total;
        return paysAtOnce ? narrow(constant) : constant;
      };
    }
    const callable = this.callable(name);
    return (frame) => {
      frame.meter.runtime += cost;
      return principal(
        callable(frame)?.data ?? fail('UndefinedVariable', `${name} is not defined`, at),
      );
    };
  }

  private call(items: readonly Expression[], at: Expression, lookUpCost: number): Code {
    const { maxCallDepth } = this.epoch;
    const deepest = maxCallDepth - this.nesting;
    const { file } = this.place;
    const inner = new Compiler(this.program, { ...this.place, nesting: this.nesting + 1 });
    const code = deferringFaults(() => inner.callee(items));
    return (frame) => {
      frame.meter.runtime += lookUpCost;
      try {
        if (frame.depth >= deepest)
          fail('MaxStackDepthReached', `calls may nest at most ${maxCallDepth} deep`);
        return code(frame);
      } catch (error) {
        throw locate(error, at, file);
      }
    };
  }

  private callee(items: readonly Expression[]): Code {
    const [name, args] = reportAs('Unreachable', () => readCall(items));
    const native = findNative(name, this.version);
    if (native) return native.compile(this, args);
    const routine = this.program.routine(name);
    const codes = this.values(args);
    const { nesting } = this;
    return (frame) => {
      const { run, meter } = frame;
      routine.expectIdle(run);
      const { held } = meter;
      const result = routine.invoke(run, holdAll(frame, codes), frame.depth + nesting);
      meter.held = held;
      return result;
    };
  }
}

const copyCost = (value: Value): number => onLine(EVALUATION.copyVariable, sizeOf(value));

function copying(code: Code): Code {
  return (frame) => {
    const value = code(frame);
    frame.meter.runtime += copyCost(value);
    return value;
  };
}

function deferringFaults(compile: () => Code): Code {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof ClarityError)) throw error;
    return () => fail(error.kind, error.detail);
  }
}
