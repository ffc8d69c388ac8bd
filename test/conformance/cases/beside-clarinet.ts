import { CLARINET_EPOCHS, SideBySide } from '../clarinet.js';
import { generateProgram, NEIGHBOURS, worldOf } from '../generate/programs.js';
import { Random } from '../generate/random.js';
import { ACCOUNTS, Scenario } from '../scenario.js';
import { pickVersion } from './generated.js';

const PROGRAMS_PER_SESSION = 50;

/** Runs programs until one differs, since after that the two states do too. */
function firstDifference(pair, random, tally) {
  const [deployer] = ACCOUNTS.testnet;
  const { epoch } = pair.scenario;
  for (const [name, source] of Object.entries(NEIGHBOURS)) {
    const { difference } = pair.deploy(deployer, name, source, pickVersion(random, epoch));
    if (difference) return difference;
  }
  for (let index = 0; index < PROGRAMS_PER_SESSION; index++) {
    const version = pickVersion(random, epoch);
    // Clarinet's blocks are not ours, so this world has none to read.
    const { source, calls } = generateProgram(
      random,
      worldOf(ACCOUNTS.testnet, { lowSOnly: true }),
      version,
    );
    const mayDispatch = /relay|\(contract-call\?\s+[a-z]/.test(source);
    tally.count('programs');
    if (mayDispatch) tally.count('programs whose run time Clarinet may overcount');
    const deployed = pair.deploy(deployer, `program-${index}`, source, version);
    if (deployed.difference) return deployed.difference;
    for (const { sender, name, args, access } of deployed.outcome.abi ? calls : []) {
      if (access === 'private') continue;
      const { difference } = pair.call(sender, `${deployer}.program-${index}`, name, args, {
        access,
        mayDispatch,
      });
      if (difference) return `${difference}\n;; Clarity ${version}\n${source}`;
    }
  }
  return pair.abiDifferences()[0];
}

async function nodeAgreesWithUs({ epoch, request }, reference) {
  const replay = new Scenario(epoch);
  for (const { tx } of request.steps) replay.transaction(tx);
  return (await reference.compare(replay)).length === 0;
}

/** One Clarinet session. Given a reference, it has the last word on any difference. */
export async function compareWithClarinet(seed, tally, reference?) {
  const pair = await SideBySide.open(CLARINET_EPOCHS[seed % CLARINET_EPOCHS.length]);
  const difference = firstDifference(pair, new Random(Math.imul(seed, 0x2c1b3c6d)), tally);
  tally.countEndings(pair.scenario);
  if (!difference) return;
  const report = `seed ${seed}, epoch ${pair.scenario.epoch}: ${difference}`;
  if (reference && (await nodeAgreesWithUs(pair.scenario, reference))) {
    tally.count('differences in which stacks-core agrees with us');
    console.log(`Clarinet differs from stacks-core: ${report}\n`);
  } else tally.differ(report);
}
