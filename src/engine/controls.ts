import type { Controls, Snapshot } from '../api/controls.js';
import { OPERATIONS, SimulationError } from '../api/errors.js';
import { outcomeOf } from './faults.js';
import { applyOverride } from './overrides.js';
import type { Moment, Session } from './session.js';
import { addSession, findSession, useSession } from './session-store.js';

const CHANGE = 'Failed to change the session';

function momentOf(session: Session, snapshot: Snapshot): Moment {
  if (session.owns(snapshot)) return snapshot;
  throw new TypeError('expected a snapshot of this session, or of one that it branched with');
}

export const CONTROLS: Controls = {
  run: (id, step) =>
    useSession(OPERATIONS.submit, id, (session) => {
      const fault = 'TenureExtend' in step && session.unsupportedStep([step]);
      if (fault) throw new SimulationError(OPERATIONS.submit, 400, fault);
      return session.run(step);
    }),
  call: (id, call) => useSession(OPERATIONS.submit, id, (session) => session.call(call)),
  override: (id, override) =>
    useSession(CHANGE, id, async ({ chain }) => {
      const outcome = await chain.settle(() =>
        outcomeOf(chain, override.kind, () => applyOverride(chain, override)),
      );
      if ('Err' in outcome) throw new SimulationError(CHANGE, 400, outcome.Err);
    }),
  tracer: (id, index) => findSession(OPERATIONS.result, id).tracer(index),
  snapshot: (id) => useSession(CHANGE, id, (session) => session.snapshot()),
  revert: (id, snapshot) =>
    useSession(CHANGE, id, (session) => session.revert(momentOf(session, snapshot))),
  branch: (id, snapshot) =>
    useSession(OPERATIONS.create, id, (session) =>
      addSession(session.branch(snapshot ? momentOf(session, snapshot) : session.snapshot())),
    ),
  calendar: (id) => useSession(OPERATIONS.tip, id, ({ chain }) => chain.base.pox),
};
