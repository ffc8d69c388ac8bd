import type { DirectCall, RanStep } from '../../api/controls.js';
import type { EvalStepSummary } from '../../api/replies.js';
import { callContract } from '../../vm/runtime/call-contract.js';
import { spellOut } from '../../vm/values/describe.js';
import { encode } from '../../vm/values/encode.js';
import { isErr } from '../../vm/values/expect.js';
import type { Chain } from '../chain.js';
import { outcomeOf } from '../faults.js';
import { contractIdFrom, principalFrom, valueFrom } from '../inputs.js';
import { costOnWire, eventsOnWire } from '../transactions/receipt.js';
import { visitsOfCall } from '../transactions/visits.js';

const NO_TXID = '0'.repeat(64);

/** Like an `Eval` step, which is how a session lists it, but with events and costs. */
export function callDirectly(
  chain: Chain,
  { sender, contract, name, args, mayBePrivate }: DirectCall,
  at: string,
): { summary: EvalStepSummary; effects: RanStep['effects'] } {
  const values = args.map((arg, index) => valueFrom(arg, `argument ${index}`));
  let effects: RanStep['effects'];
  const outcome = outcomeOf(chain, at, () => {
    const target = contractIdFrom(contract);
    const run = chain.begin(principalFrom(sender, 'sender'));
    chain.base.foresee(() => visitsOfCall(target, name, values));
    const savepoint = run.begin();
    const result = callContract(run, target, name, values, 0, mayBePrivate);
    run.meter.checkLimit();
    chain.recorder?.ended(result);
    if (isErr(result)) run.rollBack(savepoint);
    chain.commit(run);
    effects = {
      events: eventsOnWire(run.events, NO_TXID, true),
      execution_cost: costOnWire(run.meter),
    };
    return encode(result);
  });
  const code = `(${[name, ...values.map((value) => spellOut(value))].join(' ')})`;
  return { summary: { Eval: [sender, '', contract, code], Result: { Eval: outcome } }, effects };
}
