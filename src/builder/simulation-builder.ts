import type {
  AdvanceBlocksRequest,
  ReadStep,
  SimulationStepInput,
  TenureExtendCause,
} from '../api/requests.js';
import type { ClarityValueInput } from '../clarity/json.js';
import {
  checkContractId,
  checkInteger,
  checkName,
  checkPrincipal,
  refuse,
} from '../clarity/names.js';
import { checkSource } from '../clarity/source.js';
import { type DecodedStep, decodeRan } from './decode.js';
import type { Draft } from './nonces.js';
import type {
  ContractCallParams,
  ContractDeployParams,
  EvalOptions,
  PostConditionParams,
  SetContractCodeParams,
  SimulationBuilderOptions,
  STXTransferParams,
  StepOptions,
  TransactionParams,
} from './options.js';
import {
  callPayload,
  checkVersion,
  deployPayload,
  type Payload,
  transferPayload,
} from './payloads.js';
import type { TransactionInput } from './read-transaction.js';
import { checkedStep, checkKeys, keySource, transactionHex } from './step-inputs.js';
import { type Submitted, submit } from './submit.js';
import { addressNetwork } from './transactions.js';
import { unsignedTransaction } from './unsigned.js';

export interface Simulation {
  /** The session, which stays open for reads and for more steps. */
  id: string;
  steps: DecodedStep[];
}

interface Planned extends StepOptions {
  /** Called when the simulation runs. */
  readonly draft: () => Draft;
  /** Its value is data, so an `err` is no failure. */
  readonly isRead?: boolean;
}

/**
 * Collects steps, and runs them in a new session. Bad input throws from the call that gives it.
 *
 * @example
 * const { steps } = await SimulationBuilder.new()
 *   .withSender(deployer)
 *   .addContractDeploy({ contract_name: 'counter', source_code })
 *   .addContractCall({ contract_id: `${deployer}.counter`, function_name: 'increment' })
 *   .simulate();
 */
export class SimulationBuilder {
  private readonly planned: Planned[] = [];
  private sender: string | undefined;
  private height: number | undefined;

  private constructor(private readonly options: SimulationBuilderOptions) {}

  static new(options: SimulationBuilderOptions = {}): SimulationBuilder {
    checkKeys(options, ['apiEndpoint', 'stacksNodeAPI', 'skipTracing']);
    return new SimulationBuilder({ ...options });
  }

  /** Builds on this block of the live chain, and not on its tip. */
  useBlockHeight(height: number): this {
    this.height = Number(checkInteger(height, 'block height', 0n, 2n ** 32n - 1n));
    return this;
  }

  /** The sender of later transactions that name none. */
  withSender(address: string): this {
    this.sender = checkPrincipal(address, 'sender');
    return this;
  }

  addSTXTransfer(params: STXTransferParams): this {
    return this.addPayload(
      transferPayload(params.recipient, params.amount, params.memo),
      params.sender,
      {
        ...params,
        // A transfer ignores its mode. This is the one that wallets give it.
        post_condition_mode: 'deny',
      },
    );
  }

  addContractCall(params: ContractCallParams): this {
    checkKeys(params, ['contract_id', 'function_name', 'function_args']);
    return this.addPayload(
      callPayload(params.contract_id, params.function_name, params.function_args),
      params.sender,
      params,
    );
  }

  addContractDeploy(params: ContractDeployParams): this {
    checkKeys(params, ['contract_name', 'source_code', 'clarity_version']);
    const payload = deployPayload(params.contract_name, params.source_code, params.clarity_version);
    return this.addPayload(payload, params.deployer, params);
  }

  /** Adds a transaction that is already built, signed or not. It keeps its own nonce and fee. */
  addTransaction(transaction: TransactionInput, options?: StepOptions): this {
    return this.addStep({ Transaction: transactionHex(transaction) }, options);
  }

  /** Runs code inside a contract. It may write, and it has no fee, nonce or receipt. */
  addEvalCode(contractId: string, code: string, options: EvalOptions = {}): this {
    this.planned.push(this.evaluation(contractId, code, options));
    return this;
  }

