import type * as v from 'valibot';
import type { Backend } from '../api/backend.js';
import { OPERATIONS, SimulationError } from '../api/errors.js';
import type { SimulationStepResult } from '../api/replies.js';
import {
  CREATE_REQUEST,
  INSTANT_REQUEST,
  PARSE_REQUEST,
  READS_REQUEST,
  SIDECAR_REQUEST,
  SUBMIT_REQUEST,
} from '../api/request-schemas.js';
import { faultIn } from '../api/schema.js';
import { sameHex } from '../api/text.js';
import type { Chain } from './chain.js';
import { deployedAst, parsedAst } from './contract-queries.js';
import { CONTROLS } from './controls.js';
import { openChain } from './open-chain.js';
import { type EmbeddedOptions, settingsFrom } from './options.js';
import { Session } from './session.js';
import { addSession, closeSession, useSession } from './session-store.js';
import { readAtTip, sidecarTip } from './sidecar.js';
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
  const onChain = async <T>(
    operation: string,
    id: string | undefined,
    query: (chain: Chain) => Promise<T>,
  ): Promise<T> =>
    id === undefined
      ? query(await openChain(operation, settings, {}))
      : useSession(operation, id, (session) => query(session.chain));
  return {
    inProcess: true,
    controls: CONTROLS,
    async createSession(request) {
      check(OPERATIONS.create, CREATE_REQUEST, request);
      const chain = await openChain(OPERATIONS.create, settings, request);
      return addSession(new Session(chain, request.skip_tracing ?? false));
    },
    async submitSteps(id, request, { signal } = {}) {
      check(OPERATIONS.submit, SUBMIT_REQUEST, request);
      return useSession(OPERATIONS.submit, id, async (session) => {
        refuseIf(OPERATIONS.submit, session.unsupportedStep(request.steps));
        const steps: SimulationStepResult[] = [];
        for (const step of request.steps) {
          signal?.throwIfAborted();
          steps.push((await session.run(step)).result);
        }
        return { steps };
      });
    },
    async getResult(id) {
      return useSession(OPERATIONS.result, id, (session) => session.result());
    },
    async getSessionTip(id) {
      return useSession(OPERATIONS.tip, id, (session) => session.tip());
    },
    async readSession(id, request, { signal, timeoutMs } = {}) {
      signal?.throwIfAborted();
      check(OPERATIONS.reads, READS_REQUEST, request);
      return useSession(OPERATIONS.reads, id, (session) =>
        readBatch(session.chain, request, timeoutMs),
      );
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
    async readChain(request) {
      check(OPERATIONS.batch, SIDECAR_REQUEST, request);
      const chain = await openChain(OPERATIONS.batch, settings, { block_hash: request.tip });
      const { tip = chain.blocks.tip.id } = request;
      if (!sameHex(tip, chain.blocks.tip.id))
        refuseIf(
          OPERATIONS.batch,
          "tip: expected an index block hash, and this is a block's own hash",
        );
      return readAtTip(chain, request);
    },
    getChainTip: (id) => onChain(OPERATIONS.chainTip, id, sidecarTip),
    getContractAST: (contractId, id) =>
      onChain(OPERATIONS.ast, id, (chain) => deployedAst(chain, contractId)),
    async parseContract(request, id) {
      check(OPERATIONS.parse, PARSE_REQUEST, request);
      return onChain(OPERATIONS.parse, id, (chain) => parsedAst(chain, request));
    },
  };
}
