import type { TransactionReceipt } from '../../api/replies.js';
import { combineCosts } from '../../vm/costs/meter.js';
import { ClarityError } from '../../vm/errors.js';
import { debit } from '../../vm/runtime/accounts.js';
import { outflowsOf } from '../../vm/runtime/events.js';
import type { Execution } from '../../vm/runtime/execution.js';
import { balanceKey, nonceKey } from '../../vm/runtime/keys.js';
import { readCount } from '../../vm/runtime/storage.js';
import { encode } from '../../vm/values/encode.js';
import { isOnNetwork } from '../../vm/values/principal.js';
import { err, NONE } from '../../vm/values/value.js';
import { CHAIN_IDS } from '../base.js';
import type { Chain } from '../chain.js';
import { explain, lackOfFunds, reject } from '../faults.js';
import { type Ending, runPayload } from './payloads.js';
import { expectSupportedConditions, postConditionFailure } from './post-conditions.js';
import { costOnWire, eventsOnWire, numberOnWire } from './receipt.js';
import type { Transaction } from './transaction.js';
import { visitsOf } from './visits.js';

function expectAdmissible({ base, epoch }: Chain, transaction: Transaction): void {
  const { network, chainId, payload } = transaction;
  if (network !== (base.network ?? network))
    reject(`the transaction is for ${network}, and this chain is ${base.network}`);
  const expected = base.chainId ?? CHAIN_IDS[network];
  if (chainId !== expected)
    reject(`the transaction has the chain id ${chainId}, and this ${network} has ${expected}`);
  expectSupportedConditions(transaction, epoch);
  if (payload.kind !== 'transfer') return;
  if (transaction.postConditions.length > 0) reject('an STX transfer cannot have post-conditions');
  // A block may hold such a transfer, but no node will relay it.
  if (base.network && !isOnNetwork(payload.recipient, network)) {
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
  lackOfFunds(run, account, `pay a fee of ${fee} micro-STX`);
}

/** A guess at the nonce would stop the run at its first line, so ask for the rest with it. */
function foresee(run: Execution, { base }: Chain, { origin, sponsor, payload }: Transaction): void {
  base.foresee(() => visitsOf(payload));
  for (const { account } of sponsor ? [sponsor, origin] : [origin]) {
    run.read(nonceKey(account));
    run.read(balanceKey(account));
  }
  if (payload.kind === 'transfer') run.read(balanceKey(payload.recipient));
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
  if (chain.base.isFork) foresee(run, chain, transaction);
  charge(run, transaction);

  const savepoint = run.begin();
  const ending = runWithinBudget(chain, run, transaction);
  chain.recorder?.ended('fault' in ending ? ending.fault : ending.result);
  if ('fault' in ending) run.rollBack(savepoint);
  const outflows = outflowsOf(run.events, chain.epoch);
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
    vm_error: 'fault' in ending ? explain(ending.fault, chain.base) : (abort ?? null),
    post_condition_aborted: abort !== undefined,
    costs: 0,
    execution_cost: costOnWire(run.meter),
    events,
  };
}
