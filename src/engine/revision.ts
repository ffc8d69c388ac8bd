/** A key's values, oldest first, each after the number of the revision that wrote it. */
type Versions<T> = (number | T)[];

class Layer<T> {
  readonly written = new Map<string, Versions<T>>();
  /** What was found far below, so that a deep pile is searched once. */
  inherited: Map<string, T | undefined> | undefined;
  newest = 0;

  constructor(readonly under: Revision<T> | undefined) {}

  find(key: string, revision: number): T | undefined {
    const versions = this.written.get(key);
    if (!versions) return undefined;
    if (revision === this.newest) return versions[versions.length - 1] as T;
    let [low, high] = [0, versions.length / 2];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((versions[middle * 2] as number) <= revision) low = middle + 1;
      else high = middle;
    }
    return low === 0 ? undefined : (versions[low * 2 - 1] as T);
  }
}

/**
 * A map that never changes. Successive revisions share one layer, and going on from an old one
 * starts a layer over it, so neither keeping nor leaving a revision copies anything.
 */
export class Revision<T> {
  private constructor(
    private readonly layer: Layer<T>,
    private readonly number: number,
  ) {}

  static empty<T>(): Revision<T> {
    return new Revision(new Layer<T>(undefined), 0);
  }

  get(key: string): T | undefined {
    const { layer } = this;
    let value = layer.find(key, this.number);
    let depth = 0;
    for (let over = layer; value === undefined && over.under; over = over.under.layer) {
      if (over.inherited?.has(key)) {
        value = over.inherited.get(key);
        break;
      }
      value = over.under.layer.find(key, over.under.number);
      depth++;
    }
    if (depth > 3 || (depth > 0 && layer.under?.layer.inherited)) {
      layer.inherited ??= new Map();
      layer.inherited.set(key, value);
    }
    return value;
  }

  with(entries: Iterable<readonly [string, T]>): Revision<T> {
    const { layer } = this.number === this.layer.newest ? this : this.branch();
    const number = ++layer.newest;
    for (const [key, value] of entries) {
      const versions = layer.written.get(key);
      if (versions) versions.push(number, value);
      else layer.written.set(key, [number, value]);
    }
    return new Revision(layer, number);
  }

  /** The same contents in a layer of their own, so that later writes are freed with it. */
  branch(): Revision<T> {
    return new Revision(new Layer(this.number === 0 ? this.layer.under : this), 0);
  }
}
