import { secp256k1 } from '@noble/curves/secp256k1.js';
import type { Network } from '../../api/constants.js';
import { type ByteReader, malformed } from '../../vm/values/byte-reader.js';
import { ADDRESS_VERSIONS, accountPrincipal } from '../../vm/values/principal.js';
import type { Signer } from './transaction.js';

const SIGNATURE_BYTES = 65;
const PUBLIC_KEY_BYTES = 33;

const HASH_MODES = {
  0: { signatures: 'one', isSegwit: false },
  1: { signatures: 'exact', isSegwit: false },
  2: { signatures: 'one', isSegwit: true },
  3: { signatures: 'exact', isSegwit: true },
  5: { signatures: 'enough', isSegwit: false },
  7: { signatures: 'enough', isSegwit: true },
} as const;

interface Field {
  readonly isSignature: boolean;
  readonly isCompressed: boolean;
}

function readField(reader: ByteReader): Field {
  const field = reader.choice<Field>('multisig field type', {
    0: { isSignature: false, isCompressed: true },
    1: { isSignature: false, isCompressed: false },
    2: { isSignature: true, isCompressed: true },
    3: { isSignature: true, isCompressed: false },
  });
  const bytes = reader.bytes(field.isSignature ? SIGNATURE_BYTES : PUBLIC_KEY_BYTES);
  if (!field.isSignature && !secp256k1.utils.isValidPublicKey(bytes))
    malformed('a public key is not on the curve');
  return field;
}

/**
 * Reads a spending condition. Signatures are not checked, and a multisig one may still lack
 * some, so that a transaction can be simulated before it is signed.
 */
export function readSigner(reader: ByteReader, network: Network): Signer {
  const mode = reader.choice<(typeof HASH_MODES)[keyof typeof HASH_MODES]>('hash mode', HASH_MODES);
  const hash = reader.hex(20);
  const [nonce, fee] = [reader.u64(), reader.u64()];
  let allCompressed: boolean;
  if (mode.signatures === 'one') {
    allCompressed = reader.choice('key encoding', { 0: true, 1: false });
    reader.bytes(SIGNATURE_BYTES);
  } else {
    const fields = reader.repeat(reader.u32(), () => readField(reader));
    const [given, required] = [fields.filter((field) => field.isSignature).length, reader.u16()];
    if (mode.signatures === 'exact' && given > required)
      malformed(`${given} signatures, where ${required} are required`);
    allCompressed = fields.every((field) => field.isCompressed);
  }
  if (mode.isSegwit && !allCompressed) malformed('a SegWit hash mode needs compressed keys');
  const { single, multi } = ADDRESS_VERSIONS[network];
  return { account: accountPrincipal(mode === HASH_MODES[0] ? single : multi, hash), nonce, fee };
}
