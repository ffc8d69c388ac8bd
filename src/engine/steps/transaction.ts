import type { TransactionStepSummary } from '../../api/replies.js';
import { NO_COST } from '../../vm/costs/meter.js';
import type { Chain } from '../chain.js';
import { outcomeOf } from '../faults.js';
import { bytesFrom } from '../inputs.js';
import { processTransaction } from '../transactions/process.js';
import { readTransaction } from '../transactions/read.js';
import { costOnWire } from '../transactions/receipt.js';

export function runTransaction(chain: Chain, hex: string, at: string): TransactionStepSummary {
  let txid = '';
  const outcome = outcomeOf(chain, at, () => {
    const transaction = readTransaction(bytesFrom(hex, 'transaction'));
    const receipt = processTransaction(chain, transaction);
    txid = transaction.id;
    return receipt;
  });
  return {
    Transaction: hex,
    TxId: txid,
    Result: { Transaction: outcome },
    ExecutionCost: 'Ok' in outcome ? outcome.Ok.execution_cost : costOnWire(NO_COST),
  };
}

/** Much quicker than a general deep copy, and there is one for every transaction. */
export function copyOfTransaction({
  Transaction,
  TxId,
  Result,
  ExecutionCost,
}: TransactionStepSummary): TransactionStepSummary {
  const outcome = Result.Transaction;
  const cost = { ...ExecutionCost };
  const copy =
    'Ok' in outcome
      ? { Ok: { ...outcome.Ok, execution_cost: cost, events: [...outcome.Ok.events] } }
      : { ...outcome };
  return { Transaction, TxId, Result: { Transaction: copy }, ExecutionCost: cost };
}

export function textLengthOf({ Transaction: hex, Result }: TransactionStepSummary): number {
  if ('Err' in Result.Transaction) return hex.length + Result.Transaction.Err.length;
  const { events, result } = Result.Transaction.Ok;
  return events.reduce((sum, event) => sum + event.length, hex.length + result.length);
}