  addVarRead(contractId: string, variable: string, options: StepOptions = {}): this {
    this.planned.push({
      ...this.evaluation(contractId, `(var-get ${checkName(variable, 'variable')})`, options),
      isRead: true,
    });
    return this;
  }

  /** @param key A Clarity value, or a literal such as `'u1'`. */
  addMapRead(
    contractId: string,
    map: string,
    key: ClarityValueInput,
    options: StepOptions = {},
  ): this {
    return this.addEvalCode(
      contractId,
      `(map-get? ${checkName(map, 'map')} ${keySource(key)})`,
      options,
    );
  }

  /** Replaces a contract's code and keeps its data, or creates the contract, at any address. */
  addSetContractCode(params: SetContractCodeParams): this {
    checkKeys(params, ['contract_id', 'source_code', 'clarity_version']);
    checkContractId(params.contract_id, 'contract_id');
    const source = checkSource(params.source_code, 'source_code');
    return this.addStep(
      { SetContractCode: [params.contract_id, source, checkVersion(params.clarity_version)] },
      params,
    );
  }

  addReads(reads: ReadStep[], options?: StepOptions): this {
    return this.addStep({ Reads: reads }, options);
  }

  /** Renews the tenure's cost budget, or the one dimension of it that `cause` names. */
  addTenureExtend(cause: TenureExtendCause = 'Extended', options?: StepOptions): this {
    return this.addStep({ TenureExtend: { cause } }, options);
  }

  addAdvanceBlocks(request: AdvanceBlocksRequest, options?: StepOptions): this {
    return this.addStep({ AdvanceBlocks: request }, options);
  }

  /** @deprecated The protocol has no such step, so running the simulation throws, as in stxer. */
  inlineSimulation(_simulationId: string): this {
    const draft = (): never => {
      throw new Error(
        'inlineSimulation is not supported: share steps between simulations with pipe()',
      );
    };
    this.planned.push({ draft });
    return this;
  }

  /** Applies a function that adds steps, so that a set-up can be shared. */
  pipe(transform: (builder: SimulationBuilder) => SimulationBuilder): SimulationBuilder {
    return transform(this);
  }

  /** Runs the steps, and gives the session's id. A step that fails does not throw. */
  async run(): Promise<string> {
    return (await this.submit(this.planned)).id;
  }

  /** Runs the steps, and decodes the result of each. A step that fails does not throw. */
  async simulate(): Promise<Simulation> {
    const planned = [...this.planned];
    const { id, ran } = await this.submit(planned);
    const decoded = planned.map(({ label, isRead }, index): DecodedStep => {
      const step = decodeRan(ran[index], label);
      if (isRead && step.status === 'abort_by_response') step.status = 'success';
      return step;
    });
    return { id, steps: decoded };
  }

  private submit(planned: readonly Planned[]): Promise<Submitted> {
    return submit(
      planned.map(({ draft }) => draft()),
      this.options,
      this.height,
    );
  }

  private addStep(step: SimulationStepInput, { label }: StepOptions = {}): this {
    const checked = checkedStep(step);
    this.planned.push({ label, draft: () => checked });
    return this;
  }

  private addPayload(
    payload: Payload,
    sender: string | undefined,
    params: TransactionParams & PostConditionParams,
  ): this {
    checkKeys(params, ['post_conditions', 'post_condition_mode']);
    const transaction = unsignedTransaction(payload, {
      sender:
        sender ??
        this.sender ??
        refuse('sender', 'an address here or from withSender()', undefined),
      sponsor: params.sponsor,
      fee: params.fee ?? 0,
      network: addressNetwork(this.options.network),
      mode: params.post_condition_mode,
      postConditions: params.post_conditions,
    });
    this.planned.push({ label: params.label, draft: () => transaction });
    return this;
  }

  private evaluation(
    contractId: string,
    code: string,
    { label, sender, sponsor }: EvalOptions,
  ): Planned {
    const [deployer] = checkContractId(contractId, 'contract_id');
    checkSource(code, 'code');
    if (sender !== undefined) checkPrincipal(sender, 'sender');
    if (sponsor !== undefined) checkPrincipal(sponsor, 'sponsor');
    return {
      label,
      draft: () => ({ Eval: [sender ?? this.sender ?? deployer, sponsor ?? '', contractId, code] }),
    };
  }
}
