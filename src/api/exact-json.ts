import { isInteger, isSafeNumber, parse } from 'lossless-json';

/** Integers too large for a number stay as text. */
export function parseExactly(json: string): unknown {
  // The exact parser is slow, and most runs of digits are inside hex strings.
  if (!/(?:^|[:,[])\s*-?\d{16}/.test(json)) return JSON.parse(json);
  return parse(json, null, (digits) =>
    isInteger(digits) && !isSafeNumber(digits) ? digits : Number(digits),
  );
}
