import type { Override, Snapshot } from '../api/controls.js';
import { sessionBackend } from '../api/routing.js';
import { createSimulationSession } from '../api/sessions.js';
import type { DecodedStep } from '../builder/decode.js';
import { checkKeys } from '../builder/step-inputs.js';
import type { Amount } from '../builder/unsigned.js';
import { type ClarityValueInput, clarityValueFromJson } from '../clarity/json.js';
import { checkContractId, checkInteger, checkName, checkPrincipal } from '../clarity/names.js';
import { checkSource } from '../clarity/source.js';
import { valueSource } from '../clarity/text.js';
import { BasicSession, valueHex } from './basic-session.js';
import { Connection } from './connection.js';
import type { SenderOptions, SessionOptions } from './options.js';
import { type ContractAbi, TypedContract } from './typed-contract.js';

const checkAmount = (amount: Amount): bigint => checkInteger(amount, 'amount', 0n, 2n ** 128n - 1n);

function member(contract: string, name: string, field: string): { contract: string; name: string } {
  checkContractId(contract, 'contract');
  return { contract, name: checkName(name, field) };
}

/**
 * A simulation that runs one step at a time, with nonces handled. Get one from `startSession()`.
 * Snapshots, setters, mocks and private calls need the embedded engine.
 */
export class Session extends BasicSession {
  /** Calls and reads of one contract, with arguments by name and results typed by its ABI. */
  contract<const Abi extends ContractAbi>(id: string, abi: Abi): TypedContract<Abi> {
    return new TypedContract(this, id, abi);
  }

  /** Like `call`, for a function of any access. It is not a transaction, so it has no fee or nonce. */
  async callPrivate(
    contract: string,
    name: string,
    args: ClarityValueInput[] = [],
    options: SenderOptions = {},
  ): Promise<DecodedStep> {
    return this.callDirectly('callPrivate()', contract, name, args, options, true);
  }

  /** The session as it is now, for `revert` or `branch`. It can be used any number of times. */
  async snapshot(): Promise<Snapshot> {
    const controls = this.connection.controls('snapshot()');
    return this.connection.inTurn(() => controls.snapshot(this.id));
  }

  async revert(snapshot: Snapshot): Promise<void> {
    const controls = this.connection.controls('revert()');
    return this.connection.inTurn(() => controls.revert(this.id, snapshot));
  }

  /** A new session that goes on from here, or from a snapshot. Neither sees the other's later steps. */
  async branch(snapshot?: Snapshot): Promise<Session> {
    const { connection } = this;
    const controls = connection.controls('branch()');
    const id = await connection.inTurn(() => controls.branch(this.id, snapshot));
    return new Session(new Connection(id, connection.backend, connection.http), this.defaults);
  }

  /** Sets the micro-STX that a principal can spend. Its lock stays, and the supply follows. */
  async setStxBalance(owner: string, amount: Amount): Promise<void> {
    return this.override('setStxBalance()', {
      kind: 'stx',
      owner: checkPrincipal(owner, 'owner'),
      amount: checkAmount(amount),
    });
  }

  /** @param asset `contract::token`. Its supply follows. */
  async setTokenBalance(asset: string, owner: string, amount: Amount): Promise<void> {
    return this.override('setTokenBalance()', {
      kind: 'token',
      asset: String(asset),
      owner: checkPrincipal(owner, 'owner'),
      amount: checkAmount(amount),
    });
  }

  async setVariable(contract: string, name: string, value: ClarityValueInput): Promise<void> {
    return this.override('setVariable()', {
      kind: 'variable',
      ...member(contract, name, 'variable'),
      value: valueHex(value, 'value'),
    });
  }

  /** With null for the value, the entry is deleted. */
  async setMapEntry(
    contract: string,
    map: string,
    key: ClarityValueInput,
    value: ClarityValueInput | null,
  ): Promise<void> {
    return this.override('setMapEntry()', {
      kind: 'entry',
      ...member(contract, map, 'map'),
      key: valueHex(key, 'key'),
      value: value === null ? undefined : valueHex(value, 'value'),
    });
  }

  /**
   * Makes one function give a value, or run other code, while the rest of its contract stays.
   *
   * @example
   * await session.mock(oracle, 'get-price', Cl.ok(Cl.uint(42)));
   * await session.mock(oracle, 'get-price', { code: '(ok (* u2 (var-get price)))' });
   */
  async mock(
    contract: string,
    name: string,
    result: ClarityValueInput | { code: string },
  ): Promise<void> {
    const isCode = typeof result === 'object' && result !== null && 'code' in result;
    const body = isCode
      ? checkSource(result.code, 'code')
      : valueSource(clarityValueFromJson(result, 'result'));
    return this.override('mock()', {
      kind: 'mock',
      ...member(contract, name, 'function name'),
      body,
    });
  }

  async unmock(contract: string, name: string): Promise<void> {
    return this.override('unmock()', {
      kind: 'mock',
      ...member(contract, name, 'function name'),
      body: undefined,
    });
  }

  private override(feature: string, override: Override): Promise<void> {
    const controls = this.connection.controls(feature);
    return this.connection.inTurn(() => controls.override(this.id, override));
  }
}

/**
 * Starts a session for a test or a script that looks at each result before its next step.
 *
 * @example
 * const session = await startSession({ sender: deployer });
 * await session.deploy('counter', source);
 * const { status, text } = await session.call(`${deployer}.counter`, 'increment');
 */
export async function startSession(options: SessionOptions = {}): Promise<Session> {
  checkKeys(options, ['blockHeight', 'skipTracing']);
  const { sender, network, blockHeight, skipTracing } = options;
  if ('apiEndpoint' in options) throw new TypeError('apiEndpoint: here this option is stxerApi');
  if (sender !== undefined) checkPrincipal(sender, 'sender');
  const id = await createSimulationSession(
    { block_height: blockHeight, skip_tracing: skipTracing },
    options,
  );
  return new Session(new Connection(id, await sessionBackend(id, options), options), {
    sender,
    network,
  });
}
