import { bytesToHex } from '@noble/hashes/utils.js';
import { fail } from '../errors.js';
import { quote } from './describe.js';
import { accountPrincipal, MAX_ADDRESS_VERSION, type Principal } from './principal.js';

export const malformed = (detail: string): never => fail('Malformed', detail);

// A leading byte-order mark is a character like any other in a Clarity string.
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Reads big-endian fields in order, and never past the end. */
export class ByteReader {
  offset = 0;
  private readonly view: DataView;

  constructor(private readonly source: Uint8Array) {
    this.view = new DataView(source.buffer, source.byteOffset, source.byteLength);
  }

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
    return this.view.getUint8(this.advance(1));
  }

  u16(): number {
    return this.view.getUint16(this.advance(2));
  }

  u32(): number {
    return this.view.getUint32(this.advance(4));
  }

  u64(): bigint {
    return this.view.getBigUint64(this.advance(8));
  }

  u128(): bigint {
    return (this.u64() << 64n) | this.u64();
  }

  text(byteCount: number): string {
    const bytes = this.bytes(byteCount);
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
    const hash = bytesToHex(this.bytes(20));
    if (version > MAX_ADDRESS_VERSION)
      fail('BadAddressVersion', `no address has version ${version}`);
    return accountPrincipal(version, hash);
  }

  /** `count` items. Each takes a byte or more, so a false count fails before it costs anything. */
  repeat<T>(count: number, read: () => T): T[] {
    if (count > this.remaining) malformed(`truncated: too few bytes are left for ${count} items`);
    return Array.from({ length: count }, read);
  }

  end(): void {
    if (this.remaining > 0) malformed(`${this.remaining} bytes are left over at the end`);
  }
}
