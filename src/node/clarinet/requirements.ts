import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { faultIn } from '../../api/schema.js';
import type { ClarityVersion } from '../../vm/epochs.js';
import { fileError } from '../text-file.js';
import { readJsonFile } from '../user-files.js';
import { isBootContract } from './boot.js';
import { type ParsedContract, readContract } from './contract.js';
import type { Manifest } from './manifest.js';

const METADATA = v.looseObject({
  clarity_version: v.pipe(v.string(), v.regex(/^Clarity[1-6]$/, 'expected Clarity1 to Clarity6')),
});

const cachePath = ({ cacheFolder }: Manifest, id: string, extension: string): string =>
  join(cacheFolder, 'requirements', `${id}.${extension}`);

async function readCached(manifest: Manifest, id: string): Promise<ParsedContract> {
  const path = cachePath(manifest, id, 'json');
  const metadata = await readJsonFile(path);
  if (!v.is(METADATA, metadata)) throw fileError(path, faultIn(METADATA, metadata) ?? '');
  const version = Number(metadata.clarity_version.slice(-1)) as ClarityVersion;
  return readContract(id, cachePath(manifest, id, 'clar'), version);
}

/** The manifest's requirements, and whatever else they or the project need, from Clarinet's cache. */
export async function readRequirements(
  manifest: Manifest,
  own: readonly ParsedContract[],
  supplied: ReadonlySet<string>,
): Promise<ParsedContract[]> {
  const loaded = new Map(own.map((each) => [each.contract.id, each]));
  const deployers = new Set(own.map(({ contract }) => contract.id.split('.')[0]));
  const load = async (id: string, neededBy: string): Promise<void> => {
    if (loaded.has(id) || supplied.has(id) || isBootContract(id)) return;
    const path = cachePath(manifest, id, 'clar');
    if (existsSync(path)) return void loaded.set(id, await readCached(manifest, id));
    const remedy = deployers.has(id.split('.')[0])
      ? `which ${manifest.path} does not list`
      : `which is not in Clarinet's cache (${path}). List it as a requirement and run "clarinet check", or use a fork`;
    throw fileError(neededBy, `needs ${id}, ${remedy}`);
  };
  for (const id of manifest.requirements) await load(id, manifest.path);
  // What a contract passes as a trait is known only once its callee has been read.
  for (let count = -1; count !== loaded.size; ) {
    count = loaded.size;
    for (const { contract, references } of loaded.values()) {
      for (const id of references.needs((other) => loaded.get(other)?.references))
        await load(id, contract.path);
    }
  }
  return [...loaded.values()].slice(own.length);
}
