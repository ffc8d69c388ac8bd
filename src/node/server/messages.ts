import type { CreateSimulationRequest } from '../../api/requests.js';
import type { ServerLimits } from './limits.js';
import type { EngineOptions } from './options.js';

// What the main thread and a worker say to each other. Bodies cross as text, so that the main
// thread never spends time on one.

export type Task =
  | { kind: 'create' | 'reads' | 'instant' | 'batch' | 'parse'; body: string }
  | { kind: 'submit'; body: string; stepsSoFar: number; bytesSoFar: number }
  | { kind: 'result' | 'sessionTip' | 'chainTip' }
  | { kind: 'ast'; contractId: string };

export interface Opening {
  request: CreateSimulationRequest;
  /** The index block hash that the session started from. */
  block: string;
  /** Of its tip then. */
  digest: string;
}

export interface Submission {
  body: string;
  steps: number;
  /** Of the reply, which running it again must repeat. */
  digest: string;
}

/** All that it takes to build a session again, on any thread. */
export interface History {
  opening: Opening;
  submissions: Submission[];
}

export interface Order {
  id: number;
  task: Task;
  /** Names the thread's copy of the session, if the task is about one. */
  copy?: number;
  /** The copy does not exist yet, and is to be built from this. */
  history?: History;
}

export type ToWorker = Order | { cancel: number } | { drop: number };

export interface Answer {
  /** JSON. */
  body: string;
  opening?: Opening;
  submission?: Omit<Submission, 'body'>;
}

export interface Failure {
  status: number;
  message: string;
  /** The session could not be had on this thread, so the task itself has not been tried. */
  stage?: 'lookup' | 'rebuild';
}

export type Report = { id: number; hasCopy: boolean } & ({ answer: Answer } | { failure: Failure });

export type FromWorker = 'ready' | Report;

export interface WorkerSetup {
  engine: EngineOptions;
  limits: ServerLimits;
  /** Shared memory, with the two slots below. */
  activity: Int32Array;
}

/** The id of the order that holds the thread now, or 0. */
export const ORDER_SLOT = 0;
/** The step that it is at, from 1; 0 for other work; below 0 while a session is built again. */
export const STEP_SLOT = 1;
