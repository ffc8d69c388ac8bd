import type { FunctionDefinition } from '../contract.js';
import { EVALUATION } from '../costs/language.js';
import { onLine } from '../costs/price.js';
import { fail, nameAlreadyUsed } from '../errors.js';
import { isResponse, wrongValue } from '../values/expect.js';
import { sizeOf, type Value } from '../values/value.js';
import { argumentConverter } from './arguments.js';
import type { Execution } from './execution.js';
import { type Code, EarlyReturn } from './frame.js';
import type { Program } from './program.js';

/** A function that a contract defines, ready to be called. */
export class Routine {
  private body: Code | undefined;
  private readonly entryCost: number;
  private readonly converters: ((value: Value) => Value)[];

  constructor(
    readonly program: Program,
    readonly definition: FunctionDefinition,
    private readonly compile: () => Code,
  ) {
    const { version } = program.contract;
    const { parameters } = definition;
    const declared = program.epoch.chargesActualArguments ? [] : parameters;
    this.entryCost = declared.reduce(
      (sum, [, type]) => sum + onLine(EVALUATION.checkArgument, type.size),
      onLine(EVALUATION.call, parameters.length),
    );
    const seen = new Set<string>();
    this.converters = parameters.map(([name, type]) => {
      const convert = argumentConverter(type, version, program.epoch);
      if (version === 1 && type.kind === 'trait') return convert;
      // Two parameters with one name pass analysis, and fail on every call.
      const isRepeat = seen.has(name);
      seen.add(name);
      if (!isRepeat) return convert;
      return (value) => {
        convert(value);
        return nameAlreadyUsed(name);
      };
    });
  }

  expectIdle(run: Execution): void {
    if (run.stack.includes(this))
      fail('CircularReference', `${this.definition.name} is already running`);
  }

  /** Takes ownership of `args`. A public function's writes stand only if it returns `ok`. */
  invoke(run: Execution, args: Value[], depth: number): Value {
    if (!run.tracer) return this.transact(run, args, depth);
    return run.tracer.call(this, args, run, () => this.transact(run, args, depth));
  }

  private transact(run: Execution, args: Value[], depth: number): Value {
    const { access } = this.definition;
    if (access === 'private') return this.apply(run, args, depth);
    const savepoint = run.begin();
    run.readOnly ||= access === 'read_only';
    let keep = false;
    try {
      const result = this.apply(run, args, depth);
      if (access === 'read_only') return result;
      if (!isResponse(result)) wrongValue('a response', result, 'Unreachable');
      if (result.kind === 'ok') run.commit(savepoint);
      keep = result.kind === 'ok';
      return result;
    } finally {
      if (!keep) run.rollBack(savepoint);
    }
  }

  private apply(run: Execution, args: Value[], depth: number): Value {
    const { meter } = run;
    const { name, parameters } = this.definition;
    meter.checkpoint();
    meter.runtime += this.entryCost;
    if (this.program.epoch.chargesActualArguments)
      for (const arg of args) meter.runtime += onLine(EVALUATION.checkArgument, sizeOf(arg));
    if (args.length !== parameters.length) {
      fail(
        'IncorrectArgumentCount',
        `${name} takes ${parameters.length}, and was given ${args.length}`,
      );
    }
    for (let index = 0; index < args.length; index++)
      args[index] = this.converters[index](args[index]);

    this.body ??= this.compile();
    const { held } = meter;
    run.stack.push(this);
    try {
      return this.body({ run, meter, slots: args, depth });
    } catch (error) {
      if (!(error instanceof EarlyReturn)) throw error;
      meter.held = held;
      return error.value;
    } finally {
      run.stack.pop();
    }
  }
}
