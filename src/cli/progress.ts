/** A log gets a new line this often, at most. A terminal's one line is rewritten. */
const INTERVAL_MS = { terminal: 100, log: 5000 };
const CLEAR_LINE = '\r\u001b[K';

/** Shows on standard error how far a fork has got. */
export class Progress {
  private shownAt = Number.NEGATIVE_INFINITY;
  private isOnScreen = false;

  constructor(private readonly stream: Pick<NodeJS.WriteStream, 'isTTY' | 'write'>) {}

  update({ done, pending }: { done: number; pending: number }): void {
    const { isTTY } = this.stream;
    if (performance.now() - this.shownAt < INTERVAL_MS[isTTY ? 'terminal' : 'log']) return;
    this.shownAt = performance.now();
    const line = `fetching from the node: ${done} done, ${pending} waiting`;
    this.stream.write(isTTY ? CLEAR_LINE + line : `${line}\n`);
    this.isOnScreen = isTTY;
  }

  clear(): void {
    if (this.isOnScreen) this.stream.write(CLEAR_LINE);
    this.isOnScreen = false;
  }
}
