import type { ClarityVersion } from '@stacks/transactions';
import type { SimulationTipResponse } from '../api/replies.js';
import type { AdvanceBlocksRequest, ReadStep, TenureExtendCause } from '../api/requests.js';
import type { SimulationApiOptions } from '../api/routing.js';
import { closeSimulationSession } from '../api/sessions.js';
import { type DecodedStep, decodeRan } from '../builder/decode.js';
import { getFtBalance, getStxBalance } from '../builder/helpers.js';
import type { Draft } from '../builder/nonces.js';
import type { StepOptions } from '../builder/options.js';
import {
  callPayload,
  checkVersion,
  deployPayload,
  newestClarityOf,
  type Payload,
  transferPayload,
} from '../builder/payloads.js';
import type { TransactionInput } from '../builder/read-transaction.js';
import { checkedStep, checkKeys, transactionHex } from '../builder/step-inputs.js';
import { type Amount, unsignedTransaction } from '../builder/unsigned.js';
import {
  type ClarityValueInput,
  clarityValueFromJson,
  clarityValuesFromJson,
} from '../clarity/json.js';
import { checkContractId, checkName, checkPrincipal, refuse } from '../clarity/names.js';
import { valueToHex } from '../clarity/serialise.js';
import { checkSource } from '../clarity/source.js';
import { valueSource } from '../clarity/text.js';
import { toBurnHeight, toRewardCycle } from './advance.js';
import type { Connection } from './connection.js';
import type {
  CallOptions,
  CodeOptions,
  DeployOptions,
  SenderOptions,
  SessionOptions,
  TransferOptions,
} from './options.js';

export const valueHex = (value: ClarityValueInput, field: string): string =>
  valueToHex(clarityValueFromJson(value, field));

type Defaults = Pick<SessionOptions, 'sender' | 'network'>;

/** What a session can do on any backend. */
export class BasicSession {
  /** @internal */
  protected readonly connection: Connection;
  /** @internal */
  protected readonly defaults: Defaults;

  /** @internal */
  constructor(connection: Connection, defaults: Defaults) {
    this.connection = connection;
    this.defaults = defaults;
  }

  /** For the functions that take a session's id. */
  get id(): string {
    return this.connection.id;
  }

  async deploy(name: string, source: string, options: DeployOptions = {}): Promise<DecodedStep> {
    checkKeys(options, ['clarityVersion']);
    return this.step(options, async () =>
      this.transaction(deployPayload(name, source, await this.versionFor(options)), options),
    );
  }

  /** A transaction, unless the sender is a contract. That needs the embedded engine. */
  async call(
    contract: string,
    name: string,
    args: ClarityValueInput[] = [],
    options: CallOptions = {},
  ): Promise<DecodedStep> {
    if (this.senderOf(options).includes('.'))
      return this.callDirectly('A contract as the sender', contract, name, args, options, false);
    const draft = this.transaction(callPayload(contract, name, args), options);
    return this.step(options, () => draft);
  }

  /** `amount` is in micro-STX. */
  async transfer(
    recipient: string,
    amount: Amount,
    options: TransferOptions = {},
  ): Promise<DecodedStep> {
    const payload = transferPayload(recipient, amount, options.memo);
    const draft = this.transaction(payload, { ...options, postConditionMode: 'deny' });
    return this.step(options, () => draft);
  }

  /** Runs a transaction that is already built, signed or not. It keeps its own nonce and fee. */
  async send(transaction: TransactionInput, options: StepOptions = {}): Promise<DecodedStep> {
    const step = checkedStep({ Transaction: transactionHex(transaction) });
    return this.step(options, () => step);
  }

  /** Calls a function that does not write. An `(err …)` is a value like any other here. */
  async read(
    contract: string,
    name: string,
    args: ClarityValueInput[] = [],
    options: SenderOptions = {},
  ): Promise<DecodedStep> {
    const parts = [
      checkName(name, 'function name'),
      ...clarityValuesFromJson(args, 'arguments').map(valueSource),
    ];
    return this.readOne(
      { EvalReadonly: this.evaluation(contract, `(${parts.join(' ')})`, options) },
      options,
    );
  }

  async readVariable(
    contract: string,
    name: string,
    options: StepOptions = {},
  ): Promise<DecodedStep> {
    checkContractId(contract, 'contract');
    return this.readOne({ DataVar: [contract, checkName(name, 'variable')] }, options);
  }

  /** The value is the entry inside `some`, or `none`. */
  async readMap(
    contract: string,
    map: string,
    key: ClarityValueInput,
    options: StepOptions = {},
  ): Promise<DecodedStep> {
    checkContractId(contract, 'contract');
    return this.readOne(
      { MapEntry: [contract, checkName(map, 'map'), valueHex(key, 'key')] },
      options,
    );
  }

  /** Runs code inside a contract. It may write, and it has no fee, nonce or receipt. */
  async evaluate(
    contract: string,
    code: string,
    options: SenderOptions = {},
  ): Promise<DecodedStep> {
    const step = { Eval: this.evaluation(contract, checkSource(code, 'code'), options) };
    return this.step(options, () => step);
  }

