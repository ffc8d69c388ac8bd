import { fail } from '../errors.js';
import { quote } from './describe.js';
import { BYTE_HEX } from './encode.js';
import { accountPrincipal, MAX_ADDRESS_VERSION, type Principal } from './principal.js';

export const malformed = (detail: string): never => fail('Malformed', detail);

const SHORT_TEXT = 12;

// A leading byte-order mark is a character like any other in a Clarity string.
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Reads big-endian fields in order, and never past the end. */
export class ByteReader {
  offset = 0;

  constructor(private readonly source: Uint8Array) {}

  get remaining(): number {
    return this.source.length - this.offset;
  }

  private advance(count: number): number {
    if (count > this.remaining) {
      malformed(`truncated: it ends at byte ${this.source.length}, inside a ${count}-byte field`);
    }
    this.offset += count;
    return this.offset - count;
  }

  bytes(count: number): Uint8Array {
    return this.source.subarray(this.advance(count), this.offset);
  }

  u8(): number {
    return this.source[this.advance(1)];
  }

  private number(width: 2 | 4): number {
    let number = 0;
    for (let at = this.advance(width); at < this.offset; at++)
      number = number * 256 + this.source[at];
    return number;
  }

  u16(): number {
    return this.number(2);
  }

  u32(): number {
    return this.number(4);
  }

  u64(): bigint {
    this.offset = this.advance(8);
    const [high, low] = [this.u32(), this.u32()];
    return high < 2 ** 21 ? BigInt(high * 2 ** 32 + low) : (BigInt(high) << 32n) | BigInt(low);
  }

  u128(): bigint {
    const high = this.u64();
    return high === 0n ? this.u64() : (high << 64n) | this.u64();
  }

  hex(byteCount: number): string {
    let hex = '';
    for (let at = this.advance(byteCount); at < this.offset; at++) hex += BYTE_HEX[this.source[at]];
    return hex;
  }

  text(byteCount: number): string {
    const start = this.advance(byteCount);
    const { source, offset } = this;
    // A decoder takes longer to call than a name takes to copy.
    if (byteCount <= SHORT_TEXT) {
      let text = '';
      for (let at = start; at < offset && source[at] < 0x80; at++)
        text += String.fromCharCode(source[at]);
      if (text.length === byteCount) return text;
    }
    const bytes = source.subarray(start, offset);
    try {
      return decoder.decode(bytes);
    } catch {
      return malformed('text is not valid UTF-8');
    }
  }

  /** What the next byte stands for. */
  choice<T>(what: string, meanings: Readonly<Record<number, T>>): T {
    const byte = this.u8();
    return meanings[byte] ?? malformed(`unknown ${what} ${byte} at byte ${this.offset - 1}`);
  }

  /** A name behind a one-byte length. */
  name(isValid: (name: string) => boolean): string {
    const name = this.text(this.u8());
    return isValid(name) ? name : malformed(`${quote(name)} is not a valid name`);
  }

  address(): Principal {
    const version = this.u8();
    const hash = this.hex(20);
    if (version > MAX_ADDRESS_VERSION)
      fail('BadAddressVersion', `no address has version ${version}`);
    return accountPrincipal(version, hash);
  }

  /** `count` items. Each takes a byte or more, so a false count fails before it costs anything. */
  repeat<T>(count: number, read: () => T): T[] {
    if (count > this.remaining) malformed(`truncated: too few bytes are left for ${count} items`);
    const items: T[] = [];
    while (items.length < count) items.push(read());
    return items;
  }

  end(): void {
    if (this.remaining > 0) malformed(`${this.remaining} bytes are left over at the end`);
  }
}
