import type * as v from 'valibot';
import type { Backend } from '../api/backend.js';
import { OPERATIONS, SimulationError } from '../api/errors.js';
import {
  CREATE_REQUEST,
  INSTANT_REQUEST,
  READS_REQUEST,
  SUBMIT_REQUEST,
} from '../api/request-schemas.js';
import type { CreateSimulationRequest } from '../api/requests.js';
import { faultIn } from '../api/schema.js';
import { Chain } from './chain.js';
import { FORK_HINT } from './faults.js';
import { type EmbeddedOptions, type Settings, settingsFrom } from './options.js';
import { Session } from './session.js';
import { addSession, closeSession, useSession } from './session-store.js';
import { readBatch, readOne } from './steps/reads.js';
import { runTransaction } from './steps/transaction.js';

function refuseIf(operation: string, fault: string | undefined): void {
  if (fault) throw new SimulationError(operation, 400, fault);
}

function check(operation: string, schema: v.GenericSchema, request: unknown): void {
  refuseIf(operation, faultIn(schema, request));
}

function openChain(operation: string, settings: Settings, request: CreateSimulationRequest): Chain {
  const chain = new Chain(settings);
  const { block_height: height = 0, block_hash: hash } = request;
  const isGenesis =
    Number(height) === 0 &&
    (hash === undefined || hash.toLowerCase().endsWith(chain.blocks.tip.hash));
  refuseIf(operation, isGenesis ? undefined : `an empty chain has no such block. ${FORK_HINT}`);
  return chain;
}

/**
 * A backend that runs in this process, with no network. Every session starts from the same
 * empty chain.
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
    async createSession(request) {
      check(OPERATIONS.create, CREATE_REQUEST, request);
      return addSession(
        new Session(openChain(OPERATIONS.create, settings, request), request.skip_tracing ?? false),
      );
    },
    async submitSteps(id, request) {
      check(OPERATIONS.submit, SUBMIT_REQUEST, request);
      return useSession(OPERATIONS.submit, id, (session) => {
        refuseIf(OPERATIONS.submit, session.unsupportedStep(request.steps));
        return { steps: request.steps.map((step) => session.run(step)) };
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
      const chain = openChain(OPERATIONS.instant, settings, request);
      const outcome = runTransaction(chain, request.transaction, 'transaction').Result.Transaction;
      if ('Err' in outcome) throw new SimulationError(OPERATIONS.instant, 400, outcome.Err);
      const reads = (request.reads ?? []).map((read, index) =>
        readOne(chain, read, `reads[${index}]`),
      );
      return { reads, receipt: outcome.Ok };
    },
  };
}
