import { analyse } from '../../vm/analysis/analyse.js';
import type { Contract } from '../../vm/contract.js';
import { ClarityError } from '../../vm/errors.js';
import { sendStx } from '../../vm/natives/stx.js';
import { callContract } from '../../vm/runtime/call-contract.js';
import type { Execution } from '../../vm/runtime/execution.js';
import { initialise } from '../../vm/runtime/initialise.js';
import { isErr } from '../../vm/values/expect.js';
import { OK_TRUE, type Value } from '../../vm/values/value.js';
import { invalidatesAtAnalysis, invalidatesAtRunTime } from '../../vm/verdict.js';
import { lackOfFunds, reject } from '../faults.js';
import { versionFrom } from '../inputs.js';
import type { Payload } from './transaction.js';

/** How a payload ended, if the transaction can be mined. Any other ending is thrown. */
export type Ending = { result: Value; deployed?: Contract } | { fault: ClarityError };

function mining(invalidates: (error: ClarityError) => boolean, action: () => Ending): Ending {
  try {
    return action();
  } catch (error) {
    if (error instanceof ClarityError && !invalidates(error)) return { fault: error };
    throw error;
  }
}

function transfer(
  run: Execution,
  { recipient, amount, memo }: Payload & { kind: 'transfer' },
): Ending {
  const { sender } = run;
  if (recipient.id === sender.id) reject(`${sender.id} cannot send STX to itself`);
  if (amount === 0n) reject('a transfer must send more than 0 micro-STX');
  const result = sendStx(run, amount, sender, recipient, memo);
  if (!isErr(result)) return { result };
  return lackOfFunds(run, sender, `send ${amount} micro-STX after fees`);
}

function deploy(
  run: Execution,
  { contract: principal, source, version }: Payload & { kind: 'deploy' },
): Ending {
  const { epoch } = run.host;
  const code = { principal, source, version: versionFrom(version, epoch) };
  if (run.state.contract(principal))
    reject(`ContractAlreadyExists: ${principal.id}. SetContractCode can replace it`);
  let hasPassedAnalysis = false;
  return mining(
    (error) =>
      hasPassedAnalysis ? invalidatesAtRunTime(error) : invalidatesAtAnalysis(error, epoch),
    () => {
      const analysed = analyse(
        code,
        epoch,
        run.meter,
        (other) => run.state.contract(other)?.declarations,
      );
      hasPassedAnalysis = true;
      return { result: OK_TRUE, deployed: initialise(run, analysed) };
    },
  );
}

export function runPayload(run: Execution, payload: Payload): Ending {
  if (payload.kind === 'transfer') return transfer(run, payload);
  if (payload.kind === 'deploy') return deploy(run, payload);
  return mining(invalidatesAtRunTime, () => ({
    result: callContract(run, payload.contract, payload.name, payload.args),
  }));
}
