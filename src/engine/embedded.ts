import type * as v from 'valibot';
import type { Backend } from '../api/backend.js';
import { OPERATIONS, SimulationError } from '../api/errors.js';
import type { SimulationStepResult } from '../api/replies.js';
import {
  CREATE_REQUEST,
  INSTANT_REQUEST,
  READS_REQUEST,
  SUBMIT_REQUEST,
} from '../api/request-schemas.js';
import { faultIn } from '../api/schema.js';
import { CONTROLS } from './controls.js';
import { openChain } from './open-chain.js';
import { type EmbeddedOptions, settingsFrom } from './options.js';
import { Session } from './session.js';
import { addSession, closeSession, useSession } from './session-store.js';
import { readAll, readBatch } from './steps/reads.js';
import { runTransaction } from './steps/transaction.js';

function refuseIf(operation: string, fault: string | undefined): void {
  if (fault) throw new SimulationError(operation, 400, fault);
}

function check(operation: string, schema: v.GenericSchema, request: unknown): void {
  refuseIf(operation, faultIn(schema, request));
}

/**
 * A backend that runs in this process: on an empty chain with no network, or on a fork of a node.
 *
 * @example
 * const backend = embedded({ accounts: { [alice]: 1_000_000n } });
 * const { steps } = await SimulationBuilder.new({ backend })
 *   .addSTXTransfer({ sender: alice, recipient: bob, amount: 500n })
 *   .simulate();
 */
export function embedded(options: EmbeddedOptions = {}): Backend {
  const settings = settingsFrom(options);
  return {
    inProcess: true,
    controls: CONTROLS,
    async createSession(request) {
      check(OPERATIONS.create, CREATE_REQUEST, request);
      const chain = await openChain(OPERATIONS.create, settings, request);
      return addSession(new Session(chain, request.skip_tracing ?? false));
    },
    async submitSteps(id, request) {
      check(OPERATIONS.submit, SUBMIT_REQUEST, request);
      return useSession(OPERATIONS.submit, id, async (session) => {
        refuseIf(OPERATIONS.submit, session.unsupportedStep(request.steps));
        const steps: SimulationStepResult[] = [];
        for (const step of request.steps) steps.push((await session.run(step)).result);
        return { steps };
      });
    },
    async getResult(id) {
      return useSession(OPERATIONS.result, id, (session) => session.result());
    },
    async getSessionTip(id) {
      return useSession(OPERATIONS.tip, id, (session) => session.tip());
    },
    async readSession(id, request) {
      check(OPERATIONS.reads, READS_REQUEST, request);
      return useSession(OPERATIONS.reads, id, (session) => readBatch(session.chain, request));
    },
    async closeSession(id) {
      closeSession(OPERATIONS.close, id);
    },
    async simulateInstantly(request) {
      check(OPERATIONS.instant, INSTANT_REQUEST, request);
      const chain = await openChain(OPERATIONS.instant, settings, request);
      const {
        Result: { Transaction: outcome },
      } = await chain.settle(() => runTransaction(chain, request.transaction, 'transaction'));
      if ('Err' in outcome) throw new SimulationError(OPERATIONS.instant, 400, outcome.Err);
      const reads = await readAll(chain, request.reads ?? [], 'reads');
      return { reads, receipt: outcome.Ok };
    },
  };
}
