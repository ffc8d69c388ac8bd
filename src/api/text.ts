const QUOTE_LIMIT = 100;

/** Spells out control and direction characters, so that text cannot act on a terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu,
    (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
}

export function shorten(text: string, limit: number): string {
  return text.length > limit ? `${text.slice(0, limit)}...` : text;
}

/** Shows any input in a message. */
export function quote(input: unknown): string {
  if (typeof input === 'string') return `"${printable(shorten(input, QUOTE_LIMIT))}"`;
  if (typeof input === 'function') return 'a function';
  if (typeof input !== 'object' || input === null) return String(input);
  return Array.isArray(input) ? 'an array' : 'an object';
}

export function withoutHexPrefix(hex: string): string {
  return hex[0] === '0' && (hex[1] === 'x' || hex[1] === 'X') ? hex.slice(2) : hex;
}

export function sameHex(a: string, b: string): boolean {
  return withoutHexPrefix(a).toLowerCase() === withoutHexPrefix(b).toLowerCase();
}

/** Why text is not a whole number of bytes in hex, if it is not. */
export function hexFault(hex: string): string | undefined {
  const stray = /[^0-9a-f]/i.exec(hex);
  if (stray) return `not hex: ${quote(stray[0])} at character ${stray.index}`;
  return hex.length % 2 ? 'not hex: it has an odd number of digits' : undefined;
}
