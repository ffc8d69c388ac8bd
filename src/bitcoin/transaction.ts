import { RawOldTx, RawTx } from '@scure/btc-signer/script.js';
import { printable, shorten } from '../api/text.js';
import { reversed, sha256d } from './bytes.js';
import {
  checkBytes,
  checkEach,
  checkHash,
  checkNumber,
  checkObject,
  checkVersion,
  refuse,
} from './checks.js';

/** Allows replace-by-fee and a lock time, as wallets do. */
const DEFAULT_SEQUENCE = 0xfffffffd;
/** The library's errors quote every byte that it did not read. */
const MAX_REASON_LENGTH = 100;

export interface BitcoinTxInput {
  /** In internal order: the reverse of what explorers show. */
  prevTxid: Uint8Array;
  prevVout: number;
  /** Empty by default. */
  scriptSig?: Uint8Array;
  /** `0xfffffffd` by default. */
  sequence?: number;
  /** The witness stack. If any input has one, this is a SegWit transaction. */
  witness?: Uint8Array[];
}

export interface BitcoinTxOutput {
  /** In satoshis. */
  value: bigint;
  scriptPubKey: Uint8Array;
}

export interface BitcoinTxOptions {
  /** 2 by default. */
  version?: number;
  inputs: readonly BitcoinTxInput[];
  outputs: readonly { value: bigint | number; scriptPubKey: Uint8Array }[];
  /** 0 by default. */
  locktime?: number;
}

export interface ForgedBitcoinTx {
  /** The transaction without its witnesses, which is what `txid` covers. */
  bytes: Uint8Array;
  /** Another name for `bytes`. */
  rawTx: Uint8Array;
  /** In internal order, as Merkle trees and `prevTxid` take it. */
  txid: Uint8Array;
  /** In display order, as explorers show it. */
  txidDisplay: Uint8Array;
  /** The whole transaction, which is what `wtxid` covers. With no witness it equals `bytes`. */
  witnessBytes: Uint8Array;
  wtxid: Uint8Array;
  wtxidDisplay: Uint8Array;
  inputs: Required<BitcoinTxInput>[];
  outputs: BitcoinTxOutput[];
}

function checkInput(input: BitcoinTxInput, field: string): Required<BitcoinTxInput> {
  checkObject(input, field);
  return {
    prevTxid: checkHash(input.prevTxid, `${field}.prevTxid`),
    prevVout: checkNumber(input.prevVout, `${field}.prevVout`),
    scriptSig: checkBytes(input.scriptSig ?? new Uint8Array(), `${field}.scriptSig`),
    sequence: checkNumber(input.sequence ?? DEFAULT_SEQUENCE, `${field}.sequence`),
    witness: checkEach(input.witness ?? [], `${field}.witness`, checkBytes),
  };
}

function checkOutput(output: BitcoinTxOptions['outputs'][number], field: string): BitcoinTxOutput {
  checkObject(output, field);
  const { value } = output;
  const isExact = typeof value === 'bigint' || Number.isSafeInteger(value);
  if (!isExact || value < 0 || value >= 2n ** 64n)
    refuse(`${field}.value`, 'a whole number of satoshis that fits 64 bits', value);
  return {
    value: BigInt(value),
    scriptPubKey: checkBytes(output.scriptPubKey, `${field}.scriptPubKey`),
  };
}

export function hasWitness({ inputs }: Pick<ForgedBitcoinTx, 'inputs'>): boolean {
  return inputs.some(({ witness }) => witness.length > 0);
}

/**
 * Builds a Bitcoin transaction. Nothing is signed, and its inputs need not exist.
 *
 * @example
 * const deposit = forgeBitcoinTx({
 *   inputs: [{ prevTxid: new Uint8Array(32).fill(1), prevVout: 0 }],
 *   outputs: [{ value: 50_000n, scriptPubKey: p2trScript(bridgeKey) }],
 * });
 */
export function forgeBitcoinTx(options: BitcoinTxOptions): ForgedBitcoinTx {
  checkObject(options, 'options');
  const inputs = checkEach(options.inputs, 'inputs', checkInput);
  const outputs = checkEach(options.outputs, 'outputs', checkOutput);
  const fields = {
    version: checkVersion(options.version ?? 2),
    inputs: inputs.map(({ prevTxid, prevVout, scriptSig, sequence }) => ({
      // The library's ids are in display order.
      txid: reversed(prevTxid),
      index: prevVout,
      finalScriptSig: scriptSig,
      sequence,
    })),
    outputs: outputs.map(({ value, scriptPubKey }) => ({ amount: value, script: scriptPubKey })),
    lockTime: checkNumber(options.locktime ?? 0, 'locktime'),
  };
  const bytes = RawOldTx.encode(fields);
  const witnessBytes = hasWitness({ inputs })
    ? RawTx.encode({ ...fields, segwitFlag: true, witnesses: inputs.map(({ witness }) => witness) })
    : bytes.slice();
  const [txid, wtxid] = [sha256d(bytes), sha256d(witnessBytes)];
  return {
    bytes,
    rawTx: bytes,
    txid,
    txidDisplay: reversed(txid),
    witnessBytes,
    wtxid,
    wtxidDisplay: reversed(wtxid),
    inputs,
    outputs,
  };
}

function decode(bytes: Uint8Array, field: string): ReturnType<typeof RawTx.decode> {
  try {
    return RawTx.decode(bytes);
  } catch (cause) {
    const message = cause instanceof Error ? cause.message : String(cause);
    const reason = printable(shorten(message, MAX_REASON_LENGTH));
    throw new TypeError(`${field}: not a Bitcoin transaction: ${reason}`, { cause });
  }
}

/** Reads a serialised transaction, with or without witnesses. */
export function readBitcoinTx(bytes: Uint8Array, field: string): ForgedBitcoinTx {
  const { version, inputs, outputs, witnesses, lockTime } = decode(bytes, field);
  return forgeBitcoinTx({
    version,
    inputs: inputs.map(({ txid, index, finalScriptSig, sequence }, position) => ({
      prevTxid: reversed(txid),
      prevVout: index,
      scriptSig: finalScriptSig,
      sequence,
      witness: witnesses?.[position],
    })),
    outputs: outputs.map(({ amount, script }) => ({ value: amount, scriptPubKey: script })),
    locktime: lockTime,
  });
}
