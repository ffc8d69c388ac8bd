import {
  AddressHashMode,
  AuthType,
  PostConditionMode,
  type PostConditionModeName,
  postConditionToHex,
} from '@stacks/transactions';
import { MAX_TRANSACTION_BYTES, type Network } from '../api/constants.js';
import type { UnnumberedTransaction } from '../api/controls.js';
import {
  type PostConditionInput,
  postConditionsFromJson,
} from '../clarity/json-post-conditions.js';
import { type Account, checkAccount, checkU64, refuse } from '../clarity/names.js';
import { numberHex } from '../clarity/serialise.js';
import type { Payload } from './payloads.js';

export type Amount = bigint | number;

export interface Envelope {
  sender: string;
  sponsor?: string;
  fee: Amount;
  network?: Network;
  mode?: PostConditionMode | PostConditionModeName;
  postConditions?: readonly PostConditionInput[];
}

// Fields of a transaction (SIP-005), as hex.
const VERSION_AND_CHAIN: Readonly<Record<Network, string>> = {
  mainnet: '0000000001',
  testnet: '8080000000',
};
const ANY_ANCHOR = '03';
/** A compressed key, and a blank signature. */
const NO_SIGNATURE = '00'.repeat(66);
/** No fields, and no signatures required. */
const NO_SIGNERS = '00'.repeat(6);

const MODES = new Map<unknown, PostConditionMode>(
  Object.entries({
    allow: PostConditionMode.Allow,
    deny: PostConditionMode.Deny,
    originator: PostConditionMode.Originator,
  }).flatMap(([name, mode]): [unknown, PostConditionMode][] => [
    [name, mode],
    [mode, mode],
  ]),
);

/** Names an account with no key and no signature. */
function spendingCondition({ isMultisig, hash }: Account, nonce: bigint, fee: bigint): string {
  const mode = isMultisig ? AddressHashMode.P2SH : AddressHashMode.P2PKH;
  return (
    numberHex(mode, 1) +
    hash +
    numberHex(nonce, 8) +
    numberHex(fee, 8) +
    (isMultisig ? NO_SIGNERS : NO_SIGNATURE)
  );
}

/** Checks and serialises a transaction once. Its network is its sender's. */
export function unsignedTransaction(payload: Payload, envelope: Envelope): UnnumberedTransaction {
  const { mode = PostConditionMode.Allow, postConditions = [] } = envelope;
  const sender = checkAccount(envelope.sender, 'sender', envelope.network);
  const sponsor =
    envelope.sponsor === undefined
      ? undefined
      : checkAccount(envelope.sponsor, 'sponsor', sender.network);
  const fee = checkU64(envelope.fee, 'fee');
  const conditions = postConditionsFromJson(postConditions, 'post-conditions');
  const rest =
    ANY_ANCHOR +
    numberHex(
      MODES.get(mode) ?? refuse('post-condition mode', 'Allow, Deny or Originator', mode),
      1,
    ) +
    numberHex(conditions.length, 4) +
    conditions.map(postConditionToHex).join('') +
    payload;
  const withNonces = ([nonce = 0n, sponsorNonce = 0n]: readonly bigint[]): string => {
    const authorisation = sponsor
      ? numberHex(AuthType.Sponsored, 1) +
        spendingCondition(sender, nonce, 0n) +
        spendingCondition(sponsor, sponsorNonce, fee)
      : numberHex(AuthType.Standard, 1) + spendingCondition(sender, nonce, fee);
    return VERSION_AND_CHAIN[sender.network] + authorisation + rest;
  };
  if (rest.length > MAX_TRANSACTION_BYTES && withNonces([]).length > MAX_TRANSACTION_BYTES * 2)
    throw new RangeError('the transaction is longer than the limit of 2 MiB');
  return {
    signers:
      envelope.sponsor === undefined ? [envelope.sender] : [envelope.sender, envelope.sponsor],
    withNonces,
  };
}
