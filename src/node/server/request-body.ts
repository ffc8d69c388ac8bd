import type { IncomingMessage } from 'node:http';
import { Refusal } from './refusal.js';

/** Reads no further than the limit, and leaves the connection open for the refusal. */
export async function readBody(request: IncomingMessage, maxBytes: number): Promise<string> {
  const chunks: Buffer[] = [];
  let isTooLong = Number(request.headers['content-length']) > maxBytes;
  let length = 0;
  try {
    for await (const chunk of isTooLong ? [] : request.iterator({ destroyOnReturn: false })) {
      length += chunk.length;
      isTooLong = length > maxBytes;
      if (isTooLong) break;
      chunks.push(chunk);
    }
    if (!isTooLong) return new TextDecoder('utf-8', { fatal: true }).decode(Buffer.concat(chunks));
  } catch {
    throw new Refusal(400, 'the body was cut short, or is not UTF-8 text');
  }
  throw new Refusal(413, `a request's body may take at most ${maxBytes} bytes`);
}
