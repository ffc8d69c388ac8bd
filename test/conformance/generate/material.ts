import { ed25519 } from '@noble/curves/ed25519.js';
import { p256 } from '@noble/curves/nist.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { numberToBytesBE } from '@noble/curves/utils.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, concatBytes } from '@noble/hashes/utils.js';

// Random bytes are never a signature, a proof or a Bitcoin transaction. These are, or nearly are.

/** A buffer literal, now and then with a changed bit or a missing byte. */
export function nearly(random, bytes) {
  const copy = bytes.slice();
  if (copy.length > 0 && random.chance(0.12))
    copy[random.chance(0.3) ? 0 : random.below(copy.length)] ^= 1 << random.below(8);
  return `0x${bytesToHex(random.chance(0.04) ? copy.subarray(0, -1) : copy)}`;
}

const signed = new Map();

/** Signing is slow, so there are only a few of each. */
function cached(random, name, make, count = 6) {
  const index = random.below(count);
  const key = `${name} ${index}`;
  if (!signed.has(key))
    signed.set(key, make(sha256(Uint8Array.of(index)), sha256(Uint8Array.of(index, 1)), index));
  return signed.get(key).map((bytes) => nearly(random, bytes));
}

/** The hash, the signature and the public key. Some signatures have a high S, which Clarinet's secp256k1 accepts and a node's does not. */
export function ecdsa({ random, world }, name) {
  const curve = name === 'k1' ? secp256k1 : p256;
  return cached(
    random,
    name,
    (secret, hash, index) => {
      const bytes = curve.sign(hash, secret, {
        prehash: name === 'r1' && index % 2 === 0,
        format: 'recovered',
      });
      const { r, s, recovery } = curve.Signature.fromBytes(bytes, 'recovered');
      const isHigh = index >= 4;
      const compact = concatBytes(
        numberToBytesBE(r, 32),
        numberToBytesBE(isHigh ? curve.Point.Fn.ORDER - s : s, 32),
      );
      const signature =
        name === 'k1' ? concatBytes(compact, Uint8Array.of(recovery ^ Number(isHigh))) : compact;
      return [hash, signature, curve.getPublicKey(secret)];
    },
    name === 'k1' && world.lowSOnly ? 4 : 6,
  );
}

/** The message, the signature and the public key. One key is the identity, which lax checks accept. */
export function eddsa(random) {
  const identity = ed25519.Point.ZERO.toBytes();
  return cached(random, 'ed', (secret, message, index) =>
    index === 0
      ? [message, concatBytes(identity, new Uint8Array(32)), identity]
      : [message, ed25519.sign(message, secret), ed25519.getPublicKey(secret)],
  );
}

export function merkleProof(random) {
  let row = random.several(1, 7, () => random.bytes(32));
  const index = random.below(row.length);
  const [leaf, count] = [row[index], row.length + (random.chance(0.2) ? random.pick([-1, 1]) : 0)];
  const path = [];
  for (let position = index; row.length > 1; position >>= 1) {
    const level = row.length % 2 ? [...row, row.at(-1)] : row;
    path.push(nearly(random, level[position ^ 1]));
    row = level
      .filter((_, at) => at % 2 === 0)
      .map((left, at) => sha256(sha256(concatBytes(left, level[2 * at + 1]))));
  }
  return [
    nearly(random, leaf),
    nearly(random, row[0]),
    `u${index}`,
    `u${count}`,
    `(list ${path.join(' ')})`,
  ];
}

export function bitcoinTransaction(random) {
  const count = (number) =>
    number < 0xfd && !random.chance(0.01)
      ? Uint8Array.of(number)
      : Uint8Array.of(0xfd, number & 0xff, number >> 8);
  const many = (items) => concatBytes(count(items.length), ...items);
  const script = () => {
    const length = random.pick([0, 22, 34, 34, 25, 300, 1024, 1025]);
    return concatBytes(count(length), random.bytes(length));
  };
  const inputs = random.several(0, 2, () =>
    concatBytes(random.bytes(36), script(), random.bytes(4)),
  );
  const outputs = random.several(0, 3, () => concatBytes(random.bytes(8), script()));
  const isSegwit = random.chance(0.5);
  const witnesses = isSegwit ? inputs.map(() => many(random.several(0, 2, script))) : [];
  const marker = Uint8Array.from(isSegwit ? [0, 1] : []);
  return nearly(
    random,
    concatBytes(
      random.bytes(4),
      marker,
      many(inputs),
      many(outputs),
      ...witnesses,
      random.bytes(4),
    ),
  );
}
