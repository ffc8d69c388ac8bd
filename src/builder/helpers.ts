import { Cl, ClarityType, type ClarityValue, cvToString, serializeCV } from '@stacks/transactions';
import type { SimulationEvent } from '../api/events.js';
import type { ExecutionCost, TransactionReceipt } from '../api/replies.js';
import type { SimulationBatchReadsRequest } from '../api/requests.js';
import type { SimulationApiOptions } from '../api/routing.js';
import { simulationBatchReads, submitSimulationSteps } from '../api/sessions.js';
import { printable, quote } from '../api/text.js';
import { valueFromHex } from '../clarity/hex.js';
import { checkPrincipal, checkU64 } from '../clarity/names.js';
import { valueText } from '../clarity/text.js';
import { decodeStep, type StepStatus } from './decode.js';
import { type ContractCallTxArgs, unsignedCall } from './transactions.js';

/** Makes the one read in `request`. A read that fails is an error, never a zero. */
async function readOne(
  sessionId: string,
  request: SimulationBatchReadsRequest,
  options: SimulationApiOptions,
  subject: string,
): Promise<string> {
  const [kind] = Object.keys(request) as (keyof SimulationBatchReadsRequest)[];
  const result = (await simulationBatchReads(sessionId, request, options))[kind]?.[0] ?? {
    Err: 'no result came back',
  };
  if ('Ok' in result) return result.Ok;
  throw new Error(`could not read ${subject}: ${printable(result.Err)}`);
}

/**
 * The micro-STX that a principal can spend in a session.
 *
 * @example
 * expect(await getStxBalance(id, bob)).toBe(500n);
 */
export async function getStxBalance(
  sessionId: string,
  principal: string,
  options: SimulationApiOptions = {},
): Promise<bigint> {
  return BigInt(
    await readOne(sessionId, { stx: [principal] }, options, `the balance of ${quote(principal)}`),
  );
}

/**
 * The nonce that a principal's next transaction in a session must have.
 *
 * @example
 * const nonce = await getNonce(id, alice);
 */
export async function getNonce(
  sessionId: string,
  principal: string,
  options: SimulationApiOptions = {},
): Promise<bigint> {
  return BigInt(
    await readOne(sessionId, { nonces: [principal] }, options, `the nonce of ${quote(principal)}`),
  );
}

/**
 * A principal's balance of a fungible token in a session.
 *
 * @param token `contract::token` reads the ledger itself. A contract id calls its `get-balance`.
 * @example
 * expect(await getFtBalance(id, `${deployer}.token::gold`, bob)).toBe(25n);
 */
export async function getFtBalance(
  sessionId: string,
  token: string,
  principal: string,
  options: SimulationApiOptions = {},
): Promise<bigint> {
  const subject = `the balance of ${quote(token)}`;
  checkPrincipal(principal, 'principal');
  if (String(token).includes('::'))
    return BigInt(await readOne(sessionId, { ft_balance: [[token, principal]] }, options, subject));
  const owner = serializeCV(Cl.principal(principal));
  const answer = valueFromHex(
    await readOne(sessionId, { readonly: [[token, 'get-balance', owner]] }, options, subject),
    subject,
  );
  if (answer.type === ClarityType.ResponseOk && answer.value.type === ClarityType.UInt)
    return BigInt(answer.value.value);
  throw new Error(`could not read ${subject}: get-balance returned ${valueText(answer)}`);
}

/**
 * The value of a contract's variable in a session.
 *
 * @example
 * expect(await readDataVar(id, `${deployer}.counter`, 'count')).toEqual(Cl.uint(1));
 */
export async function readDataVar(
  sessionId: string,
  contractId: string,
  varName: string,
  options: SimulationApiOptions = {},
): Promise<ClarityValue> {
  return valueFromHex(
    await readOne(
      sessionId,
      { vars: [[contractId, varName]] },
      options,
      `the variable ${quote(varName)}`,
    ),
    'result',
  );
}

export interface CallContractResult {
  status: Exclude<StepStatus, 'rejected'>;
  /** Clarity text, such as `(ok true)`. It can be an `ok` although a post-condition failed. */
  result: string;
  resultHex: string;
  vmError: string | null;
  pcAborted: boolean;
  events: SimulationEvent[];
  txid: string;
  executionCost: ExecutionCost;
  receipt: TransactionReceipt;
}

/**
 * Sends a contract call in a session. It throws only if no block would hold the transaction.
 *
 * @example
 * const { status, result } = await callContract(id, { sender, contract, functionName: 'increment', fee: 0 });
 */
export async function callContract(
  sessionId: string,
  args: ContractCallTxArgs,
  options: SimulationApiOptions = {},
): Promise<CallContractResult> {
  const call = unsignedCall(args);
  const nonce = checkU64(args.nonce ?? (await getNonce(sessionId, args.sender, options)), 'nonce');
  const step = { Transaction: call.withNonces([nonce]) };
  const [raw] = (await submitSimulationSteps(sessionId, { steps: [step] }, options)).steps;
  const { status, error = '', events, txid = '' } = decodeStep(step, raw);
  if (status === 'rejected' || !('Transaction' in raw && 'Ok' in raw.Transaction)) {
    throw new Error(`Transaction Err: ${printable(error)}`);
  }
  const receipt = raw.Transaction.Ok;
  return {
    status,
    result: cvToString(valueFromHex(receipt.result, 'result')),
    resultHex: receipt.result,
    vmError: receipt.vm_error,
    pcAborted: receipt.post_condition_aborted,
    events,
    txid,
    executionCost: receipt.execution_cost,
    receipt,
  };
}
