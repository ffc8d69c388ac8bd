import type { Outcome, SetContractCodeStepSummary } from '../../api/replies.js';
import { analyse } from '../../vm/analysis/analyse.js';
import type { Contract } from '../../vm/contract.js';
import type { Execution } from '../../vm/runtime/execution.js';
import { initialise } from '../../vm/runtime/initialise.js';
import { readDefinition } from '../../vm/syntax/definition.js';
import { type Expression, sameExpression } from '../../vm/syntax/expression.js';
import { parse } from '../../vm/syntax/parse.js';
import { issuerOf } from '../../vm/values/principal.js';
import type { Chain } from '../chain.js';
import { outcomeOf } from '../faults.js';
import { contractIdFrom, versionFrom } from '../inputs.js';
import { visitsIn } from '../transactions/visits.js';

const isStatement = (expression: Expression): boolean =>
  readDefinition(expression).kind === 'statement';

/** A statement that the old code also had has run already: a mint there must not happen twice. */
function withoutRepeats(
  expressions: readonly Expression[],
  old: Contract,
  run: Execution,
): Expression[] {
  const done = parse(old.source, old.principal, run.host.epoch, run.meter).filter(isStatement);
  return expressions.filter((expression) => {
    run.meter.checkpoint();
    const index = done.findIndex((statement) => sameExpression(statement, expression));
    if (index >= 0) done.splice(index, 1);
    return index < 0;
  });
}

export function setContractCode(
  chain: Chain,
  [contractId, source, version]: SetContractCodeStepSummary['SetContractCode'],
  at: string,
): Outcome<null> {
  return outcomeOf(chain, at, () => {
    const principal = contractIdFrom(contractId);
    const run = chain.begin(issuerOf(principal));
    const code = { principal, source, version: versionFrom(version, chain.epoch) };
    chain.base.foresee(() => visitsIn(source, principal, { isAnalysed: true }));
    const analysed = analyse(
      code,
      chain.epoch,
      run.meter,
      (other) => run.state.contract(other)?.declarations,
    );
    const old = run.state.contract(principal);
    const expressions = old ? withoutRepeats(analysed.expressions, old, run) : analysed.expressions;
    const contract = initialise(run, { ...analysed, expressions });
    run.meter.checkLimit();
    chain.commit(run, contract);
    return null;
  });
}
