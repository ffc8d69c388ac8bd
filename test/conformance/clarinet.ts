import { isDeepStrictEqual } from 'node:util';
import { getSDK } from '@stacks/clarinet-sdk';
import { Cl, deserializeCV, serializeCV } from '@stacks/transactions';
import { ACCOUNTS, OPENING_BALANCE, Scenario } from './scenario.js';

/** Clarinet's build of 4.0 is a pre-release, so it is no judge of that epoch. */
export const CLARINET_EPOCHS = ['3.0', '3.1', '3.2', '3.3', '3.4'];

let started: ReturnType<typeof getSDK> | undefined;

export function startClarinet() {
  started ??= getSDK({ trackCosts: true });
  return started;
}

/** Clarinet prints what contracts print. */
function quietly(action) {
  const { log, error } = console;
  let lastError = '';
  Object.assign(console, { log() {}, error: (text) => (lastError = text) });
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof WebAssembly.RuntimeError) {
      throw new Error(`Clarinet crashed, and cannot be restarted: ${lastError.slice(0, 300)}`);
    }
    return { thrown: String(thrown) };
  } finally {
    Object.assign(console, { log, error });
  }
}

const canonical = (hex) => serializeCV(deserializeCV(hex));

function comparableEvent(type, { raw_value, value, ...payload }) {
  return {
    type: type === 'contract_event' ? 'print_event' : type,
    ...payload,
    value: raw_value && canonical(raw_value),
  };
}

/** Runs each step on our engine and on Clarinet, and says what differs, if anything. */
export class SideBySide {
  scenario;

  constructor(
    readonly simnet,
    epoch,
  ) {
    this.scenario = new Scenario(epoch);
    simnet.setEpoch(epoch);
    for (const account of ACCOUNTS.testnet) simnet.mintSTX(account, OPENING_BALANCE);
  }

  static async open(epoch) {
    const simnet = await startClarinet();
    await simnet.initEmptySession(null);
    return new SideBySide(simnet, epoch);
  }

  private report(ours, theirs) {
    if (isDeepStrictEqual(ours, theirs)) return undefined;
    const { notes, messages } = this.scenario;
    return `${notes.at(-1).slice(0, 3000)}\n  ours:   ${JSON.stringify(ours)} ${messages.at(-1)}\n  theirs: ${JSON.stringify(theirs)}`;
  }

  private eventsOf(outcome, reply) {
    return [
      outcome.events?.map((event) => comparableEvent(event.type, event[event.type])),
      reply.events?.map(({ event, data }) => comparableEvent(event, data)),
    ];
  }

  /** Compares the verdict and the events. Clarinet does not count the cost of analysis. */
  deploy(sender, name, source, version) {
    const outcome = this.scenario.deploy(sender, name, source, version);
    const reply = quietly(() =>
      this.simnet.deployContract(name, source, { clarityVersion: version }, sender),
    );
    // Clarinet loads every contract as if it had no constants.
    if (outcome.abi) this.scenario.contract(`${sender}.${name}`).dataSize = 0;
    const [ourEvents, theirEvents] = this.eventsOf(outcome, reply);
    const difference = this.report(
      outcome.abi ? ourEvents : 'failed',
      reply.thrown ? 'failed' : theirEvents,
    );
    return { outcome, difference: difference && `${difference} ${reply.thrown ?? ''}` };
  }

  /** Compares the ABIs of everything deployed so far. */
  abiDifferences() {
    const theirs = this.simnet.getContractsInterfaces();
    const { outcomes, notes } = this.scenario;
    return outcomes.flatMap((outcome, index) => {
      if (!outcome.abi) return [];
      const abi = theirs.get(`${ACCOUNTS.testnet[0]}.${/^;; ([^,]+)/.exec(notes[index])[1]}`);
      return isDeepStrictEqual(outcome.abi, abi)
        ? []
        : [
            `${notes[index]}\n  ours:   ${JSON.stringify(outcome.abi)}\n  theirs: ${JSON.stringify(abi)}`,
          ];
    });
  }

  /** Compares the result, the events and the costs. Clarinet has none of these for a call that fails. */
  call(sender, contract, name, args, { access = 'public', mayDispatch = false } = {}) {
    const outcome = this.scenario.call(sender, contract, name, args);
    // An argument that a node cannot even decode crashes Clarinet.
    if (this.scenario.messages.at(-1).includes('Malformed')) return { outcome };
    const method = access === 'public' ? 'callPublicFn' : 'callReadOnlyFn';
    const reply = quietly(() => this.simnet[method](contract, name, args, sender));
    const [ourEvents, theirEvents] = this.eventsOf(outcome, reply);
    const { runtime, read_count, read_length, write_count, write_length } = outcome.cost ?? {};
    const cost = {
      runtime,
      readCount: read_count,
      readLength: read_length,
      writeCount: write_count,
      writeLength: write_length,
    };
    // Clarinet evaluates the target of a call through a trait or a constant twice, and charges for both.
    if (mayDispatch && reply.costs?.total.runtime > runtime)
      cost.runtime = reply.costs.total.runtime;
    const difference = this.report(
      outcome.result && !outcome.error ? [canonical(outcome.result), ourEvents, cost] : 'failed',
      reply.thrown ? 'failed' : [Cl.serialize(reply.result), theirEvents, reply.costs.total],
    );
    return { outcome, difference: difference && `${difference} ${reply.thrown ?? ''}` };
  }
}
