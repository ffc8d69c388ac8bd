import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { ALICE } from '../../test/support/fixtures.js';
import { createSimulationSession, getStxBalance } from '../index.js';

const PROGRAM = `import { Command } from 'commander';
  import { addServeCommand } from './src/cli/serve.ts';
  const program = new Command();
  addServeCommand(program);
  await program.parseAsync(process.argv.slice(1), { from: 'user' });`;

test('it serves with its flags, and stops cleanly on SIGTERM', async () => {
  const token = 'a-token-of-some-length';
  const flags = ['--port', '0', '--workers', '1', '--max-sessions', '1', '--fund', `${ALICE}=7`];
  const child = spawn(
    process.execPath,
    ['--import', 'tsx', '--input-type=module', '-e', PROGRAM, 'serve', ...flags],
    {
      env: { ...process.env, STACKSIM_TOKEN: token },
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  onTestFinished(() => child.kill('SIGKILL'));
  const exit = once(child, 'exit');
  const [line] = await Promise.race([once(child.stdout, 'data'), exit]);
  const [stxerApi] = /http:\S+/.exec(line);

  const where = { stxerApi, headers: { Authorization: `Bearer ${token}` }, retries: 0 };
  await expect(createSimulationSession({}, { stxerApi })).rejects.toMatchObject({ status: 401 });
  expect(await getStxBalance(await createSimulationSession({}, where), ALICE)).toBe(7n);
  await expect(createSimulationSession({}, where)).rejects.toMatchObject({ status: 429 });
  child.kill('SIGTERM');
  expect(await exit).toEqual([0, null]);
});
