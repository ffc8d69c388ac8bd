/** Counts things by name, and prints the first few differences in full. */
export class Tally {
  counts = new Map();
  differences = 0;

  constructor(private readonly shown = 5) {}

  count(name, amount = 1) {
    this.counts.set(name, (this.counts.get(name) ?? 0) + amount);
  }

  differ(report) {
    if (this.differences++ < this.shown) console.log(`${report}\n`);
  }

  /** Counts how each transaction of a scenario ended. */
  countEndings({ outcomes, refusals }) {
    if (refusals.length > 0) this.count('refused as unknowable, and not compared', refusals.length);
    for (const outcome of outcomes.filter((each) => each?.result || each?.rejected)) {
      this.count('transactions');
      const ending =
        outcome.error ??
        (outcome.aborted ? 'post-condition' : outcome.abi ? 'deployed' : 'returned');
      this.count(`  ending: ${outcome.rejected ? 'rejected' : ending}`);
    }
  }

  print() {
    for (const [name, count] of [...this.counts].sort((a, b) => b[1] - a[1]))
      console.log(`${name}: ${count}`);
    console.log(`differences: ${this.differences}`);
  }
}
