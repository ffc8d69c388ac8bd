import { vi } from 'vitest';
import { runProgram } from '../../src/cli/program.js';

/** Runs the `stacksim` command in this process, and gives its exit code and what it printed. */
export async function stacksim(...args) {
  const printed = { stdout: '', stderr: '' };
  const spies = ['stdout', 'stderr'].map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => {
      printed[name] += text;
      return true;
    }),
  );
  try {
    await runProgram(args);
    return { code: process.exitCode ?? 0, ...printed };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}
