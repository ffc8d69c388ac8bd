import type { ReadOptions } from '../api/routing.js';
import { quote } from '../api/text.js';
import { BatchProcessor } from './batch-processor.js';

/** With no options, reads wait as long as they do in stxer, so they make the same requests. */
const HOSTED_DELAY_MS = 100;

const PLACES = ['backend', 'stxerApi', 'network', 'sessionId'] as const;
const SETTINGS = [...PLACES, 'fetch', 'headers', 'timeoutMs', 'retries', 'signal'] as const;

const gathering = new Set<{ settings: unknown[]; processor: BatchProcessor }>();

/** The caller's own processor, or one that is shared by the calls made now with the same options. */
export function processorFor(
  options: ReadOptions & { batchProcessor?: BatchProcessor },
): BatchProcessor {
  const { batchProcessor } = options;
  if (batchProcessor) {
    const clash = SETTINGS.find((name) => options[name] !== undefined);
    if (!clash) return batchProcessor;
    throw new TypeError(`${clash}: with a batchProcessor, give ${quote(clash)} to the processor`);
  }
  const settings = SETTINGS.map((name) =>
    name === 'headers' ? JSON.stringify(options.headers) : options[name],
  );
  for (const open of gathering)
    if (open.settings.every((each, index) => each === settings[index])) return open.processor;
  const batchDelayMs = PLACES.some((name) => options[name] !== undefined) ? 0 : HOSTED_DELAY_MS;
  const shared = { settings, processor: new BatchProcessor({ ...options, batchDelayMs }) };
  gathering.add(shared);
  setTimeout(() => gathering.delete(shared), batchDelayMs);
  return shared.processor;
}
