import { hexToBytes } from '@noble/hashes/utils.js';
import { MAX_TRANSACTION_BYTES } from '../../api/constants.js';
import { reportAs } from '../../vm/errors.js';
import { explainCharacter, positionAt } from '../../vm/syntax/lexer.js';
import { ByteReader, malformed } from '../../vm/values/byte-reader.js';
import { MAX_WIRE_DEPTH, readValue } from '../../vm/values/decode.js';
import { encode } from '../../vm/values/encode.js';
import { asPrincipal } from '../../vm/values/expect.js';
import {
  contractPrincipal,
  isClarityName,
  isContractName,
  MAX_CONTRACT_NAME_LENGTH,
  type Principal,
} from '../../vm/values/principal.js';
import type { Value } from '../../vm/values/value.js';
import { hashHex } from '../platform.js';
import { readSigner } from './read-signer.js';
import type {
  Comparison,
  Expectation,
  Payload,
  PostCondition,
  Transaction,
} from './transaction.js';

const MEMO_BYTES = 34;
const TESTNET_BIT = 0x80;
const COMPARISONS: Record<number, Comparison> = {
  1: 'exactly',
  2: 'more than',
  3: 'at least',
  4: 'less than',
  5: 'at most',
};
const PAYLOAD_TYPES = [
  'transfer',
  'deploy',
  'call',
  'miner',
  'miner',
  'miner',
  'versioned deploy',
  'miner',
  'miner',
] as const;
const NFT_EXPECTATIONS: Record<number, Expectation> = { 16: 'must', 17: 'must not', 18: 'may' };
const POX_EXPECTATIONS: Record<number, Expectation> = { 48: 'must not', 49: 'may', 50: 'must' };

/**
 * Reads a transaction as strictly as the node does. `@stacks/transactions` accepts bytes that
 * the node refuses, and those must not get a receipt.
 */
export function readTransaction(bytes: Uint8Array): Transaction {
  return reportAs(
    'Malformed',
    () => new TransactionReader(bytes).read(),
    'not a valid transaction',
  );
}

class TransactionReader {
  private readonly reader: ByteReader;
  /** The node hashes a transaction as it would write it, with tuple fields in order. */
  private canonical: Uint8Array;

  constructor(private readonly bytes: Uint8Array) {
    if (bytes.length > MAX_TRANSACTION_BYTES) malformed('it is longer than the limit of 2 MiB');
    this.reader = new ByteReader(bytes);
    this.canonical = bytes;
  }

  private rewrite(part: ArrayLike<number>, offset: number): void {
    if (this.canonical === this.bytes) this.canonical = this.bytes.slice();
    this.canonical.set(part, offset);
  }

  read(): Transaction {
    const { reader } = this;
    const version = reader.u8();
    if (version & ~TESTNET_BIT) this.rewrite([version & TESTNET_BIT], 0);
    const network = version & TESTNET_BIT ? 'testnet' : 'mainnet';
    const chainId = reader.u32();
    const isSponsored = reader.choice('authorisation type', { 4: false, 5: true });
    const origin = readSigner(reader, network);
    const sponsor = isSponsored ? readSigner(reader, network) : undefined;
    reader.choice('anchor mode', { 1: true, 2: true, 3: true });
    const mode = reader.choice<Transaction['mode']>('post-condition mode', {
      1: 'allow',
      2: 'deny',
      3: 'originator',
    });
    const postConditions = reader.repeat(reader.u32(), () => this.postCondition(origin.account));
    const payload = this.payload(origin.account);
    reader.end();
    return {
      id: hashHex('sha512-256', this.canonical),
      network,
      chainId,
      origin,
      sponsor,
      mode,
      postConditions,
      payload,
    };
  }

  private value(): Value {
    const { offset } = this.reader;
    const value = readValue(this.reader, MAX_WIRE_DEPTH);
    if (typeof value === 'object' && value.type.depth > (value.kind === 'tuple' ? 1 : 2))
      this.rewrite(hexToBytes(encode(value)), offset);
    return value;
  }

  private contract(issuer = this.reader.address()): Principal {
    const name = this.reader.name(
      (each) => isContractName(each) && each.length <= MAX_CONTRACT_NAME_LENGTH,
    );
    return contractPrincipal(issuer, name);
  }

  private asset(): string {
    return `${this.contract().id}::${this.reader.name(isClarityName)}`;
  }

  private postCondition(origin: Principal): PostCondition {
    const { reader } = this;
    const kind = reader.choice<PostCondition['kind']>('post-condition type', [
      'stx',
      'ft',
      'nft',
      'staking',
      'pox',
    ]);
    const owner = reader.choice('post-condition principal type', {
      1: () => origin,
      2: () => reader.address(),
      3: () => this.contract(),
    })();
    const limit = (): { comparison: Comparison; amount: bigint } => ({
      comparison: reader.choice('condition code', COMPARISONS),
      amount: reader.u64(),
    });
    switch (kind) {
      case 'ft':
        return { kind, owner, asset: this.asset(), ...limit() };
      case 'nft':
        return {
          kind,
          owner,
          asset: this.asset(),
          id: this.value(),
          expectation: reader.choice('condition code', NFT_EXPECTATIONS),
        };
      case 'pox':
        return { kind, owner, expectation: reader.choice('condition code', POX_EXPECTATIONS) };
      default:
        return { kind, owner, ...limit() };
    }
  }

  private payload(origin: Principal): Payload {
    const { reader } = this;
    const type = reader.choice<(typeof PAYLOAD_TYPES)[number]>('payload type', PAYLOAD_TYPES);
    switch (type) {
      case 'transfer':
        return {
          kind: type,
          recipient: asPrincipal(this.value()),
          amount: reader.u64(),
          memo: reader.bytes(MEMO_BYTES),
        };
      case 'call':
        return {
          kind: type,
          contract: this.contract(),
          name: reader.name(isClarityName),
          args: reader.repeat(reader.u32(), () => this.value()),
        };
      case 'deploy':
        return this.deploy(origin);
      case 'versioned deploy':
        return this.deploy(
          origin,
          reader.choice('Clarity version', { 1: 1, 2: 2, 3: 3, 4: 4, 5: 5, 6: 6 }),
        );
      default:
        return malformed('coinbase, tenure-change and microblock payloads are not simulated');
    }
  }

  private deploy(origin: Principal, version?: number): Payload {
    const contract = this.contract(origin);
    const source = this.reader.text(this.reader.u32());
    const stray = /[^\t\n -~]/u.exec(source);
    if (stray) {
      const { line, column } = positionAt(source, stray.index);
      malformed(`line ${line}, column ${column} of the source: ${explainCharacter(stray[0])}`);
    }
    return { kind: 'deploy', contract, source, version };
  }
}
