import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { ClarityType, type ClarityValue, ClarityWireType } from '@stacks/transactions';
import { checkAddress } from './names.js';

// The bytes of `@stacks/transactions` (SIP-005), as hex. It checks each address anew and copies
// each part many times, which takes longer than the engine takes to run a call.

export function numberHex(number: number | bigint, bytes: number): string {
  return number.toString(16).padStart(bytes * 2, '0');
}

/** Node's way is much the faster on the source of a contract. */
const longHex = (text: string): string =>
  globalThis.Buffer?.from(text).toString('hex') ?? bytesToHex(utf8ToBytes(text));

/** UTF-8, behind a length of `width` bytes. */
export function textHex(text: string, width: 1 | 4): string {
  let hex = '';
  if (text.length > 128 || /[^ -~]/.test(text)) hex = longHex(text);
  else for (let at = 0; at < text.length; at++) hex += text.charCodeAt(at).toString(16);
  return numberHex(hex.length / 2, width) + hex;
}

/** An address, and then a contract's name if it has one. */
export function principalHex(principal: string): string {
  const [address, name] = principal.split('.');
  const { version, hash } = checkAddress(address, 'principal');
  return numberHex(version, 1) + hash + (name === undefined ? '' : textHex(name, 1));
}

function contentsOf(value: ClarityValue): string {
  switch (value.type) {
    case ClarityType.Int:
    case ClarityType.UInt:
      return numberHex(BigInt.asUintN(128, BigInt(value.value)), 16);
    case ClarityType.Buffer:
      return numberHex(value.value.length / 2, 4) + value.value.toLowerCase();
    case ClarityType.StringASCII:
    case ClarityType.StringUTF8:
      return textHex(value.value, 4);
    case ClarityType.PrincipalStandard:
    case ClarityType.PrincipalContract:
      return principalHex(value.value);
    case ClarityType.List:
      return listHex(value.value);
    case ClarityType.Tuple: {
      // The library's order, so that the txid is the one that a wallet would get from it.
      const names = Object.keys(value.value).sort((a, b) => a.localeCompare(b));
      const fields = names.map((name) => textHex(name, 1) + valueToHex(value.value[name]));
      return numberHex(names.length, 4) + fields.join('');
    }
    default:
      return 'value' in value ? valueToHex(value.value) : '';
  }
}

/** For a value that has been checked. */
export function valueToHex(value: ClarityValue): string {
  return numberHex(ClarityWireType[value.type], 1) + contentsOf(value);
}

export function listHex(values: readonly ClarityValue[]): string {
  return numberHex(values.length, 4) + values.map(valueToHex).join('');
}
