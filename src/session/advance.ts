import { BOOT_ADDRESSES } from '../api/constants.js';
import type { PoxCalendar } from '../api/controls.js';
import { type SimulationApiOptions, sessionBackend } from '../api/routing.js';
import { type DecodedStep, decodeRan } from '../builder/decode.js';
import { checkedStep } from '../builder/step-inputs.js';
import { checkInteger } from '../clarity/names.js';
import { Connection } from './connection.js';

const MAX_HEIGHT = 2n ** 32n - 1n;

async function calendarOf({
  id,
  backend,
  http,
}: Connection): Promise<Omit<PoxCalendar, 'prepareLength'>> {
  if (backend.controls) return backend.controls.calendar(id);
  // A server does not say which network it is on, and only one of these contracts will exist.
  const vars = Object.values(BOOT_ADDRESSES).flatMap((address) =>
    ['first-burnchain-block-height', 'pox-reward-cycle-length'].map((name): [string, string] => [
      `${address}.pox-4`,
      name,
    ]),
  );
  const results = (await backend.readSession(id, { vars }, http)).vars ?? [];
  const [firstBurnHeight, cycleLength] = results.flatMap((result) =>
    'Ok' in result ? Number.parseInt(result.Ok.slice(-32), 16) : [],
  );
  if (cycleLength === undefined)
    throw new Error('cycle: the server has no pox-4 to give the length of a reward cycle');
  return { firstBurnHeight, cycleLength };
}

export async function toBurnHeight(
  connection: Connection,
  target: number,
  label?: string,
): Promise<DecodedStep> {
  const height = Number(checkInteger(target, 'burn height', 0n, MAX_HEIGHT));
  const { id, backend, http } = connection;
  const now = (await backend.getSessionTip(id, http)).burn_height;
  if (height < now)
    throw new RangeError(`cannot advance to Bitcoin block ${height}: the session is at ${now}`);
  const step = { AdvanceBlocks: { bitcoin_blocks: height - now, stacks_blocks_per_bitcoin: 1 } };
  const ran =
    height === now
      ? { step, result: { AdvanceBlocks: { Ok: [] } } }
      : await connection.send(checkedStep(step));
  return decodeRan(ran, label);
}

export async function toRewardCycle(
  connection: Connection,
  target: number,
  label?: string,
): Promise<DecodedStep> {
  const cycle = Number(checkInteger(target, 'cycle', 0n, MAX_HEIGHT));
  const { firstBurnHeight, cycleLength } = await calendarOf(connection);
  return toBurnHeight(connection, firstBurnHeight + cycle * cycleLength, label);
}

async function connect(id: string, options: SimulationApiOptions): Promise<Connection> {
  return new Connection(id, await sessionBackend(id, options), options);
}

/**
 * Adds Bitcoin blocks to a session, each with one Stacks block, until `burn-block-height` is `height`.
 *
 * @example
 * await advanceToBurnHeight(id, Number(lock.unlock_height));
 */
export async function advanceToBurnHeight(
  sessionId: string,
  height: number,
  options: SimulationApiOptions = {},
): Promise<DecodedStep> {
  return toBurnHeight(await connect(sessionId, options), height);
}

/**
 * Advances a session to the Bitcoin block at which PoX starts to count a reward cycle. Locks that
 * end with the cycle before are over there.
 *
 * @example
 * await advanceToRewardCycle(id, 140);
 */
export async function advanceToRewardCycle(
  sessionId: string,
  cycle: number,
  options: SimulationApiOptions = {},
): Promise<DecodedStep> {
  return toRewardCycle(await connect(sessionId, options), cycle);
}
