import type { ClarityVersion } from '@stacks/transactions';
import type { Backend } from '../../api/backend.js';
import type { DecodedStep } from '../../builder/decode.js';
import { newestClarityOf } from '../../builder/payloads.js';
import { SimulationBuilder } from '../../builder/simulation-builder.js';
import { checkPrincipal } from '../../clarity/names.js';
import { embedded } from '../../engine/embedded.js';
import type { EmbeddedOptions } from '../../engine/options.js';
import { fileError } from '../../node/text-file.js';
import { pathFrom } from '../../node/user-files.js';
import { rewordErrors } from '../hints.js';
import { AccountNames } from './account-names.js';
import { type Check, checkFor } from './expectation.js';
import type { Scenario } from './schema.js';
import { addStep } from './steps.js';

export interface CheckedStep {
  readonly step: DecodedStep;
  /** Each expectation that it did not meet. */
  readonly unmet: readonly string[];
}

interface Stage {
  readonly backend: Backend;
  readonly addresses: ReadonlyMap<string, string>;
  readonly warnings: readonly string[];
}

async function within<T>(file: string, field: string, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (cause) {
    throw fileError(file, `${field}: ${(cause as Error).message}`, cause);
  }
}

async function setStage(scenario: Scenario, file: string, base: EmbeddedOptions): Promise<Stage> {
  const addresses = new Map<string, string>();
  const accounts: Record<string, bigint> = {};
  for (const [name, { address, balance }] of Object.entries(scenario.accounts ?? {})) {
    await within(file, `accounts.${name}`, () => {
      addresses.set(name, checkPrincipal(address, 'address'));
      if (balance === undefined) return;
      if (address in accounts) throw new Error(`${address} already has a balance`);
      accounts[address] = BigInt(balance);
    });
  }
  const options = { ...base, accounts, epoch: base.fork ? undefined : scenario.epoch };
  if (scenario.project === undefined)
    return { backend: embedded(options), addresses, warnings: [] };
  const { loadClarinetProject } = await import('../../node/clarinet/project.js');
  const project = await loadClarinetProject(pathFrom(file, scenario.project), options);
  for (const [name, address] of Object.entries(project.accounts)) {
    if ((addresses.get(name) ?? address) !== address)
      throw fileError(file, `accounts.${name}: the project gives this name to ${address}`);
    addresses.set(name, address);
  }
  return { backend: project.backend, addresses, warnings: project.warnings };
}

async function newestClarity(backend: Backend): Promise<ClarityVersion> {
  const id = await backend.createSession({});
  const { epoch } = await backend.getSessionTip(id);
  await backend.closeSession(id);
  return newestClarityOf(epoch);
}

/** Every step is checked before the first one runs. A step that fails does not stop the rest. */
export async function playScenario(
  scenario: Scenario,
  file: string,
  options: EmbeddedOptions,
  warn: (message: string) => void,
): Promise<CheckedStep[]> {
  const { backend, addresses, warnings } = await setStage(scenario, file, options);
  for (const warning of warnings) warn(warning);
  const names = new AccountNames(addresses);
  const { sender: given } = scenario;
  const sender = given && (await within(file, 'sender', () => names.inId(given)));
  const context = { file, names, sender, clarityVersion: await newestClarity(backend) };
  const builder = SimulationBuilder.new({ backend });
  const checks: Check[] = [];
  for (const [index, step] of scenario.steps.entries()) {
    await within(file, `steps[${index}]`, () => {
      checks.push(checkFor(step, names));
      return addStep(builder, step, context);
    });
  }
  const { steps } = await builder.simulate();
  for (const step of steps) rewordErrors(step);
  return steps.map((step, index) => ({ step, unmet: checks[index](step) }));
}
