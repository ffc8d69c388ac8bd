import * as v from 'valibot';
import { checkContractId, checkContractName, refuse } from '../../clarity/names.js';
import { type ClarityVersion, EPOCH_NAMES, EPOCHS, type EpochName } from '../../vm/epochs.js';
import { inFile } from '../text-file.js';
import { pathFrom } from '../user-files.js';
import { readToml } from './toml.js';

const CONTRACT = v.looseObject({
  path: v.string(),
  deployer: v.optional(v.string()),
  epoch: v.optional(v.union([v.string(), v.number(), v.bigint()])),
  clarity_version: v.optional(v.bigint('expected a whole number, with no quotes')),
});

const MANIFEST = v.looseObject({
  project: v.looseObject({
    name: v.string(),
    cache_dir: v.optional(v.string()),
    requirements: v.optional(v.array(v.looseObject({ contract_id: v.string() }))),
    override_boot_contracts_source: v.optional(v.record(v.string(), v.string())),
  }),
  contracts: v.optional(v.record(v.string(), CONTRACT)),
  repl: v.optional(
    v.looseObject({ remote_data: v.optional(v.looseObject({ enabled: v.optional(v.boolean()) })) }),
  ),
});

/** Every epoch that a manifest can name, oldest first, with the newest Clarity that it has. */
const NEWEST_CLARITY: ReadonlyMap<string, ClarityVersion> = new Map([
  ...['2.0', '2.05'].map((name) => [name, 1] as const),
  ...['2.1', '2.2', '2.3', '2.4', '2.5'].map((name) => [name, 2] as const),
  ...EPOCH_NAMES.map((name) => [name, EPOCHS[name].newestClarity] as const),
]);
const MANIFEST_EPOCHS = [...NEWEST_CLARITY.keys()];
const DEFAULT_EPOCH = '2.05';

export interface ManifestContract {
  readonly name: string;
  readonly path: string;
  /** The name of an account. */
  readonly deployer: string;
  readonly epoch: string;
  readonly clarityVersion: ClarityVersion;
}

export interface Manifest {
  readonly path: string;
  readonly name: string;
  readonly cacheFolder: string;
  readonly requirements: readonly string[];
  /** By epoch, and then by name. */
  readonly contracts: readonly ManifestContract[];
  /** Paths, by the name of the boot contract that each replaces. */
  readonly bootOverrides: ReadonlyMap<string, string>;
  readonly wantsRemoteData: boolean;
}

function readEpoch(given: string | number | bigint, field: string): string {
  if (given === 'latest') return MANIFEST_EPOCHS[MANIFEST_EPOCHS.length - 1];
  // TOML's `3.0` is the number 3.
  const epoch = MANIFEST_EPOCHS.find((name) => Number(name) === Number(given));
  return epoch ?? refuse(field, `one of ${MANIFEST_EPOCHS.join(', ')} or "latest"`, given);
}

function readContract(
  manifestPath: string,
  name: string,
  entry: v.InferInput<typeof CONTRACT>,
): ManifestContract {
  const field = `contracts.${checkContractName(name, 'contracts')}`;
  const epoch = readEpoch(entry.epoch ?? DEFAULT_EPOCH, `${field}.epoch`);
  const newest = NEWEST_CLARITY.get(epoch) as ClarityVersion;
  const version = Number(entry.clarity_version ?? newest);
  if (version < 1 || version > newest) {
    const why = entry.epoch === undefined ? ', which is the default' : '';
    refuse(`${field}.clarity_version`, `1 to ${newest} in epoch ${epoch}${why}`, version);
  }
  return {
    name,
    path: pathFrom(manifestPath, entry.path),
    deployer: entry.deployer ?? 'deployer',
    epoch,
    clarityVersion: version as ClarityVersion,
  };
}

export async function readManifest(path: string): Promise<Manifest> {
  const { project, contracts = {}, repl } = await readToml(path, MANIFEST);
  try {
    const requirements = (project.requirements ?? []).map(({ contract_id }, index) =>
      checkContractId(contract_id, `project.requirements[${index}].contract_id`).join('.'),
    );
    const overrides = Object.entries(project.override_boot_contracts_source ?? {});
    return {
      path,
      name: project.name,
      cacheFolder: pathFrom(path, project.cache_dir ?? '.cache'),
      requirements,
      contracts: Object.entries(contracts)
        .map(([name, entry]) => readContract(path, name, entry))
        .sort((a, b) => Number(a.epoch) - Number(b.epoch) || (a.name < b.name ? -1 : 1)),
      bootOverrides: new Map(overrides.map(([name, file]) => [name, pathFrom(path, file)])),
      wantsRemoteData: repl?.remote_data?.enabled ?? false,
    };
  } catch (cause) {
    throw inFile(path, cause);
  }
}

/** The oldest epoch of the engine's that is no older than any of these. */
export function epochFor(epochs: readonly string[]): EpochName {
  const newest = Math.max(...epochs.map(Number));
  return EPOCH_NAMES.find((name) => Number(name) >= newest) ?? EPOCH_NAMES[EPOCH_NAMES.length - 1];
}
