import { createHash } from 'node:crypto';
import type * as v from 'valibot';
import { parseExactly } from '../../api/exact-json.js';
import { faultIn } from '../../api/schema.js';
import { printable, shorten } from '../../api/text.js';
import type { ServerLimits } from './limits.js';
import { Refusal } from './refusal.js';

export function requestFrom<T>(body: string, schema: v.GenericSchema<T>): T {
  let json: unknown;
  try {
    json = parseExactly(body || '{}');
  } catch (error) {
    throw new Refusal(
      400,
      `the body is not JSON: ${printable(shorten((error as Error).message, 200))}`,
    );
  }
  const fault = faultIn(schema, json);
  if (fault) throw new Refusal(400, fault);
  return json as T;
}

/** Counts what is in each array among `lists`. */
export function checkReadCount(lists: readonly unknown[], { maxReads }: ServerLimits): void {
  const count = lists.reduce<number>(
    (sum, list) => sum + (Array.isArray(list) ? list.length : 0),
    0,
  );
  if (count > maxReads)
    throw new Refusal(413, `a request may make at most ${maxReads} reads, and this makes ${count}`);
}

export function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}
