import { type TestAPI, test } from 'vitest';
import type { Session } from '../session/session.js';

/**
 * A `test` whose `session` is a fresh branch of one set-up. The set-up runs once for each file.
 *
 * @example
 * const test = testWithSession(async () => {
 *   const session = await startSession({ sender: deployer });
 *   await session.deploy('counter', source);
 *   return session;
 * });
 * test('counts', async ({ session }) => expect(await session.call(counter, 'increment')).toBeOk(1n));
 */
export function testWithSession(
  setUp: () => Session | Promise<Session>,
): TestAPI<{ session: Session }> {
  let prepared: Promise<Session> | undefined;
  return test.extend<{ session: Session }>({
    // biome-ignore lint/correctness/noEmptyPattern: Vitest reads the pattern to find a fixture's needs
    session: async ({}, use) => {
      prepared ??= Promise.resolve().then(setUp);
      const base = await prepared;
      if (typeof base?.branch !== 'function')
        throw new TypeError('testWithSession: the set-up must return its session');
      const session = await base.branch();
      await use(session);
      await session.close();
    },
  });
}
