import { bytesToHex, randomBytes } from '@noble/hashes/utils.js';
import { LRUCache } from 'lru-cache';
import { SimulationError } from '../api/errors.js';
import { EMBEDDED_ID_PREFIX } from '../api/routing.js';
import { quote } from '../api/text.js';
import type { Session } from './session.js';

const MAX_MEBIBYTES = 128;
const MAX_BYTES = MAX_MEBIBYTES * 1024 * 1024;

/** One store for the process, so that the bound holds however many backends there are. */
const sessions = new LRUCache<string, Session>({ maxSize: MAX_BYTES });

/** Tells a session that has gone from one that was never here, without keeping its id. */
let ownPrefix: string | undefined;

/** Rounded up by at most an eighth, so that a session is seldom measured again. */
function sizeOf({ estimatedBytes }: Session): number {
  const unit = 2 ** (Math.floor(Math.log2(estimatedBytes)) - 3);
  // One session alone may outgrow the bound.
  return Math.min(Math.ceil(estimatedBytes / unit) * unit, MAX_BYTES);
}

function store(id: string, session: Session): void {
  // The cache measures an entry only when it is added.
  sessions.delete(id);
  sessions.set(id, session, { size: sizeOf(session) });
}

export function addSession(session: Session): string {
  ownPrefix ??= EMBEDDED_ID_PREFIX + bytesToHex(randomBytes(4));
  const id = ownPrefix + bytesToHex(randomBytes(16));
  store(id, session);
  return id;
}

function expectOwn(operation: string, id: string): void {
  if (ownPrefix && id.startsWith(ownPrefix)) return;
  throw new SimulationError(
    operation,
    404,
    `the embedded engine in this process made no session ${quote(id)}`,
  );
}

export function findSession(operation: string, id: string): Session {
  const session = sessions.get(id);
  if (session) return session;
  expectOwn(operation, id);
  throw new SimulationError(
    operation,
    410,
    `simulation_outdated: session ${quote(id)} was closed, or was evicted as the least recently used when ` +
      `sessions outgrew ${MAX_MEBIBYTES} MiB. Close the ones that you have finished with`,
  );
}

export async function useSession<T>(
  operation: string,
  id: string,
  action: (session: Session) => T | Promise<T>,
): Promise<T> {
  const session = findSession(operation, id);
  const before = sizeOf(session);
  try {
    return await session.inTurn(() => action(session));
  } finally {
    if (sizeOf(session) !== before && sessions.has(id)) store(id, session);
  }
}

export function closeSession(operation: string, id: string): void {
  expectOwn(operation, id);
  sessions.delete(id);
}
