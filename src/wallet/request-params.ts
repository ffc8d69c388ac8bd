import { Cl, type ClarityValue, type PostCondition } from '@stacks/transactions';
import { callPayload, deployPayload, type Payload, transferPayload } from '../builder/payloads.js';
import { clarityValueFromJson, clarityValuesFromJson, integerFromJson } from '../clarity/json.js';
import {
  checkContractId,
  checkContractName,
  checkName,
  checkPrincipal,
  refuse,
} from '../clarity/names.js';
import { checkSource } from '../clarity/source.js';
import { suggestConditions } from './suggest.js';

// An app may send anything, so each field is checked under its SIP-030 name.

export type Params = Readonly<Record<string, unknown>>;

export interface Intent {
  readonly payload: Payload;
  /** What a wallet attaches if the app sends none. */
  readonly postConditions?: PostCondition[];
}

export const u64From = (json: unknown, field: string): bigint =>
  integerFromJson(json, field, 0n, 2n ** 64n - 1n);

function text(params: Params, field: string): string {
  const value = params[field];
  return typeof value === 'string' ? value : refuse(field, 'text', value);
}

const recipientOf = (params: Params): string =>
  checkPrincipal(text(params, 'recipient'), 'recipient');

/** The token's name is needed only to write the post-condition. */
function assetOf(params: Params): { asset: string; contract: string } {
  const asset = text(params, 'asset');
  const [contract, ...token] = asset.split('::');
  checkContractId(contract, 'asset');
  if (token.length > 0) checkName(token.join('::'), 'asset');
  else if (!params.postConditions) refuse('asset', 'a token, as ADDRESS.contract::token', asset);
  return { asset, contract };
}

const parties = (params: Params, sender: string): ClarityValue[] =>
  [sender, recipientOf(params)].map(Cl.principal);

export const INTENTS = {
  stx_transferStx: (params) => ({
    payload: transferPayload(
      recipientOf(params),
      u64From(params.amount, 'amount'),
      params.memo === undefined ? undefined : text(params, 'memo'),
    ),
  }),

  stx_callContract: (params) => ({
    payload: callPayload(
      text(params, 'contract'),
      checkName(text(params, 'functionName'), 'functionName'),
      clarityValuesFromJson(params.functionArgs ?? [], 'functionArgs'),
    ),
  }),

  stx_deployContract(params) {
    const version = integerFromJson(params.clarityVersion ?? 1, 'clarityVersion', 1n, 6n);
    const name = checkContractName(text(params, 'name'), 'name');
    const source = checkSource(text(params, 'clarityCode'), 'clarityCode');
    return {
      payload: deployPayload(
        name,
        source,
        params.clarityVersion === undefined ? null : Number(version),
      ),
    };
  },

  stx_transferSip10Ft(params, sender) {
    const { asset, contract } = assetOf(params);
    const amount = integerFromJson(params.amount, 'amount', 0n, 2n ** 128n - 1n);
    const args = [Cl.uint(amount), ...parties(params, sender), Cl.none()];
    return {
      payload: callPayload(contract, 'transfer', args),
      postConditions: suggestConditions(
        [{ kind: 'ft', principal: sender, asset, moved: amount }],
        sender,
      ),
    };
  },

  stx_transferSip9Nft(params, sender) {
    const { asset, contract } = assetOf(params);
    const id = clarityValueFromJson(params.assetId, 'assetId');
    return {
      payload: callPayload(contract, 'transfer', [id, ...parties(params, sender)]),
      postConditions: suggestConditions(
        [{ kind: 'nft', principal: sender, asset, id, moved: 1n }],
        sender,
      ),
    };
  },
} satisfies Record<string, (params: Params, sender: string) => Intent>;
