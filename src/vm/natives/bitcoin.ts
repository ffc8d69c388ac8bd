import { bytesToNumberLE, equalBytes } from '@noble/curves/utils.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { price, stepped } from '../costs/price.js';
import { attempt } from '../errors.js';
import {
  ANY_BUFFER,
  BOOL,
  bufferType,
  listType,
  responseType,
  tupleTypeOf,
  UINT,
} from '../types/type.js';
import { ByteReader, malformed } from '../values/byte-reader.js';
import { asBytes, asUint, bufferLength, wrongValue } from '../values/expect.js';
import { buffer, err, ok, tupleOf, type Value } from '../values/value.js';
import { binary, counted, expecting, type Native } from './native.js';

const HASH = bufferType(32);
const MAX_PROOF_DEPTH = 24;
const MAX_SCRIPT_LENGTH = 1024;
const [BAD_TRANSACTION, NO_SUCH_OUTPUT, SCRIPT_TOO_LONG] = [err(1n), err(2n), err(3n)];

const doubleSha256 = (...parts: Uint8Array[]): Uint8Array => sha256(sha256(concatBytes(...parts)));

/** A sibling may equal its node only where Bitcoin pads an odd row, and there it must. */
function provesInclusion(
  leaf: Uint8Array,
  root: Uint8Array,
  index: bigint,
  count: bigint,
  path: Uint8Array[],
): boolean {
  if (index >= count) return false;
  let [node, position, last] = [leaf, index, count - 1n];
  for (const sibling of path) {
    const isPadding = position === last && position % 2n === 0n;
    if (last === 0n || equalBytes(sibling, node) !== isPadding) return false;
    node = position % 2n ? doubleSha256(sibling, node) : doubleSha256(node, sibling);
    position /= 2n;
    last /= 2n;
  }
  return last === 0n && equalBytes(node, root);
}

interface Transaction {
  readonly id: Uint8Array;
  readonly outputs: readonly { amount: bigint; script: Uint8Array }[];
}

/** Written out because what the node accepts is consensus, and libraries differ at the edges. */
function readTransaction(bytes: Uint8Array): Transaction {
  const reader = new ByteReader(bytes);
  const length = (): number => {
    const first = reader.u8();
    if (first < 0xfd) return first;
    const width = 2 ** (first - 0xfc);
    const number = Number(bytesToNumberLE(reader.bytes(width)));
    return number >= (width === 2 ? 0xfd : 2 ** (width * 4))
      ? number
      : malformed('a length is padded');
  };
  const sized = (): Uint8Array => reader.bytes(length());

  const version = reader.bytes(4);
  const hasWitnesses = bytes[4] === 0 && bytes[5] !== 0;
  if (hasWitnesses && reader.u16() !== 1) malformed('unknown SegWit flag');
  const start = reader.offset;
  const inputs = reader.repeat(length(), () => [reader.bytes(36), sized(), reader.u32()]);
  const outputs = reader.repeat(length(), () => ({
    amount: bytesToNumberLE(reader.bytes(8)),
    script: sized(),
  }));
  const body = bytes.subarray(start, reader.offset);
  if (hasWitnesses) {
    const witnesses = inputs.flatMap(() => reader.repeat(length(), sized));
    if (inputs.length > 0 && witnesses.length === 0)
      malformed('the SegWit flag is set for nothing');
  }
  const lockTime = reader.bytes(4);
  reader.end();
  return { id: doubleSha256(version, body, lockTime), outputs };
}

function pathOf(value: Value): readonly Value[] | undefined {
  return typeof value === 'object' && value.kind === 'list' ? value.data : undefined;
}

export const BITCOIN: readonly Native[] = [
  {
    name: 'verify-merkle-proof',
    since: 6,
    check: expecting([HASH, HASH, UINT, UINT, listType(HASH, MAX_PROOF_DEPTH)], BOOL),
    compile: counted(
      5,
      price(stepped(4, 38)),
      (values) => {
        const [leaf, root] = [asBytes(values[0], 32, 32), asBytes(values[1], 32, 32)];
        const [index, count] = [asUint(values[2]), asUint(values[3])];
        const path = pathOf(values[4]) ?? wrongValue('a list of hashes', values[4]);
        if (path.some((sibling) => bufferLength(sibling) !== 32)) return false;
        const siblings = path.map((sibling) => asBytes(sibling));
        return provesInclusion(leaf, root, index, count, siblings);
      },
      (value, index) => (index === 4 ? (pathOf(value)?.length ?? 0) : 0),
    ),
  },
  {
    name: 'get-bitcoin-tx-output?',
    since: 6,
    check: expecting(
      [ANY_BUFFER, UINT],
      responseType(
        tupleTypeOf({ script: bufferType(MAX_SCRIPT_LENGTH), amount: UINT, txid: HASH }),
        UINT,
      ),
    ),
    compile: binary(
      price(stepped(512, 38)),
      (raw, position) => {
        const [bytes, index] = [asBytes(raw), asUint(position)];
        if (index >= 2n ** 64n) return NO_SUCH_OUTPUT;
        const transaction = attempt(() => readTransaction(bytes));
        if (!transaction) return BAD_TRANSACTION;
        const output = transaction.outputs.at(Number(index));
        if (!output) return NO_SUCH_OUTPUT;
        if (output.script.length > MAX_SCRIPT_LENGTH) return SCRIPT_TOO_LONG;
        return ok(
          tupleOf({
            script: buffer(output.script),
            amount: output.amount,
            txid: buffer(transaction.id),
          }),
        );
      },
      (value, index) => (index === 0 ? bufferLength(value) : 0),
    ),
  },
];
