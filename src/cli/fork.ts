import type { EmbeddedOptions } from '../engine/options.js';
import type { ForkFlags } from './flags.js';
import { Progress } from './progress.js';

/** Runs `action` with the engine options that the flags ask for, and shows progress meanwhile. */
export async function withFork<T>(
  { fork, block, cache }: ForkFlags,
  action: (options: EmbeddedOptions) => Promise<T>,
): Promise<T> {
  if (fork === undefined) {
    if (block !== undefined) throw new Error('--block needs --fork');
    return action({});
  }
  const progress = new Progress(process.stderr);
  try {
    return await action({
      fork,
      blockHeight: block,
      apiKey: process.env.STACKSIM_API_KEY || undefined,
      cache: cache ? undefined : false,
      onProgress: (counts) => progress.update(counts),
    });
  } finally {
    progress.clear();
  }
}
