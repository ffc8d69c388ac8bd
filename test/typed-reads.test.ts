import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

test("typed reads take their arguments' and results' types from the ABI", () => {
  const flags =
    '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2022 --types node';
  const { status, stdout } = spawnSync(
    'node_modules/.bin/tsc',
    [...flags.split(' '), 'test/types/typed-reads.ts'],
    { encoding: 'utf8' },
  );
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
