/** A list that never changes. Adding to it shares what it already holds. */
export class Log<T> {
  private constructor(
    private readonly earlier: Log<T> | undefined,
    /** Shared with longer logs. Only the items before `length` are this one's. */
    private readonly items: T[],
    readonly length: number,
  ) {}

  static empty<T>(): Log<T> {
    return new Log<T>(undefined, [], 0);
  }

  private get start(): number {
    return this.earlier?.length ?? 0;
  }

  at(index: number): T | undefined {
    let part: Log<T> = this;
    while (part.earlier && index < part.start) part = part.earlier;
    return index < this.length ? part.items[index - part.start] : undefined;
  }

  with(item: T): Log<T> {
    const { earlier, items } =
      this.start + this.items.length === this.length ? this : this.branch();
    items.push(item);
    return new Log(earlier, items, this.length + 1);
  }

  /** The same items, with room of its own for later ones, so that those are freed with it. */
  branch(): Log<T> {
    return new Log(this.length === this.start ? this.earlier : this, [], this.length);
  }

  toArray(): T[] {
    const parts: T[][] = [];
    for (let part: Log<T> | undefined = this; part; part = part.earlier)
      parts.push(part.items.slice(0, part.length - part.start));
    return parts.reverse().flat() as T[];
  }
}
