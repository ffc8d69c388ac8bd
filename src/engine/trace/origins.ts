import { hexToBytes } from '@noble/hashes/utils.js';
import type { SimulationStepSummary } from '../../api/replies.js';
import { shorten, withoutHexPrefix } from '../../api/text.js';
import type { FailureOrigin, SourcePosition } from '../../api/trace.js';
import { ClarityError } from '../../vm/errors.js';
import { findNative } from '../../vm/natives/index.js';
import type { Site } from '../../vm/runtime/tracer.js';
import { itemsOf, nameOf } from '../../vm/syntax/expression.js';
import { isErr } from '../../vm/values/expect.js';
import { equal, type Value } from '../../vm/values/value.js';
import { readTransaction } from '../transactions/read.js';

const MAX_LINE = 400;
/** How far back to look for an `err` that is only being passed on. */
const MAX_LOOK_BACK = 1000;

interface Place {
  readonly site: Site;
  readonly function: string | undefined;
}

/** A place that made an `err`. */
interface Birth extends Place {
  readonly value: Value;
  readonly constant: string | undefined;
  readonly previous: Birth | undefined;
}

export function positionOf({ file, expression: { line, column } }: Site): SourcePosition {
  return { ...(file && { contract: file }), line, column };
}

/** The code that a step brings with it, and the contract that it is to become. */
function codeOf(summary: SimulationStepSummary): { source: string; contract?: string } {
  if ('Eval' in summary) return { source: summary.Eval[3] };
  if ('SetContractCode' in summary)
    return { source: summary.SetContractCode[1], contract: summary.SetContractCode[0] };
  if (!('Transaction' in summary)) return { source: '' };
  const { payload } = readTransaction(hexToBytes(withoutHexPrefix(summary.Transaction)));
  return payload.kind === 'deploy'
    ? { source: payload.source, contract: payload.contract.id }
    : { source: '' };
}

function lineOf(source: string, line: number): string {
  return shorten(source.split('\n')[line - 1]?.replace(/\r$/, '') ?? '', MAX_LINE);
}

/** Follows `err` values and faults back to the expressions at which they began. */
export class Origins {
  private newest: Birth | undefined;
  private fault: (Place & { readonly error: ClarityError }) | undefined;
  private function: string | undefined;

  inFunction(name: string, action: () => Value): Value {
    const outer = this.function;
    this.function = name;
    try {
      return action();
    } finally {
      this.function = outer;
    }
  }

  watch(site: Site, action: () => Value): Value {
    const before = this.newest;
    let value: Value;
    try {
      value = action();
    } catch (error) {
      if (error instanceof ClarityError && this.fault?.error !== error)
        this.fault = { site, function: this.function, error };
      throw error;
    }
    const [head, argument] = itemsOf(site.expression) ?? [];
    const called = nameOf(head);
    // These work out the error that they would return, even when they do not return it.
    if ((called === 'unwrap!' || called === 'unwrap-err!') && !isErr(value)) this.newest = before;
    if (!isErr(value)) return value;
    const name = nameOf(called === 'err' ? argument : site.expression);
    const constant = name !== undefined && site.contract.constants.has(name) ? name : undefined;
    const native = called === undefined ? undefined : findNative(called, site.contract.version);
    // `(err code)` around a local passes on what a callee returned, if one did.
    const makesIt =
      constant !== undefined || (called === 'err' ? name === undefined : native?.writes === true);
    if (makesIt || (native && !this.birthOf(value)))
      this.newest = { site, function: this.function, value, constant, previous: this.newest };
    return value;
  }

  private birthOf(value: Value): Birth | undefined {
    let birth = this.newest;
    for (let count = 0; birth && count < MAX_LOOK_BACK; count++, birth = birth.previous)
      if (equal(birth.value, value)) return birth;
    return undefined;
  }

  private describe(place: Place, summary: SimulationStepSummary): FailureOrigin {
    const { site, function: name } = place;
    const source = site.file ? site.contract.source : name ? '' : codeOf(summary).source;
    return {
      ...positionOf(site),
      ...(name && { function: name }),
      sourceLine: lineOf(source, site.expression.line),
    };
  }

  ofResult(result: Value | undefined, summary: SimulationStepSummary): FailureOrigin | undefined {
    const birth = result !== undefined && isErr(result) ? this.birthOf(result) : undefined;
    if (!birth) return undefined;
    return {
      ...this.describe(birth, summary),
      ...(birth.constant && { constant: birth.constant }),
    };
  }

  ofFault(error: ClarityError, summary: SimulationStepSummary): FailureOrigin | undefined {
    if (this.fault?.error === error) return this.describe(this.fault, summary);
    // Nothing was running, so the parser or the analysis found it in the step's own code.
    if (!error.position) return undefined;
    const { line, column } = error.position;
    const { contract, source } = codeOf(summary);
    return { ...(contract && { contract }), line, column, sourceLine: lineOf(source, line) };
  }
}
