import type { ClarityValue } from '@stacks/transactions';
import type { LimitFunction } from 'p-limit';
import type { ReadOptions } from '../api/routing.js';
import { type Read, sendReads } from './reads.js';

/** Well under the body limit of any server. One read that is larger goes alone. */
const MAX_PART_CHARACTERS = 512 * 1024;

export interface Waiter {
  resolve(value: ClarityValue): void;
  reject(reason: unknown): void;
}

interface Entry {
  readonly read: Read;
  readonly waiters: Waiter[];
}

function rejectAll(entries: readonly Entry[], reason: unknown): void {
  for (const { waiters } of entries) for (const waiter of waiters) waiter.reject(reason);
}

/** The reads that wait for one block, with identical ones merged. */
export class ReadWindow {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly tip: string | undefined) {}

  add(read: Read, waiter: Waiter): void {
    const key = `${read.kind} ${read.fields.join(' ')}`;
    const entry = this.entries.get(key) ?? { read, waiters: [] };
    entry.waiters.push(waiter);
    this.entries.set(key, entry);
  }

  /** Settles every read. It never rejects. */
  async send(options: ReadOptions, maxReads: number, limit: LimitFunction): Promise<void> {
    // A session has no block to pin parts to, so a step could come between them.
    const parts =
      options.sessionId === undefined ? this.split(maxReads) : [[...this.entries.values()]];
    let { tip } = this;
    const sendPart = async (part: readonly Entry[]): Promise<void> => {
      const reads = part.map(({ read }) => read);
      const answers = await limit(() => sendReads(reads, tip, options));
      tip ??= answers.tip;
      for (const [index, value] of answers.values.entries()) {
        if (value instanceof Error) rejectAll([part[index]], value);
        // Each caller gets a value of its own, which it may change.
        else for (const waiter of part[index].waiters) waiter.resolve(structuredClone(value));
      }
    };
    const unpinned = tip === undefined ? parts.shift() : undefined;
    try {
      // The first reply says which block the other parts must read.
      if (unpinned) await sendPart(unpinned);
    } catch (error) {
      return rejectAll([...this.entries.values()], error);
    }
    await Promise.all(parts.map((part) => sendPart(part).catch((error) => rejectAll(part, error))));
  }

  private split(maxReads: number): Entry[][] {
    const parts: Entry[][] = [];
    let part: Entry[] = [];
    let characters = 0;
    for (const [key, entry] of this.entries) {
      const isFull = part.length === maxReads || characters + key.length > MAX_PART_CHARACTERS;
      if (isFull || parts.length === 0) {
        part = [];
        characters = 0;
        parts.push(part);
      }
      part.push(entry);
      characters += key.length;
    }
    return parts;
  }
}
