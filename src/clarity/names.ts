import { c32addressDecode } from 'c32check';
import QuickLRU from 'quick-lru';
import type { Network } from '../api/constants.js';
import { quote } from '../api/text.js';

// Checks on what callers write. Each error starts with the field at fault.

export function refuse(field: string, expected: string, input: unknown): never {
  throw new TypeError(`${field}: expected ${expected}, got ${quote(input)}`);
}

export interface Address {
  readonly version: number;
  readonly hash: string;
}

/** Decoding checks a checksum, which is slow, and callers use the same few addresses. */
const decoded = new QuickLRU<string, Address>({ maxSize: 1000 });

function decodeAddress(text: string): Address | undefined {
  if (typeof text !== 'string' || !/^S[0-9A-HJKMNP-TV-Z]{27,40}$/.test(text)) return undefined;
  try {
    const [version, hash] = c32addressDecode(text);
    return hash.length === 40 ? { version, hash } : undefined;
  } catch {
    return undefined;
  }
}

export function checkAddress(text: string, field: string): Address {
  const known = decoded.get(text);
  if (known) return known;
  const address =
    decodeAddress(text) ?? refuse(field, 'a Stacks address with a valid checksum', text);
  decoded.set(text, address);
  return address;
}

const ACCOUNT_KINDS: Readonly<Record<number, { network: Network; isMultisig: boolean }>> = {
  22: { network: 'mainnet', isMultisig: false },
  20: { network: 'mainnet', isMultisig: true },
  26: { network: 'testnet', isMultisig: false },
  21: { network: 'testnet', isMultisig: true },
};

/** An address that can sign a transaction. */
export interface Account extends Address {
  readonly network: Network;
  readonly isMultisig: boolean;
}

export function checkAccount(text: string, field: string, network?: Network): Account {
  const address = checkAddress(text, field);
  const kind =
    ACCOUNT_KINDS[address.version] ??
    refuse(field, 'an address that starts with SP, SM, ST or SN', text);
  return kind.network === (network ?? kind.network)
    ? {
        version: address.version,
        hash: address.hash,
        network: kind.network,
        isMultisig: kind.isMultisig,
      }
    : refuse(field, `a ${network} address`, text);
}

export function checkContractName(name: string, field: string): string {
  const isValid = typeof name === 'string' && /^[a-zA-Z][\w-]{0,39}$/.test(name);
  return isValid
    ? name
    : refuse(field, 'a contract name: a letter, then up to 39 letters, digits, - or _', name);
}

export function checkContractId(id: string, field: string): [address: string, name: string] {
  const parts = typeof id === 'string' ? id.split('.') : [];
  if (parts.length !== 2) refuse(field, 'a contract id, as ADDRESS.name', id);
  checkAddress(parts[0], field);
  return [parts[0], checkContractName(parts[1], field)];
}

export function checkPrincipal(text: string, field: string): string {
  (typeof text === 'string' && text.includes('.') ? checkContractId : checkAddress)(text, field);
  return text;
}

/** The name of a function, a variable, a map, a token or a tuple's field. */
export function checkName(name: string, field: string): string {
  const isValid =
    typeof name === 'string' && /^(?:[a-zA-Z][\w!?+<>=/*-]{0,127}|[-+=/*]|[<>]=?)$/.test(name);
  return isValid ? name : refuse(field, 'a Clarity name', name);
}

/** A number must be exact, so one above 2^53 has to come as a bigint or as text. */
export function checkInteger(input: unknown, field: string, min: bigint, max: bigint): bigint {
  const isExact =
    typeof input === 'bigint' ||
    Number.isSafeInteger(input) ||
    (typeof input === 'string' && /^-?\d{1,39}$/.test(input));
  if (!isExact) refuse(field, 'a whole number (as a bigint, above 2^53)', input);
  const integer = BigInt(input as bigint | number | string);
  return integer >= min && integer <= max
    ? integer
    : refuse(field, `a number from ${min} to ${max}`, input);
}

export function checkU64(input: unknown, field: string): bigint {
  return checkInteger(input, field, 0n, 2n ** 64n - 1n);
}
