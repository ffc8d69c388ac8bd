import type { SimulationStepSummary } from '../../api/replies.js';
import type {
  SourcePosition,
  StateChange,
  StepTrace,
  TracedCall,
  TracedEvent,
} from '../../api/trace.js';
import type { Contract } from '../../vm/contract.js';
import { combineCosts, NO_COST } from '../../vm/costs/meter.js';
import { ClarityError } from '../../vm/errors.js';
import { type Effect, type Event, isEvent } from '../../vm/runtime/events.js';
import type { Execution } from '../../vm/runtime/execution.js';
import type { Routine } from '../../vm/runtime/routine.js';
import type { Site, Tracer } from '../../vm/runtime/tracer.js';
import type { Value } from '../../vm/values/value.js';
import type { Chain } from '../chain.js';
import { wasUnknowable } from '../faults.js';
import { costOnWire, eventOnWire } from '../transactions/receipt.js';
import { Origins, positionOf } from './origins.js';
import { stateDiffOf, traceText } from './state-diff.js';

const MAX_CALLS = 10_000;
const MAX_EVENTS = 10_000;
/** Of arguments and results. */
const MAX_CHARACTERS = 10_000_000;

/** Writes down what a step does. */
export class Recorder implements Tracer {
  private readonly top: Pick<TracedCall, 'calls' | 'events'> = { calls: [], events: [] };
  private readonly calls: TracedCall[] = [];
  private readonly events: [Event, TracedEvent[]][] = [];
  private readonly origins = new Origins();
  private current = this.top;
  private site: Site | undefined;
  private characters = 0;
  private truncated = false;
  private ending: Value | ClarityError | undefined;
  private outcome: { events: readonly Event[]; diff: StateChange[] } | undefined;

  get callCount(): number {
    return this.calls.length;
  }

  evaluate(site: Site, action: () => Value): Value {
    const outer = this.site;
    this.site = site;
    try {
      return this.origins.watch(site, action);
    } finally {
      this.site = outer;
    }
  }

  private text(value: Value): string {
    const text = traceText(value);
    this.characters += text.length;
    return text;
  }

  call(routine: Routine, args: readonly Value[], { meter }: Execution, action: () => Value): Value {
    const { name } = routine.definition;
    const located = (): Value => this.origins.inFunction(name, action);
    if (this.calls.length >= MAX_CALLS || this.characters > MAX_CHARACTERS) {
      this.truncated = true;
      return located();
    }
    const before = combineCosts(meter, NO_COST, 1);
    const position: SourcePosition | undefined = this.site && positionOf(this.site);
    const call: TracedCall = {
      contract: routine.program.contract.principal.id,
      function: name,
      args: args.map((arg) => this.text(arg)),
      rolledBack: false,
      costs: costOnWire(NO_COST),
      ...(position && { position }),
      events: [],
      calls: [],
    };
    const caller = this.current;
    caller.calls.push(call);
    const index = this.calls.push(call) - 1;
    this.current = call;
    try {
      const result = located();
      call.result = this.text(result);
      const isErr = typeof result === 'object' && result.kind === 'err';
      if (isErr && routine.definition.access === 'public') this.undoSince(index);
      return result;
    } catch (error) {
      if (error instanceof Error) call.error = error.message;
      throw error;
    } finally {
      this.current = caller;
      call.costs = costOnWire(combineCosts(meter, before, -1));
    }
  }

  emitted(effect: Effect): void {
    if (!isEvent(effect)) return;
    if (this.events.length < MAX_EVENTS) this.events.push([effect, this.current.events]);
    else this.truncated = true;
  }

  undoSince(callCount: number): void {
    for (let index = callCount; index < this.calls.length; index++)
      this.calls[index].rolledBack = true;
  }

  /** How the step's own code ended. */
  ended(ending: Value | ClarityError): void {
    this.ending = ending;
  }

  committed(run: Execution, deployed: Contract | undefined): void {
    this.outcome = { events: run.events.filter(isEvent), diff: stateDiffOf(run, deployed) };
  }

  finish(summary: SimulationStepSummary): StepTrace {
    const txid = ('TxId' in summary && summary.TxId) || '0'.repeat(64);
    // Tracing is slower, so a step that ended in time once may not do so again.
    if (wasUnknowable(summary)) return { calls: [], events: [], stateDiff: [], truncated: true };
    if (!this.outcome && !('Reads' in summary)) this.undoSince(0);
    const kept = new Map(this.outcome?.events.map((event, index) => [event, index]));
    for (const [position, [event, list]] of this.events.entries()) {
      const index = kept.get(event);
      const wire = eventOnWire(event, index ?? position, txid, index !== undefined);
      list.push({ event: JSON.parse(wire), rolledBack: index === undefined });
    }
    const { ending } = this;
    const origin =
      ending instanceof ClarityError
        ? this.origins.ofFault(ending, summary)
        : this.origins.ofResult(ending, summary);
    return {
      ...this.top,
      ...(origin && { origin }),
      stateDiff: this.outcome?.diff ?? [],
      truncated: this.truncated,
    };
  }
}

/** Runs a step on a chain that is thrown away afterwards. */
export function traceOf(chain: Chain, replay: (chain: Chain) => SimulationStepSummary): StepTrace {
  const recorder = new Recorder();
  chain.recorder = recorder;
  return recorder.finish(replay(chain));
}
