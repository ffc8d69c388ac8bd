import {
  ClarityVersion,
  createContractCallPayload,
  createLPString,
  createSmartContractPayload,
  createTokenTransferPayload,
  type PayloadInput,
} from '@stacks/transactions';
import { MAX_TRANSACTION_BYTES } from '../api/constants.js';
import { type ClarityValueInput, clarityValuesFromJson } from '../clarity/json.js';
import {
  checkContractId,
  checkContractName,
  checkName,
  checkPrincipal,
  checkU64,
  refuse,
} from '../clarity/names.js';
import { checkSource } from '../clarity/source.js';
import type { Amount } from './unsigned.js';

const MEMO_BYTES = 34;

export function checkVersion(version: ClarityVersion = ClarityVersion.Clarity6): ClarityVersion {
  return [1, 2, 3, 4, 5, 6].includes(version)
    ? version
    : refuse('clarity_version', 'a number from 1 to 6', version);
}

export function transferPayload(recipient: string, amount: Amount, memo = ''): PayloadInput {
  if (typeof memo !== 'string' || new TextEncoder().encode(memo).length > MEMO_BYTES) {
    refuse('memo', `text of up to ${MEMO_BYTES} bytes`, memo);
  }
  return createTokenTransferPayload(
    checkPrincipal(recipient, 'recipient'),
    checkU64(amount, 'amount'),
    memo,
  );
}

export function callPayload(
  contract: string,
  name: string,
  args: ClarityValueInput[] = [],
): PayloadInput {
  const values = clarityValuesFromJson(args, 'arguments');
  return createContractCallPayload(
    ...checkContractId(contract, 'contract'),
    checkName(name, 'function name'),
    values,
  );
}

export function deployPayload(
  name: string,
  source: string,
  version?: ClarityVersion,
): PayloadInput {
  // Given as plain text, the library would stop at 100,000 bytes, far below a node's limit.
  const body = createLPString(checkSource(source, 'source_code'), 4, MAX_TRANSACTION_BYTES);
  return createSmartContractPayload(
    checkContractName(name, 'contract_name'),
    body,
    checkVersion(version),
  );
}
