const FIRST_DELAY_MS = 250;
const LONGEST_DELAY_MS = 8000;

/** Waits, unless `signal` aborts first. */
export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  signal?.throwIfAborted();
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      clearTimeout(timer);
      reject(signal?.reason);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener('abort', abort);
      resolve();
    }, milliseconds);
    signal?.addEventListener('abort', abort, { once: true });
  });
}

/** How long to wait before retry number `retry`, from 0: what the server asks, or a doubling delay. */
export function retryDelay(
  retry: number,
  retryAfter?: string | null,
  firstDelayMs = FIRST_DELAY_MS,
): number {
  const asked = /^\d+$/.test(retryAfter ?? '')
    ? Number(retryAfter) * 1000
    : Date.parse(retryAfter ?? '') - Date.now();
  if (!Number.isNaN(asked)) return Math.max(asked, 0);
  // Spread out, so that requests which failed together do not come back together.
  return Math.min(firstDelayMs * 2 ** retry, LONGEST_DELAY_MS) * (0.75 + Math.random() / 2);
}
