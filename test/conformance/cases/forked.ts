import { isDeepStrictEqual } from 'node:util';
import { hexToBytes } from '@noble/hashes/utils.js';
import { embedded } from '../../../src/engine/index.js';
import { readTransaction } from '../../../src/engine/transactions/read.js';
import { EPOCH_NAMES } from '../../../src/vm/epochs.js';
import { FakeNode, metadataOf } from '../../support/node.js';
import { outcomeOfReference } from '../reference.js';
import { generatedScenario, PROGRAMS_PER_SCENARIO } from './generated.js';

/** Sends a scenario's transactions again, with new nonces, and deploys under new names. */
function repeat(scenario, steps) {
  for (const { tx } of steps.filter(
    (step, index) => step.tx && !scenario.outcomes[index].rejected,
  )) {
    const { origin, sponsor, payload } = readTransaction(hexToBytes(tx));
    const { id } = origin.account;
    if (payload.kind === 'deploy')
      scenario.deploy(id, `${payload.contract.name}-again`, payload.source, payload.version);
    else if (!sponsor) {
      const nonce = scenario.nonceOf(id).toString(16).padStart(16, '0');
      scenario.transaction(tx.slice(0, 54) + nonce + tx.slice(70));
    }
  }
}

/** Forks a chain of generated programs, as the reference stores them, and goes on beside the reference. */
export async function checkForks(reference, { count, seed }, tally) {
  for (let index = seed; index < seed + count / PROGRAMS_PER_SCENARIO; index++) {
    const scenario = generatedScenario(index, EPOCH_NAMES[index % EPOCH_NAMES.length]);
    scenario.advance(1, 2);
    const node = new FakeNode(scenario, await metadataOf(scenario, reference));
    const before = [...scenario.request.steps];
    repeat(scenario, before);
    const replies = await reference.run(scenario);
    const backend = embedded({ fork: 'http://127.0.0.1', fetch: node.fetch, cache: false });
    const id = await backend.createSession({});
    tally.count('programs', PROGRAMS_PER_SCENARIO);
    for (let step = before.length; step < replies.length; step++) {
      const steps = [{ TenureExtend: [] }, { Transaction: scenario.request.steps[step].tx }];
      const { Ok: receipt, Err } = (await backend.submitSteps(id, { steps })).steps[1].Transaction;
      const theirs = outcomeOfReference(replies[step]);
      const ours = receipt && [
        receipt.result,
        receipt.execution_cost,
        receipt.events.map((event) => JSON.parse(event)),
      ];
      tally.count('transactions on a fork');
      if (isDeepStrictEqual(ours, theirs.result && [theirs.result, theirs.cost, theirs.events]))
        continue;
      tally.differ(
        `seed ${index}, step ${step}: ${Err ?? JSON.stringify(ours)}\n${JSON.stringify(theirs)}`,
      );
      break;
    }
    await backend.closeSession(id);
  }
}
