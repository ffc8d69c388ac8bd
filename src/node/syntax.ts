import { Meter } from '../vm/costs/meter.js';
import { NEWEST_EPOCH } from '../vm/epochs.js';
import { ClarityError } from '../vm/errors.js';
import type { Expression } from '../vm/syntax/expression.js';
import { parse } from '../vm/syntax/parse.js';
import { type Principal, parsePrincipal } from '../vm/values/principal.js';

/** Parses source outside any chain. `contractId` has been checked; `.name` resolves against it. */
export function parseSource(source: string, contractId: string): Expression[] {
  const meter = new Meter({ limit: NEWEST_EPOCH.blockLimit, repriced: true });
  try {
    return parse(source, parsePrincipal(contractId) as Principal, NEWEST_EPOCH, meter);
  } catch (cause) {
    throw cause instanceof ClarityError ? new SyntaxError(cause.describe(), { cause }) : cause;
  }
}
