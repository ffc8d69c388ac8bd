import { EPOCHS } from '../../../src/vm/epochs.js';
import { generateProgram, NEIGHBOURS, worldOf } from '../generate/programs.js';
import { Random } from '../generate/random.js';
import { ACCOUNTS, Scenario } from '../scenario.js';

export const PROGRAMS_PER_SCENARIO = 10;

export function pickVersion(random, epoch) {
  const newest = EPOCHS[epoch].newestClarity;
  return random.chance(0.45) ? newest : random.between(1, newest);
}

/** Generated programs on one chain, with blocks between them. */
export function generatedScenario(seed, epoch) {
  const random = new Random(Math.imul(seed, 0x2545f491));
  const scenario = new Scenario(epoch, random.pick(['mainnet', 'testnet']));
  const accounts = ACCOUNTS[scenario.network];
  for (const [name, source] of Object.entries(NEIGHBOURS))
    scenario.deploy(accounts[0], name, source, pickVersion(random, epoch));
  const { chain } = scenario;
  const rules = chain.epoch;
  for (let index = 0; index < PROGRAMS_PER_SCENARIO; index++) {
    const blockIds = Array.from(
      { length: chain.blocks.tip.height + 1 },
      (_, height) => chain.blocks.at(height).id,
    );
    const version = pickVersion(random, epoch);
    const { source, calls } = generateProgram(
      random,
      worldOf(accounts, { blockIds, hasAtBlock: rules.hasAtBlock }),
      version,
    );
    const outcome = scenario.deploy(accounts[0], `program-${index}`, source, version);
    if (random.chance(0.4)) scenario.advance(random.below(3), random.between(1, 2));
    if (!outcome.abi) continue;
    for (const { sender, name, args } of calls) {
      const envelope = random.chance(0.15)
        ? { sponsor: accounts[2], mode: random.pick(['allow', 'deny']) }
        : {};
      scenario.call(sender, `${accounts[0]}.program-${index}`, name, args, envelope);
      scenario.notes[scenario.notes.length - 1] += `\n;; Clarity ${version}\n${source}`;
    }
  }
  return scenario;
}
