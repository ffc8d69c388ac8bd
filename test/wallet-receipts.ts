// Checks previews against a node's own receipts. docs/wallets.md gives the file's format.
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import {
  deserializeTransaction,
  postConditionToHex,
  wireToPostCondition,
} from '@stacks/transactions';
import { readTransaction } from '../src/builder/read-transaction.js';
import { postConditionFromJson } from '../src/clarity/json-post-conditions.js';
import { decodeStep } from '../src/index.js';
import { checkConditions } from '../src/wallet/conditions.js';
import { effectsOf } from '../src/wallet/effects.js';
import { keyOf } from '../src/wallet/movements.js';
import { suggestConditions } from '../src/wallet/suggest.js';

const [path] = process.argv.slice(2);
if (!path) throw new Error('usage: tsx test/wallet-receipts.ts <receipts.jsonl>');

const counts = new Map();
const count = (what, by = 1) => counts.set(what, (counts.get(what) ?? 0) + by);

function ensure(holds, what) {
  if (!holds) throw new Error(`not so: ${what}`);
  count(what);
}

function stepOf({ raw_tx, raw_result, status, execution_cost, events }) {
  const receipt = {
    result: raw_result,
    vm_error: null,
    post_condition_aborted: status === 'abort_by_post_condition',
    execution_cost,
    events: events
      .toSorted((a, b) => a.event_index - b.event_index)
      .map((event) => JSON.stringify(event)),
  };
  return decodeStep({ Transaction: raw_tx }, { Transaction: { Ok: receipt } });
}

function check(record) {
  const transaction = readTransaction(record.raw_tx, 'raw_tx');
  const library = deserializeTransaction(record.raw_tx).postConditions.values.map(
    wireToPostCondition,
  );
  ensure(isDeepStrictEqual(transaction.postConditions, library), 'transactions that read');
  const step = stepOf(record);
  ensure(step.status === record.status, "with the node's status");
  const { check, toCover } = effectsOf(transaction, {
    step,
    events: step.events,
    block: { epoch: '3.0' },
  });
  if (record.status !== 'success') {
    // An `(err …)` moves nothing, so its conditions can be judged with no events.
    if (step.text.startsWith('(err'))
      ensure(
        !check.breach === (record.status === 'abort_by_response'),
        "(err …) results with the node's verdict on conditions",
      );
    return;
  }
  ensure(
    !check.breach && check.conditions.every(({ held }) => held),
    'successes whose conditions hold',
  );
  count('conditions in those', check.conditions.length);

  const outflows = new Map(toCover.map((outflow) => [keyOf(outflow), outflow]));
  const passes = (postConditions) =>
    !checkConditions({ ...transaction, mode: 'deny', postConditions }, outflows).breach;
  const suggested = suggestConditions(toCover, transaction.origin.address).map((condition) =>
    postConditionFromJson(postConditionToHex(condition), 'suggestion'),
  );
  ensure(passes(suggested), 'successes whose suggested set holds');
  for (const at of suggested.keys())
    ensure(!passes(suggested.toSpliced(at, 1)), 'suggested conditions that are needed');
}

for (const line of readFileSync(path, 'utf8').split('\n').filter(Boolean)) {
  const record = JSON.parse(line);
  count('receipts');
  try {
    check(record);
  } catch (error) {
    console.error(`${record.txid}: ${error.message}`);
    process.exitCode = 1;
  }
}
if (counts.size === 0) throw new Error(`${path} has no receipts`);
for (const [what, total] of counts) console.log(`${String(total).padStart(5)} ${what}`);
