import { existsSync } from 'node:fs';
import { readTextFile } from '../text-file.js';
import { pathFrom } from '../user-files.js';
import type { Manifest } from './manifest.js';

/** Where the chain will not be the one that Clarinet would have made. */
export async function warningsFor(manifest: Manifest, isFork: boolean): Promise<string[]> {
  const warnings: string[] = [];
  if (manifest.wantsRemoteData && !isFork)
    warnings.push(
      `${manifest.path} turns on remote data, but this is an empty chain: ask for a fork to use a node's state`,
    );
  if (manifest.bootOverrides.size > 0 && isFork)
    warnings.push(`${manifest.path} overrides boot contracts, but a fork keeps the node's own`);
  const plan = pathFrom(manifest.path, 'deployments/default.simnet-plan.yaml');
  const transaction = /^[^#\n]*\b(emulated-contract-call|stx-transfer)\b(:|\s*$)/m;
  if (existsSync(plan) && transaction.test(await readTextFile(plan)))
    warnings.push(`${plan} has calls or transfers, which are not run: make them as steps`);
  return warnings;
}
