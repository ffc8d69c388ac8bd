import type { Outcome } from '../../api/replies.js';
import type { EvalReadonlyStep } from '../../api/requests.js';
import type { Budget } from '../../vm/costs/meter.js';
import type { Execution } from '../../vm/runtime/execution.js';
import { parse } from '../../vm/syntax/parse.js';
import { encode } from '../../vm/values/encode.js';
import { isErr } from '../../vm/values/expect.js';
import type { Value } from '../../vm/values/value.js';
import type { Chain } from '../chain.js';
import { outcomeOf, reject } from '../faults.js';
import { contractIdFrom, deployedContract, principalFrom, sponsorFrom } from '../inputs.js';
import { visitsIn } from '../transactions/visits.js';

type Evaluation = EvalReadonlyStep['EvalReadonly'];

/** Evaluates each expression inside a contract, with no analysis, and gives the last value. */
export function evaluate(
  chain: Chain,
  [sender, sponsor, contractId, code]: Evaluation,
  budget?: Partial<Budget>,
): { run: Execution; result: Value } {
  const run = chain.begin(principalFrom(sender, 'sender'), sponsorFrom(sponsor), budget);
  chain.base.foresee(() => visitsIn(code, contractIdFrom(contractId)));
  const contract = deployedContract(chain, contractId);
  const program = run.programOf(contract);
  const results = parse(code, contract.principal, chain.epoch, run.meter).map((each) =>
    program.evaluate(run, each),
  );
  run.meter.checkLimit();
  const result = results.at(-1) ?? reject('code: there is no expression to evaluate');
  chain.recorder?.ended(result);
  return { run, result };
}

/** As in a transaction, an `err` result undoes the writes. */
export function runEval(chain: Chain, step: Evaluation, at: string): Outcome<string> {
  return outcomeOf(chain, at, () => {
    const { run, result } = evaluate(chain, step);
    if (!isErr(result)) chain.commit(run);
    return encode(result);
  });
}
