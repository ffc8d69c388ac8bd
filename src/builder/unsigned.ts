import {
  AddressHashMode,
  createLPList,
  createSponsoredAuth,
  createStandardAuth,
  emptyMessageSignature,
  type PayloadInput,
  PostConditionMode,
  type PostConditionModeName,
  PubKeyEncoding,
  postConditionToWire,
  type SpendingCondition,
  StacksTransactionWire,
} from '@stacks/transactions';
import { MAX_TRANSACTION_BYTES, type Network } from '../api/constants.js';
import type { UnnumberedTransaction } from '../api/controls.js';
import {
  type PostConditionInput,
  postConditionsFromJson,
} from '../clarity/json-post-conditions.js';
import { type Account, checkAccount, checkU64, refuse } from '../clarity/names.js';

export type Amount = bigint | number;

export interface Envelope {
  sender: string;
  sponsor?: string;
  fee: Amount;
  network?: Network;
  mode?: PostConditionMode | PostConditionModeName;
  postConditions?: readonly PostConditionInput[];
}

// Offsets in bytes (SIP-005).
const FIRST_CONDITION = 6;
const NONCE_IN_CONDITION = 21;
const conditionLength = ({ isMultisig }: Account): number => (isMultisig ? 43 : 103);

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
export function unsignedCondition(
  { isMultisig, hash: signer }: Account,
  nonce: bigint,
  fee: bigint,
): SpendingCondition {
  const common = { signer, nonce, fee };
  return isMultisig
    ? { ...common, hashMode: AddressHashMode.P2SH, fields: [], signaturesRequired: 0 }
    : {
        ...common,
        hashMode: AddressHashMode.P2PKH,
        keyEncoding: PubKeyEncoding.Compressed,
        signature: emptyMessageSignature(),
      };
}

/** Checks and serialises a transaction once. Its network is its sender's. */
export function unsignedTransaction(
  payload: PayloadInput,
  envelope: Envelope,
): UnnumberedTransaction {
  const { mode = PostConditionMode.Allow, postConditions = [] } = envelope;
  const sender = checkAccount(envelope.sender, 'sender', envelope.network);
  const sponsor =
    envelope.sponsor === undefined
      ? undefined
      : checkAccount(envelope.sponsor, 'sponsor', sender.network);
  const fee = checkU64(envelope.fee, 'fee');
  const conditions = postConditionsFromJson(postConditions, 'post-conditions');
  const hex = new StacksTransactionWire({
    network: sender.network,
    auth: sponsor
      ? createSponsoredAuth(unsignedCondition(sender, 0n, 0n), unsignedCondition(sponsor, 0n, fee))
      : createStandardAuth(unsignedCondition(sender, 0n, fee)),
    payload,
    postConditionMode:
      MODES.get(mode) ?? refuse('post-condition mode', 'Allow, Deny or Originator', mode),
    postConditions: createLPList(conditions.map(postConditionToWire)),
  }).serialize();
  if (hex.length > MAX_TRANSACTION_BYTES * 2)
    throw new RangeError('the transaction is longer than the limit of 2 MiB');

  const withNonce = (text: string, nonce: bigint, index: number): string => {
    const at = (FIRST_CONDITION + index * conditionLength(sender) + NONCE_IN_CONDITION) * 2;
    return text.slice(0, at) + nonce.toString(16).padStart(16, '0') + text.slice(at + 16);
  };
  return {
    signers:
      envelope.sponsor === undefined ? [envelope.sender] : [envelope.sender, envelope.sponsor],
    withNonces: (nonces) => nonces.reduce(withNonce, hex),
  };
}
