import {
  AddressHashMode,
  createLPList,
  createSponsoredAuth,
  createStandardAuth,
  emptyMessageSignature,
  type PayloadInput,
  type PostCondition,
  PostConditionMode,
  type PostConditionModeName,
  type PostConditionWire,
  PubKeyEncoding,
  postConditionToWire,
  type SpendingCondition,
  StacksTransactionWire,
} from '@stacks/transactions';
import { MAX_TRANSACTION_BYTES, type Network } from '../api/constants.js';
import { checkValue } from '../clarity/check-value.js';
import {
  type Account,
  checkAccount,
  checkContractId,
  checkName,
  checkPrincipal,
  checkU64,
  refuse,
} from '../clarity/names.js';

export type Amount = bigint | number;

/** A transaction that lacks only its nonces, which are known when it is about to run. */
export interface Unsigned {
  /** The sender, then the sponsor if there is one. */
  readonly signers: readonly string[];
  withNonces(nonces: readonly bigint[]): string;
}

export interface Envelope {
  sender: string;
  sponsor?: string;
  fee: Amount;
  network?: Network;
  mode?: PostConditionMode | PostConditionModeName;
  postConditions?: readonly PostCondition[];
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

function conditionOnWire(condition: PostCondition, index: number): PostConditionWire {
  const field = `post-condition ${index}`;
  if (typeof condition?.type !== 'string')
    refuse(field, 'a post-condition, such as one made with Pc', condition);
  if (condition.address !== 'origin') checkPrincipal(condition.address, `${field}, address`);
  if ('amount' in condition) checkU64(condition.amount, `${field}, amount`);
  if ('assetId' in condition) checkValue(condition.assetId, `${field}, assetId`);
  if ('asset' in condition) {
    const [contract, ...token] = String(condition.asset).split('::');
    checkContractId(contract, `${field}, asset`);
    checkName(token.join('::'), `${field}, the token in contract::token`);
  }
  try {
    const wire = postConditionToWire(condition);
    return wire.conditionCode
      ? wire
      : refuse('condition', 'one that its type allows', condition.condition);
  } catch (cause) {
    throw new TypeError(`${field}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}

/** Checks and serialises a transaction once. Its network is its sender's. */
export function unsignedTransaction(payload: PayloadInput, envelope: Envelope): Unsigned {
  const { mode = PostConditionMode.Allow, postConditions = [] } = envelope;
  const sender = checkAccount(envelope.sender, 'sender', envelope.network);
  const sponsor =
    envelope.sponsor === undefined
      ? undefined
      : checkAccount(envelope.sponsor, 'sponsor', sender.network);
  const fee = checkU64(envelope.fee, 'fee');
  if (!Array.isArray(postConditions)) refuse('post-conditions', 'an array', postConditions);
  const hex = new StacksTransactionWire({
    network: sender.network,
    auth: sponsor
      ? createSponsoredAuth(unsignedCondition(sender, 0n, 0n), unsignedCondition(sponsor, 0n, fee))
      : createStandardAuth(unsignedCondition(sender, 0n, fee)),
    payload,
    postConditionMode:
      MODES.get(mode) ?? refuse('post-condition mode', 'Allow, Deny or Originator', mode),
    postConditions: createLPList(postConditions.map(conditionOnWire)),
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
