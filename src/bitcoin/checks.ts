import { isBytes } from '@noble/hashes/utils.js';
import { quote } from '../api/text.js';

// Kept apart from the checks on Clarity names, which would add an address codec to every bundle.

export const HASH_LENGTH = 32;
export const MAX_U32 = 0xffffffff;

export function refuse(field: string, expected: string, input: unknown): never {
  const got = isBytes(input) ? `${input.length} bytes` : quote(input);
  throw new TypeError(`${field}: expected ${expected}, got ${got}`);
}

/** Gives a copy, so that a caller who reuses a buffer cannot change a result. */
export function checkBytes(input: unknown, field: string, length?: number): Uint8Array {
  if (!isBytes(input)) refuse(field, 'a Uint8Array', input);
  if (length !== undefined && input.length !== length) refuse(field, `${length} bytes`, input);
  return new Uint8Array(input);
}

export function checkHash(input: unknown, field: string): Uint8Array {
  return checkBytes(input, field, HASH_LENGTH);
}

export function checkNumber(input: number, field: string, min = 0, max = MAX_U32): number {
  return Number.isInteger(input) && input >= min && input <= max
    ? input
    : refuse(field, `a whole number from ${min} to ${max}`, input);
}

/** Tools disagree on whether a version has a sign, so either reading of its 32 bits will do. */
export function checkVersion(input: number): number {
  return checkNumber(input, 'version', -(2 ** 31)) | 0;
}

export function checkObject(input: unknown, field: string): void {
  if (typeof input !== 'object' || input === null || Array.isArray(input) || isBytes(input))
    refuse(field, 'an object', input);
}

/** Unlike `map`, it visits the holes of a sparse array. */
export function checkEach<From, To>(
  input: readonly From[],
  field: string,
  check: (item: From, field: string) => To,
): To[] {
  if (!Array.isArray(input)) refuse(field, 'an array', input);
  return Array.from(input, (item, index) => check(item, `${field}[${index}]`));
}
