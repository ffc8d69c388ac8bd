import { ClarityVersion, ClarityWireType, PayloadType } from '@stacks/transactions';
import { type ClarityValueInput, clarityValuesFromJson } from '../clarity/json.js';
import {
  checkContractId,
  checkContractName,
  checkName,
  checkPrincipal,
  checkU64,
  refuse,
} from '../clarity/names.js';
import { listHex, numberHex, principalHex, textHex } from '../clarity/serialise.js';
import { checkSource } from '../clarity/source.js';
import type { Amount } from './unsigned.js';

const MEMO_BYTES = 34;

/** The last part of a transaction, checked and serialised. */
export type Payload = string;

export function checkVersion(version: ClarityVersion = ClarityVersion.Clarity6): ClarityVersion {
  return [1, 2, 3, 4, 5, 6].includes(version)
    ? version
    : refuse('clarity_version', 'a number from 1 to 6', version);
}

const NEWEST_CLARITY: Readonly<Record<string, ClarityVersion>> = {
  Epoch30: ClarityVersion.Clarity3,
  Epoch31: ClarityVersion.Clarity3,
  Epoch32: ClarityVersion.Clarity3,
  Epoch33: ClarityVersion.Clarity4,
  Epoch34: ClarityVersion.Clarity5,
};

/** `epoch` is as a tip gives it, such as `Epoch34`. */
export function newestClarityOf(epoch: string): ClarityVersion {
  return checkVersion(NEWEST_CLARITY[epoch]);
}

export function transferPayload(recipient: string, amount: Amount, memo = ''): Payload {
  const memoHex = typeof memo === 'string' ? textHex(memo, 4).slice(8) : undefined;
  if (memoHex === undefined || memoHex.length > MEMO_BYTES * 2)
    refuse('memo', `text of up to ${MEMO_BYTES} bytes`, memo);
  const type = checkPrincipal(recipient, 'recipient').includes('.')
    ? ClarityWireType.contract
    : ClarityWireType.address;
  return (
    numberHex(PayloadType.TokenTransfer, 1) +
    numberHex(type, 1) +
    principalHex(recipient) +
    numberHex(checkU64(amount, 'amount'), 8) +
    memoHex.padEnd(MEMO_BYTES * 2, '0')
  );
}

export function callPayload(
  contract: string,
  name: string,
  args: ClarityValueInput[] = [],
): Payload {
  const values = clarityValuesFromJson(args, 'arguments');
  checkContractId(contract, 'contract');
  return (
    numberHex(PayloadType.ContractCall, 1) +
    principalHex(contract) +
    textHex(checkName(name, 'function name'), 1) +
    listHex(values)
  );
}

/** With null for the version, the node takes the newest of its epoch. */
export function deployPayload(
  name: string,
  source: string,
  version?: ClarityVersion | null,
): Payload {
  const body = textHex(checkSource(source, 'source_code'), 4);
  const contract = textHex(checkContractName(name, 'contract_name'), 1) + body;
  if (version === null) return numberHex(PayloadType.SmartContract, 1) + contract;
  return (
    numberHex(PayloadType.VersionedSmartContract, 1) +
    numberHex(checkVersion(version), 1) +
    contract
  );
}
