import * as v from 'valibot';
import { printable, quote, shorten } from './text.js';

export function isRecord(input: unknown): input is Record<string, unknown> {
  return Object.prototype.toString.call(input) === '[object Object]';
}

export const HASH_PATTERN = /^(0x)?[0-9a-f]{64}$/i;

export function numberFrom(min: number, max: number): v.GenericSchema<number> {
  const message = `expected a whole number from ${min} to ${max}`;
  return v.pipe(
    v.number(message),
    v.integer(message),
    v.minValue(min, message),
    v.maxValue(max, message),
  );
}

/** A whole number of up to `bits` bits, as a number or as decimal text. */
export function wholeNumber(bits: number): v.GenericSchema<number | string> {
  const isValid = (input: unknown): boolean =>
    typeof input === 'number'
      ? Number.isSafeInteger(input) && input >= 0 && input < 2 ** bits
      : typeof input === 'string' && /^\d{1,39}$/.test(input) && BigInt(input) < 2n ** BigInt(bits);
  return v.custom(
    isValid,
    ({ input }) =>
      `expected a whole number of up to ${bits} bits (as text, above 2^53), got ${quote(input)}`,
  );
}

type KeysOf<T> = T extends unknown ? keyof T : never;

/** An object with one of several keys. Unlike a plain union, it reports the fault in that one. */
export function tagged<T>(
  variants: Record<KeysOf<T> & string, v.GenericSchema>,
  otherKeys: 'refused' | 'ignored' = 'refused',
): v.GenericSchema<T> {
  const object = (entries: v.ObjectEntries): v.GenericSchema =>
    otherKeys === 'refused' ? v.strictObject(entries) : v.looseObject(entries);
  const schemas = Object.entries<v.GenericSchema>(variants).map(
    ([key, schema]) => [key, object({ [key]: schema })] as const,
  );
  const unknown = v.never(
    `expected an object with one of the keys ${Object.keys(variants).join(', ')}`,
  );
  const choose = (input: unknown): v.GenericSchema =>
    (typeof input === 'object' && input && schemas.find(([key]) => key in input)?.[1]) || unknown;
  return v.lazy(choose) as v.GenericSchema<T>;
}

function explain(issue: v.BaseIssue<unknown>): string {
  if (!/^Invalid (type|key)/.test(issue.message)) return issue.message;
  if (issue.expected === 'never') return 'not expected here';
  return issue.received === 'undefined'
    ? 'missing'
    : `expected ${issue.expected}, got ${quote(issue.input)}`;
}

/** The first thing wrong with `input`, and where, or undefined if it is sound. */
export function faultIn(schema: v.GenericSchema, input: unknown): string | undefined {
  const issue = v.safeParse(schema, input, { abortEarly: true }).issues?.[0];
  if (!issue) return undefined;
  const path = (issue.path ?? [])
    .map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${shorten(String(key), 40)}`))
    .join('')
    .replace(/^\./, '');
  return printable(path ? `${path}: ${explain(issue)}` : explain(issue));
}
