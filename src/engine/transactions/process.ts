import type { TransactionReceipt } from '../../api/replies.js';
import { combineCosts } from '../../vm/costs/meter.js';
import { ClarityError } from '../../vm/errors.js';
import { debit, readBalance } from '../../vm/runtime/accounts.js';
import { outflowsOf } from '../../vm/runtime/events.js';
import type { Execution } from '../../vm/runtime/execution.js';
import { nonceKey } from '../../vm/runtime/keys.js';
import { readCount } from '../../vm/runtime/storage.js';
import { encode } from '../../vm/values/encode.js';
import { isOnNetwork } from '../../vm/values/principal.js';
import { err, NONE } from '../../vm/values/value.js';
import type { Chain } from '../chain.js';
import { explain, FUND_HINT, reject } from '../faults.js';
import { CHAIN_IDS } from '../host.js';
import { type Ending, runPayload } from './payloads.js';
import { expectSupportedConditions, postConditionFailure } from './post-conditions.js';
import { costOnWire, eventsOnWire, numberOnWire } from './receipt.js';
import type { Transaction } from './transaction.js';

function expectAdmissible({ settings, epoch }: Chain, transaction: Transaction): void {
  const { network, chainId, payload } = transaction;
  if (network !== (settings.network ?? network))
    reject(`the transaction is for ${network}, and this chain is ${settings.network}`);
  if (chainId !== CHAIN_IDS[network])
    reject(`the chain id is ${chainId}, and that of ${network} is ${CHAIN_IDS[network]}`);
  expectSupportedConditions(transaction, epoch);
  if (payload.kind !== 'transfer') return;
  if (transaction.postConditions.length > 0) reject('an STX transfer cannot have post-conditions');
  // A block may hold such a transfer, but no node will relay it.
  if (settings.network && !isOnNetwork(payload.recipient, network)) {
    reject(
      `BadAddressVersionByte: the recipient ${payload.recipient.id} is not a ${network} address`,
    );
  }
}

/** Takes the fee and uses up the nonces. These stand however the payload ends. */
function charge(run: Execution, { origin, sponsor }: Transaction): void {
  const signers = sponsor ? [sponsor, origin] : [origin];
  for (const { account, nonce } of signers) {
    const expected = readCount(run, nonceKey(account));
    if (nonce !== expected)
      reject(
        `BadNonce: the next nonce of ${account.id} is ${expected}, and the transaction has ${nonce}`,
      );
  }
  for (const { account, nonce } of signers) run.write(nonceKey(account), String(nonce + 1n));
  const { account, fee } = sponsor ?? origin;
  if (debit(run, account, fee)) return;
  const { unlocked } = readBalance(run, account);
  reject(
    `NotEnoughFunds: ${account.id} cannot pay a fee of ${fee} micro-STX, as it has ${unlocked}. ${FUND_HINT}`,
  );
}

function runWithinBudget(chain: Chain, run: Execution, transaction: Transaction): Ending {
  try {
    const ending = runPayload(run, transaction.payload);
    run.meter.checkLimit();
    return ending;
  } catch (error) {
    const isOverBudget = error instanceof ClarityError && error.kind === 'CostBalanceExceeded';
    if (!isOverBudget || !Object.values(chain.tenureCost).some(Boolean)) throw error;
    return reject(
      `${error.message}. Earlier transactions used the rest of the tenure's budget: a TenureExtend step renews it`,
    );
  }
}

/** Applies a transaction to the open block. One that no block could hold is thrown, and changes nothing. */
export function processTransaction(chain: Chain, transaction: Transaction): TransactionReceipt {
  expectAdmissible(chain, transaction);
  const { origin, sponsor, payload } = transaction;
  const limit = combineCosts(chain.epoch.blockLimit, chain.tenureCost, -1);
  const run = chain.begin(origin.account, sponsor?.account, { limit });
  charge(run, transaction);

  const savepoint = run.begin();
  const ending = runWithinBudget(chain, run, transaction);
  if ('fault' in ending) run.rollBack(savepoint);
  const outflows = outflowsOf(run.events);
  const isChecked = 'result' in ending && payload.kind !== 'transfer';
  const abort = isChecked ? postConditionFailure(transaction, outflows, chain.epoch) : undefined;
  const events = eventsOnWire(run.events, transaction.id, !abort);
  if (abort) run.rollBack(savepoint);

  chain.commit(run, 'result' in ending && !abort ? ending.deployed : undefined);
  chain.tenureCost = combineCosts(chain.tenureCost, run.meter, 1);
  return {
    result: encode('result' in ending ? ending.result : err(NONE)),
    stx_burned: numberOnWire(
      [...outflows.values()].reduce((sum, { stxBurned }) => sum + stxBurned, 0n),
    ),
    tx_index: chain.transactionsInBlock++,
    vm_error: 'fault' in ending ? explain(ending.fault) : (abort ?? null),
    post_condition_aborted: abort !== undefined,
    costs: 0,
    execution_cost: costOnWire(run.meter),
    events,
  };
}
