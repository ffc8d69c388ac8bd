import { bytesToHex, isBytes } from '@noble/hashes/utils.js';
import {
  AddressHashMode,
  AuthType,
  type BytesReader,
  deserializePostConditionWire,
  deserializeSpendingCondition,
  PayloadType,
  type PostCondition,
  type PostConditionModeName,
  type StacksTransactionWire,
} from '@stacks/transactions';
import { c32address } from 'c32check';
import { MAX_TRANSACTION_BYTES, type Network } from '../api/constants.js';
import { withoutHexPrefix } from '../api/text.js';
import { readHex, readValue } from '../clarity/hex.js';
import { postConditionFromJson } from '../clarity/json-post-conditions.js';
import { refuse } from '../clarity/names.js';

/** Hex, bytes, or an object from `@stacks/transactions`. */
export type TransactionInput = string | Uint8Array | StacksTransactionWire;

export interface Signer {
  readonly address: string;
  readonly hash: string;
  readonly nonce: bigint;
  readonly fee: bigint;
  readonly isMultisig: boolean;
  /** Where its spending condition starts. */
  readonly offset: number;
}

export interface Transaction {
  readonly hex: string;
  readonly network: Network;
  readonly origin: Signer;
  readonly sponsor?: Signer;
  readonly mode: PostConditionModeName;
  readonly postConditions: readonly PostCondition[];
  /** Where the mode and the conditions start and end. */
  readonly conditionsSpan: readonly [number, number];
  /** A plain STX transfer, to which post-conditions do not apply. */
  readonly isTransfer: boolean;
}

// Codes, offsets and sizes are SIP-005's.
const MODES: Readonly<Record<number, PostConditionModeName>> = {
  1: 'allow',
  2: 'deny',
  3: 'originator',
};
const NETWORKS: Readonly<Record<number, Network>> = { 0: 'mainnet', 128: 'testnet' };
const ADDRESS_VERSIONS = { mainnet: [22, 20], testnet: [26, 21] } as const;
const ADDRESS_BYTES = 21;
const AMOUNT_AND_MEMO_BYTES = 42;

function unknown(what: string): never {
  throw new Error(`its ${what} is not one that a node knows`);
}

function readSigner(reader: BytesReader, network: Network): Signer {
  const offset = reader.consumed;
  const condition = deserializeSpendingCondition(reader);
  const { hashMode, signer: hash, nonce, fee } = condition;
  const version = ADDRESS_VERSIONS[network][hashMode === AddressHashMode.P2PKH ? 0 : 1];
  return {
    address: c32address(version, hash),
    hash,
    nonce,
    fee,
    isMultisig: 'fields' in condition,
    offset,
  };
}

function readConditions(reader: BytesReader): PostCondition[] {
  const conditions: PostCondition[] = [];
  for (let left = reader.readUInt32BE(); left > 0; left--) {
    const start = reader.consumed;
    // The library only finds its end, as it would change some NFT ids.
    deserializePostConditionWire(reader);
    const hex = bytesToHex(reader.source.subarray(start, reader.consumed));
    conditions.push(postConditionFromJson(hex, `post-condition ${conditions.length}`));
  }
  return conditions;
}

/** Only its extent matters here. The library's reader would refuse a long contract. */
function skipPayload(reader: BytesReader): PayloadType {
  const type = reader.readUInt8();
  const skipName = (): Uint8Array => reader.readBytes(reader.readUInt8());
  if (type === PayloadType.TokenTransfer) {
    readValue(reader);
    reader.readBytes(AMOUNT_AND_MEMO_BYTES);
  } else if (type === PayloadType.ContractCall) {
    reader.readBytes(ADDRESS_BYTES);
    skipName();
    skipName();
    for (let left = reader.readUInt32BE(); left > 0; left--) readValue(reader);
  } else if (type === PayloadType.SmartContract || type === PayloadType.VersionedSmartContract) {
    if (type === PayloadType.VersionedSmartContract) reader.readUInt8();
    skipName();
    reader.readBytes(reader.readUInt32BE());
  } else throw new Error('it is not a transfer, a call or a deploy');
  return type;
}

function read(reader: BytesReader): Transaction {
  const network = NETWORKS[reader.readUInt8()] ?? unknown('version');
  reader.readUInt32BE();
  const auth = reader.readUInt8();
  if (auth !== AuthType.Standard && auth !== AuthType.Sponsored) unknown('authorisation type');
  const origin = readSigner(reader, network);
  const sponsor = auth === AuthType.Sponsored ? readSigner(reader, network) : undefined;
  reader.readUInt8();
  const start = reader.consumed;
  const mode = MODES[reader.readUInt8()] ?? unknown('post-condition mode');
  const postConditions = readConditions(reader);
  return {
    hex: bytesToHex(reader.source),
    network,
    origin,
    sponsor,
    mode,
    postConditions,
    conditionsSpan: [start, reader.consumed],
    isTransfer: skipPayload(reader) === PayloadType.TokenTransfer,
  };
}

function bytesOf(input: Exclude<TransactionInput, string>, field: string): Uint8Array {
  if (isBytes(input)) return input;
  if (typeof input?.serializeBytes === 'function') return input.serializeBytes();
  return refuse(field, 'a transaction, as hex, bytes or an object', input);
}

export function readTransaction(input: TransactionInput, field: string): Transaction {
  const source = typeof input === 'string' ? withoutHexPrefix(input) : bytesOf(input, field);
  if (source.length > MAX_TRANSACTION_BYTES * (typeof source === 'string' ? 2 : 1))
    throw new RangeError(`${field}: longer than the limit of 2 MiB`);
  return readHex(
    typeof source === 'string' ? source : bytesToHex(source),
    field,
    'transaction',
    read,
  );
}

/** The sender, and then the sponsor if there is one. The last of them pays the fee. */
export function signersOf({ origin, sponsor }: Transaction): Signer[] {
  return sponsor ? [origin, sponsor] : [origin];
}
