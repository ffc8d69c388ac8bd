import { hexToBytes } from '@noble/hashes/utils.js';
import { callPayload, deployPayload } from '../../src/builder/payloads.js';
import { unsignedTransaction } from '../../src/builder/unsigned.js';
import { summaryOf } from '../../src/engine/blocks.js';
import { Chain } from '../../src/engine/chain.js';
import { emptyBase } from '../../src/engine/empty-base.js';
import { settingsFrom } from '../../src/engine/options.js';
import { setStxBalance } from '../../src/engine/overrides.js';
import { advanceBlocks } from '../../src/engine/steps/advance-blocks.js';
import { runTransaction } from '../../src/engine/steps/transaction.js';
import { readTransaction } from '../../src/engine/transactions/read.js';
import { abiOf } from '../../src/vm/analysis/abi.js';
import { NO_COST } from '../../src/vm/costs/meter.js';
import { nonceKey } from '../../src/vm/runtime/keys.js';
import { parsePrincipal } from '../../src/vm/values/principal.js';

export const ACCOUNTS = {
  testnet: [
    'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM',
    'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5',
    'ST2CY5V39NHDPWSXMW9QDT3HC3GD6Q6XX4CFRK9AG',
  ],
  mainnet: [
    'SP1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRCBGD7R',
    'SP1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2XG1V316',
    'SP2CY5V39NHDPWSXMW9QDT3HC3GD6Q6XX4CH94GRJ',
  ],
};

export const OPENING_BALANCE = 10n ** 15n;

/**
 * Runs steps on our engine, and writes them down so that a reference can run the same. Each
 * transaction has a whole block's budget.
 */
export class Scenario {
  chain;
  request;
  /** What our engine gave for each step, in the form that `outcomeOfReference` also gives. */
  outcomes = [];
  /** What each step was, for a person to read. */
  notes = [];
  /** The whole text of each step's error. */
  messages = [];
  /** Steps to which our engine says that it cannot know the answer. They are left out. */
  refusals = [];
  usedBefore = NO_COST;
  /** Every key that has been written, and the height at which each contract was deployed. */
  keys;
  published = new Map();

  constructor(
    readonly epoch,
    readonly network = 'testnet',
    funded = ACCOUNTS[network],
  ) {
    const accounts = Object.fromEntries(
      funded.map((address) => [address, String(OPENING_BALANCE)]),
    );
    const settings = settingsFrom({ network, epoch, accounts });
    const opening = new Chain(emptyBase(settings), 600_000);
    const funding = opening.begin(parsePrincipal(ACCOUNTS[network][0]));
    for (const [account, balance] of settings.accounts) setStxBalance(funding, account, balance);
    this.keys = new Set(funding.writes.keys());
    opening.commit(funding);
    this.chain = new Chain(opening.base, 600_000, opening.blocks, opening.state);
    const commit = this.chain.commit.bind(this.chain);
    this.chain.commit = (run, deployed) => {
      for (const key of run.writes.keys()) this.keys.add(key);
      if (deployed) this.published.set(deployed.principal.id, this.chain.openHeight);
      commit(run, deployed);
    };
    this.request = { network, epoch, accounts, genesis: this.block(0), steps: [] };
  }

  private block(height) {
    const block = this.chain.blocks.at(height);
    return { ...summaryOf(block), block_hash: block.hash };
  }

  private add(step, outcome, note, message = '') {
    this.request.steps.push(step);
    this.outcomes.push(outcome);
    this.notes.push(note);
    this.messages.push(message);
    return outcome;
  }

  nonceOf(address) {
    return BigInt(this.chain.view().read(nonceKey(parsePrincipal(address))) ?? 0);
  }

  contract(id) {
    return this.chain.state.contracts.get(id);
  }

  transaction(hex, note = hex.slice(0, 400)) {
    this.chain.tenureCost = this.usedBefore;
    const result = runTransaction(this.chain, hex, 'step').Result.Transaction;
    if (result.Err?.includes('cannot be simulated')) {
      this.refusals.push(result.Err);
      return {};
    }
    if ('Err' in result) return this.add({ tx: hex }, { rejected: true }, note, result.Err);
    const { vm_error: error, post_condition_aborted: aborted, ...receipt } = result.Ok;
    const { payload } = readTransaction(hexToBytes(hex));
    const isDeployed = payload.kind === 'deploy' && !error;
    const outcome = {
      result: receipt.result,
      error: error && !aborted ? error.split(':')[0] : null,
      aborted,
      burned: String(receipt.stx_burned),
      cost: receipt.execution_cost,
      events: receipt.events.map((event) => JSON.parse(event)),
      abi: isDeployed ? abiOf(this.contract(payload.contract.id).declarations) : null,
    };
    return this.add({ tx: hex }, outcome, note, error ?? '');
  }

  /** Sends a payload with the right nonces, unless `envelope` gives others. */
  send(payload, envelope, note) {
    const unsigned = unsignedTransaction(payload, { fee: 0, ...envelope });
    const nonces = envelope.nonces ?? unsigned.signers.map((address) => this.nonceOf(address));
    return this.transaction(unsigned.withNonces(nonces), note);
  }

  deploy(sender, name, source, version = this.chain.epoch.newestClarity, envelope = {}) {
    const note = `;; ${name}, Clarity ${version}\n${source}`;
    return this.send(deployPayload(name, source, version), { sender, ...envelope }, note);
  }

  call(sender, contract, name, args = [], envelope = {}) {
    const note = `${contract} ${name} ${JSON.stringify(args, (_, value) => (typeof value === 'bigint' ? String(value) : value))}`;
    return this.send(callPayload(contract, name, args), { sender, ...envelope }, note);
  }

  advance(bitcoin_blocks, stacks_blocks_per_bitcoin) {
    const first = this.chain.openHeight;
    advanceBlocks(this.chain, { bitcoin_blocks, stacks_blocks_per_bitcoin }, 'step');
    const blocks = Array.from({ length: this.chain.openHeight - first }, (_, index) =>
      this.block(first + index),
    );
    this.add({ blocks }, null, 'advance');
  }

  /** Compares what is stored under one of the node's keys. */
  inspect(key) {
    return this.add({ key }, this.chain.view().read(key) ?? null, key);
  }
}
