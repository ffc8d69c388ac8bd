import type { Contract } from '../contract.js';
import type { Epoch } from '../epochs.js';
import { fail } from '../errors.js';
import type { Expression } from '../syntax/expression.js';
import { describeValue } from '../values/describe.js';
import { narrow } from '../values/sanitize.js';
import type { Value } from '../values/value.js';
import { Compiler } from './compiler.js';
import type { Execution } from './execution.js';
import { EarlyReturn } from './frame.js';
import { Routine } from './routine.js';

/** A contract's code for one epoch. Each function is compiled when it is first called. */
export class Program {
  private readonly routines = new Map<string, Routine>();

  constructor(
    readonly contract: Contract,
    readonly epoch: Epoch,
    readonly isTraced: boolean,
    readonly isDeploying = false,
  ) {}

  routine(name: string): Routine {
    let routine = this.routines.get(name);
    if (!routine) {
      const definition = this.contract.functions.get(name);
      if (!definition)
        fail('UndefinedFunction', `${this.contract.principal.id} has no function ${name}`);
      routine = new Routine(this, definition, () =>
        Compiler.forFunction(this, definition).value(definition.body),
      );
      this.routines.set(name, routine);
    }
    return routine;
  }

  /** A constant, as the contract holds it once loaded. */
  constant(name: string): Value | undefined {
    const value = this.contract.constants.get(name);
    return value !== undefined && this.epoch.borrowsVariables && !this.isDeploying
      ? narrow(value)
      : value;
  }

  /** Evaluates an expression outside any function. */
  evaluate(run: Execution, expression: Expression, use: 'value' | 'borrowed' = 'value'): Value {
    const file = this.isDeploying ? this.contract.principal.id : undefined;
    const code = Compiler.atTopLevel(this, file)[use](expression);
    try {
      return code({ run, meter: run.meter, slots: [], depth: 0 });
    } catch (error) {
      if (!(error instanceof EarlyReturn)) throw error;
      return fail(
        'EarlyReturn',
        `returned ${describeValue(error.value)} outside a function`,
        expression,
      );
    }
  }
}

const plainPrograms = new WeakMap<Contract, Program>();
const tracedPrograms = new WeakMap<Contract, Program>();

export function programOf(contract: Contract, epoch: Epoch, isTraced: boolean): Program {
  const programs = isTraced ? tracedPrograms : plainPrograms;
  let program = programs.get(contract);
  if (program?.epoch !== epoch) {
    program = new Program(contract, epoch, isTraced);
    programs.set(contract, program);
  }
  return program;
}
