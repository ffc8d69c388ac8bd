import type { Backend } from '../../api/backend.js';
import { SimulationError } from '../../api/errors.js';
import {
  INSTANT_REQUEST,
  PARSE_REQUEST,
  READS_REQUEST,
  SIDECAR_REQUEST,
} from '../../api/request-schemas.js';
import { embedded } from '../../engine/index.js';
import { type Activity, Cancelled } from './activity.js';
import { checkReadCount, requestFrom } from './bodies.js';
import type { Answer, Failure, Order, Report, Task, WorkerSetup } from './messages.js';
import { Refusal } from './refusal.js';
import { type Copy, SessionCopies } from './session-copies.js';

/** Carries out orders on one thread's engine. */
export class Executor {
  readonly backend: Backend;
  readonly copies: SessionCopies;

  constructor(private readonly setup: WorkerSetup) {
    // The main thread keeps the time, so that no result depends on how busy the machine was.
    this.backend = embedded({ ...setup.engine, stepTimeoutMs: Number.POSITIVE_INFINITY });
    this.copies = new SessionCopies(this.backend, setup.limits);
  }

  async carryOut({ id, task, copy, history }: Order, activity: Activity): Promise<Report> {
    const { copies } = this;
    let stage: Failure['stage'] = history && 'rebuild';
    let outcome: { answer: Answer } | { failure: Failure };
    try {
      await activity.begin(0);
      if (history && copy !== undefined) await copies.rebuild(copy, history, activity);
      stage = undefined;
      await activity.begin(0);
      outcome = { answer: await this.perform(task, copy, activity) };
    } catch (error) {
      const wasEvicted = error instanceof SimulationError && error.status === 410;
      outcome = { failure: wasEvicted ? EVICTED : { ...this.failureOf(error), stage } };
      if (copy !== undefined && (wasEvicted || stage || task.kind === 'create')) copies.drop(copy);
    }
    if (copy !== undefined && activity.isCancelled) copies.drop(copy);
    return { id, hasCopy: copies.get(copy) !== undefined, ...outcome };
  }

  private async perform(task: Task, key: number | undefined, activity: Activity): Promise<Answer> {
    const { copies, setup } = this;
    if (key !== undefined) {
      if (task.kind === 'create') return copies.create(key, task.body);
      if (!copies.get(key)) throw new SimulationError('', 410, '');
      if (task.kind === 'submit') return copies.submit(key, task, activity);
    }
    const body = JSON.stringify(await this.query(task, copies.get(key)));
    const most = setup.limits.maxSessionBytes;
    // A session's record was measured as it grew.
    if (task.kind === 'result' || body.length <= most) return { body };
    throw new Refusal(413, `a reply may take at most ${most} bytes`);
  }

  private async query(task: Task, copy: Copy | undefined): Promise<unknown> {
    const { backend } = this;
    const { limits } = this.setup;
    if (task.kind === 'instant') {
      const request = requestFrom(task.body, INSTANT_REQUEST);
      checkReadCount([request.reads], limits);
      return backend.simulateInstantly(request);
    }
    if (task.kind === 'batch') {
      const request = requestFrom(task.body, SIDECAR_REQUEST);
      checkReadCount(Object.values(request), limits);
      return backend.readChain(request);
    }
    if (task.kind === 'chainTip') return backend.getChainTip(copy?.id);
    if (task.kind === 'ast') return backend.getContractAST(task.contractId, copy?.id);
    if (task.kind === 'parse')
      return backend.parseContract(requestFrom(task.body, PARSE_REQUEST), copy?.id);
    const { id, skipTracing } = copy as Copy;
    if (task.kind === 'reads') {
      const request = requestFrom(task.body, READS_REQUEST);
      checkReadCount(Object.values(request), limits);
      return backend.readSession(id, request);
    }
    if (task.kind === 'sessionTip') return backend.getSessionTip(id);
    const { metadata, steps } = await backend.getResult(id);
    return { metadata: { ...metadata, skip_tracing: skipTracing }, steps };
  }

  private failureOf(error: unknown): Failure {
    if (error instanceof Cancelled) return { status: 503, message: 'cancelled' };
    if (!(error instanceof Refusal || error instanceof SimulationError)) {
      console.error('stacksim serve: a request failed:', error);
      return { status: 500, message: 'the engine failed. The server has logged why' };
    }
    const message = error instanceof SimulationError ? error.body : error.message;
    // A node's URL may hold a key, and is no business of the client's.
    const node = this.setup.engine.fork?.replace(/\/+$/, '');
    const isUrl = node?.includes('://');
    return {
      status: error.status,
      message: node && isUrl ? message.replaceAll(node, 'the forked node at ') : message,
    };
  }
}

const EVICTED: Failure = {
  status: 429,
  message: 'the server is short of memory for sessions. Try again',
  stage: 'lookup',
};
