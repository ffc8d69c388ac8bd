import type { ClarityVersion, PostCondition } from '@stacks/transactions';
import type { ReadStep } from '../../api/requests.js';
import { isRecord } from '../../api/schema.js';
import type { PostConditionParams, TransactionParams } from '../../builder/options.js';
import type { SimulationBuilder } from '../../builder/simulation-builder.js';
import { postConditionFromJson } from '../../clarity/json-post-conditions.js';
import { checkContractId, checkName, checkPrincipal, refuse } from '../../clarity/names.js';
import { checkSource } from '../../clarity/source.js';
import { pathFrom, readContractFile } from '../../node/user-files.js';
import type { AccountNames } from './account-names.js';
import { scenarioValue } from './literal.js';
import type { ScenarioStep } from './schema.js';

export interface StepContext {
  readonly file: string;
  readonly names: AccountNames;
  /** For steps that name none. */
  readonly sender: string | undefined;
  readonly clarityVersion: ClarityVersion;
}

type StepOf<Type> = Extract<ScenarioStep, { type: Type }>;

const joined = (code: string | string[]): string => (Array.isArray(code) ? code.join('\n') : code);

function principalOf(
  text: string | undefined,
  field: string,
  { names }: StepContext,
): string | undefined {
  return text === undefined ? undefined : checkPrincipal(names.inId(text), field);
}

function contractOf(text: string, { names }: StepContext, field = 'contract'): string {
  return checkContractId(names.inId(text), field).join('.');
}

async function sourceOf(
  { path, source }: StepOf<'deploy' | 'setCode'>,
  { file }: StepContext,
): Promise<string> {
  if (path !== undefined && source === undefined) return readContractFile(pathFrom(file, path));
  if (source !== undefined && path === undefined) return checkSource(joined(source), 'source');
  throw new TypeError('expected one of path and source');
}

function payment(
  step: StepOf<'deploy' | 'call' | 'transfer'>,
  context: StepContext,
): TransactionParams & { sender: string } {
  return {
    sender:
      principalOf(step.sender, 'sender', context) ??
      context.sender ??
      refuse('sender', 'an address, here or at the top of the scenario', undefined),
    sponsor: principalOf(step.sponsor, 'sponsor', context),
    fee: BigInt(step.fee ?? 0),
  };
}

function postConditionOf(json: unknown, field: string, { names }: StepContext): PostCondition {
  if (!isRecord(json)) return postConditionFromJson(json, field);
  const named = { ...json };
  for (const key of ['address', 'asset']) {
    if (typeof json[key] === 'string') named[key] = names.inId(json[key]);
  }
  if ('assetId' in json) named.assetId = scenarioValue(json.assetId, `${field}.assetId`, names);
  return postConditionFromJson(named, field);
}

function guards(
  { postConditions, postConditionMode }: StepOf<'deploy' | 'call'>,
  context: StepContext,
): PostConditionParams {
  return {
    post_condition_mode: postConditionMode ?? (postConditions ? 'deny' : 'allow'),
    post_conditions: postConditions?.map((each, index) =>
      postConditionOf(each, `postConditions[${index}]`, context),
    ),
  };
}

function evaluation(
  step: StepOf<'eval' | 'read'>,
  context: StepContext,
): [sender: string, sponsor: string, contract: string, code: string] {
  const contract = contractOf(step.contract, context);
  return [
    principalOf(step.sender, 'sender', context) ?? context.sender ?? contract.split('.')[0],
    principalOf(step.sponsor, 'sponsor', context) ?? '',
    contract,
    checkSource(context.names.inCode(joined(step.code)), 'code'),
  ];
}

function balanceRead({ of, token }: StepOf<'balance'>, context: StepContext): ReadStep {
  const owner = checkPrincipal(context.names.inId(of), 'of');
  if (token === undefined) return { StxBalance: owner };
  const parts = token.split('::');
  if (parts.length !== 2) refuse('token', 'CONTRACT::token', token);
  return {
    FtBalance: [contractOf(parts[0], context, 'token'), checkName(parts[1], 'token'), owner],
  };
}

/** Adds one step, under its own label or one that says what it does. */
export async function addStep(
  builder: SimulationBuilder,
  step: ScenarioStep,
  context: StepContext,
): Promise<SimulationBuilder> {
  const labelled = (fallback: string): { label: string } => ({ label: step.label ?? fallback });
  switch (step.type) {
    case 'deploy': {
      const { sender, ...paid } = payment(step, context);
      return builder.addContractDeploy({
        ...labelled(`deploy ${step.name}`),
        ...paid,
        ...guards(step, context),
        deployer: sender,
        contract_name: step.name,
        source_code: await sourceOf(step, context),
        clarity_version: step.clarityVersion ?? context.clarityVersion,
      });
    }
    case 'call':
      return builder.addContractCall({
        ...labelled(`call ${step.contract} ${step.function}`),
        ...payment(step, context),
        ...guards(step, context),
        contract_id: contractOf(step.contract, context),
        function_name: step.function,
        function_args: step.args?.map((arg, index) =>
          scenarioValue(arg, `args[${index}]`, context.names),
        ),
      });
    case 'transfer':
      return builder.addSTXTransfer({
        ...labelled(`transfer to ${step.recipient}`),
        ...payment(step, context),
        recipient: context.names.inId(step.recipient),
        amount: BigInt(step.amount),
        memo: step.memo,
      });
    case 'transaction':
      return builder.addTransaction(step.hex, labelled('transaction'));
    case 'eval': {
      const [sender, sponsor, contract, code] = evaluation(step, context);
      const options = {
        ...labelled(`eval in ${step.contract}`),
        sender,
        sponsor: sponsor || undefined,
      };
      return builder.addEvalCode(contract, code, options);
    }
    case 'read':
      return builder.addReads(
        [{ EvalReadonly: evaluation(step, context) }],
        labelled(`read ${step.contract}`),
      );
    case 'balance':
      return builder.addReads(
        [balanceRead(step, context)],
        labelled(`${step.token ?? 'micro-STX'} of ${step.of}`),
      );
    case 'setCode':
      return builder.addSetContractCode({
        ...labelled(`set the code of ${step.contract}`),
        contract_id: contractOf(step.contract, context),
        source_code: await sourceOf(step, context),
        clarity_version: step.clarityVersion ?? context.clarityVersion,
      });
    case 'advance':
      return builder.addAdvanceBlocks(
        {
          bitcoin_blocks: step.bitcoinBlocks ?? 0,
          stacks_blocks_per_bitcoin: step.stacksBlocks ?? 1,
          bitcoin_interval_secs: step.intervalSeconds,
        },
        labelled('advance'),
      );
    case 'extendTenure':
      return builder.addTenureExtend('Extended', labelled('extend the tenure'));
  }
}
