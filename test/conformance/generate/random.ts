/** Recorded vectors depend on these exact numbers, so they must not come from a library that may change. */
export class Random {
  constructor(private state: number) {}

  private next() {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  }

  below(limit: number) {
    return Math.floor(this.next() * limit);
  }

  between(min: number, max: number) {
    return min + this.below(max - min + 1);
  }

  chance(probability: number) {
    return this.next() < probability;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  several(min: number, max: number, make) {
    return Array.from({ length: this.between(min, max) }, (_, index) => make(index));
  }

  bytes(length: number) {
    return Uint8Array.from({ length }, () => this.below(256));
  }
}
