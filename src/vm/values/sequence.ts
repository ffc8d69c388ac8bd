import { sanitizedList } from './sanitize.js';
import { ascii, buffer, type SequenceValue, type StringValue, utf8, type Value } from './value.js';

export function lengthOf(sequence: SequenceValue): number {
  return sequence.kind === 'list' ? sequence.data.length : sequence.type.length;
}

/** A string of the same kind as `like`. */
export function stringLike(like: StringValue, text: string): StringValue {
  return like.kind === 'ascii' ? ascii(text) : utf8(text);
}

/** A string that can be indexed by character. JavaScript splits some characters in two. */
function charactersOf({ data, type }: StringValue): string | string[] {
  return data.length === type.length ? data : [...data];
}

/** A list's items, or the one-element pieces of a buffer or a string. */
export function elementsOf(sequence: SequenceValue): readonly Value[] {
  if (sequence.kind === 'list') return sequence.data;
  if (sequence.kind === 'buffer')
    return Array.from(sequence.data, (byte) => buffer(Uint8Array.of(byte)));
  return Array.from(sequence.data, (character) => stringLike(sequence, character));
}

export function sliceOf(sequence: SequenceValue, from: number, to: number): SequenceValue {
  if (sequence.kind === 'list') return sanitizedList(sequence.data.slice(from, to));
  if (sequence.kind === 'buffer') return buffer(sequence.data.subarray(from, to));
  const piece = charactersOf(sequence).slice(from, to);
  return stringLike(sequence, typeof piece === 'string' ? piece : piece.join(''));
}