  /** Replaces a contract's code and keeps its data, or creates the contract, at any address. */
  async setContractCode(
    contract: string,
    source: string,
    options: CodeOptions = {},
  ): Promise<DecodedStep> {
    checkKeys(options, ['clarityVersion']);
    checkContractId(contract, 'contract');
    checkSource(source, 'source');
    return this.step(options, async () => ({
      SetContractCode: [contract, source, await this.versionFor(options)],
    }));
  }

  /** A number adds that many Bitcoin blocks, each with one Stacks block. */
  async advance(
    blocks: number | AdvanceBlocksRequest = 1,
    options: StepOptions = {},
  ): Promise<DecodedStep> {
    if (blocks === 0) refuse('blocks', '1 or more', blocks);
    const request =
      typeof blocks === 'number'
        ? { bitcoin_blocks: blocks, stacks_blocks_per_bitcoin: 1 }
        : blocks;
    const step = checkedStep({ AdvanceBlocks: request });
    return this.step(options, () => step);
  }

  advanceToBurnHeight(height: number, { label }: StepOptions = {}): Promise<DecodedStep> {
    return this.connection.inTurn(() => toBurnHeight(this.connection, height, label));
  }

  advanceToRewardCycle(cycle: number, { label }: StepOptions = {}): Promise<DecodedStep> {
    return this.connection.inTurn(() => toRewardCycle(this.connection, cycle, label));
  }

  /** Renews the tenure's cost budget, or the one dimension of it that `cause` names. */
  async extendTenure(
    cause: TenureExtendCause = 'Extended',
    options: StepOptions = {},
  ): Promise<DecodedStep> {
    const step = checkedStep({ TenureExtend: { cause } });
    return this.step(options, () => step);
  }

  /** The micro-STX that a principal can spend. */
  stxBalance(principal: string): Promise<bigint> {
    return this.connection.inTurn(() => getStxBalance(this.id, principal, this.route));
  }

  /** @param token `contract::token`, or a contract that has `get-balance`. */
  tokenBalance(token: string, principal: string): Promise<bigint> {
    return this.connection.inTurn(() => getFtBalance(this.id, token, principal, this.route));
  }

  tip(): Promise<SimulationTipResponse> {
    const { connection } = this;
    return connection.inTurn(() => connection.backend.getSessionTip(this.id, connection.http));
  }

  close(): Promise<void> {
    return this.connection.inTurn(() => closeSimulationSession(this.id, this.route));
  }

  private get route(): SimulationApiOptions {
    return { ...this.connection.http, backend: this.connection.backend };
  }

  private step({ label }: StepOptions, draft: () => Draft | Promise<Draft>): Promise<DecodedStep> {
    const { connection } = this;
    return connection.inTurn(async () => decodeRan(await connection.send(await draft()), label));
  }

  private async readOne(read: ReadStep, options: StepOptions): Promise<DecodedStep> {
    const step = await this.step(options, () => ({ Reads: [read] }));
    return Object.assign(step, step.reads?.[0]);
  }

  private senderOf({ sender = this.defaults.sender }: SenderOptions): string {
    return typeof sender === 'string'
      ? sender
      : refuse('sender', 'an address here, or in the options of startSession()', sender);
  }

  private evaluation(
    contract: string,
    code: string,
    options: SenderOptions,
  ): [string, string, string, string] {
    const [deployer] = checkContractId(contract, 'contract');
    const sender = checkPrincipal(options.sender ?? this.defaults.sender ?? deployer, 'sender');
    return [sender, '', contract, code];
  }

  private transaction(payload: Payload, options: CallOptions): Draft {
    checkKeys(options, ['postConditions', 'postConditionMode']);
    return unsignedTransaction(payload, {
      sender: this.senderOf(options),
      sponsor: options.sponsor,
      fee: options.fee ?? 0,
      network: this.defaults.network,
      mode: options.postConditionMode,
      postConditions: options.postConditions,
    });
  }

  private async versionFor({ clarityVersion }: CodeOptions): Promise<ClarityVersion> {
    if (clarityVersion !== undefined) return checkVersion(clarityVersion);
    const { backend, http } = this.connection;
    return newestClarityOf((await backend.getSessionTip(this.id, http)).epoch);
  }

  /** @internal */
  protected callDirectly(
    feature: string,
    contract: string,
    name: string,
    args: ClarityValueInput[],
    options: CallOptions,
    mayBePrivate: boolean,
  ): Promise<DecodedStep> {
    const controls = this.connection.controls(feature);
    const unusable = Object.keys(options).find(
      (key) => /^(fee|sponsor|post)/.test(key) && Reflect.get(options, key) !== undefined,
    );
    if (unusable)
      throw new TypeError(`${unusable}: this call is not a transaction, so it cannot have one`);
    const call = {
      sender: this.evaluation(contract, '', options)[0],
      contract,
      name: checkName(name, 'function name'),
      args: clarityValuesFromJson(args, 'arguments').map(valueToHex),
      mayBePrivate,
    };
    return this.connection.inTurn(async () =>
      decodeRan(await controls.call(this.id, call), options.label),
    );
  }
}
