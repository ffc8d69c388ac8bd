import type { Backend } from '../api/backend.js';
import type { Controls, RanStep } from '../api/controls.js';
import type { HttpOptions } from '../api/http-options.js';
import { type Draft, sessionNonces } from '../builder/nonces.js';

/** One session on one backend. */
export class Connection {
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    readonly id: string,
    readonly backend: Backend,
    readonly http: HttpOptions,
  ) {}

  /** `feature` starts the error for a backend that lacks them. */
  controls(feature: string): Controls {
    const { controls } = this.backend;
    if (controls) return controls;
    throw new Error(
      `${feature} needs the embedded engine, and this session is on a server. Start it with backend: embedded({ fork })`,
    );
  }

  /** Calls that were made without waiting for each other still run in order, with their own nonces. */
  inTurn<T>(action: () => Promise<T>): Promise<T> {
    const result = this.turn.then(() => {
      this.http.signal?.throwIfAborted();
      return action();
    });
    this.turn = result.catch(() => {});
    return result;
  }

  async send(draft: Draft): Promise<RanStep> {
    const { id, backend, http } = this;
    if (backend.controls) return backend.controls.run(id, draft);
    const step =
      'signers' in draft
        ? { Transaction: draft.withNonces(await sessionNonces(backend, id, draft.signers, http)) }
        : draft;
    const [result] = (await backend.submitSteps(id, { steps: [step] }, http)).steps;
    return { step, result };
  }
}
