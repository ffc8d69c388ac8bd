import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { isDeepStrictEqual } from 'node:util';

const WRAPPERS = new Set(['Interpreter', 'Runtime', 'RuntimeCheck', 'StaticCheck', 'Parse']);
const EARLY_RETURNS = new Set(['UnwrapFailed', 'AssertionFailed']);

/** The name of a node's error, without what wraps it or what it holds. */
export function errorKind(text) {
  const kind = text.match(/\w+/g).find((word) => !WRAPPERS.has(word));
  return EARLY_RETURNS.has(kind) ? 'EarlyReturn' : kind;
}

export function outcomeOfReference(reply) {
  if (reply === null || typeof reply === 'string') return reply;
  if (!('result' in reply)) return { rejected: true };
  const { result, error, aborted, burned, cost, events, abi } = reply;
  return {
    result,
    error: error && !aborted ? errorKind(error) : null,
    aborted,
    burned,
    cost,
    events,
    abi: error ? null : abi,
  };
}

/** The fields in which two outcomes differ. */
function differences(ours, theirs) {
  if (isDeepStrictEqual(ours, theirs)) return [];
  if (!ours?.result || !theirs?.result) return ['verdict'];
  return Object.keys(theirs).filter((field) => !isDeepStrictEqual(ours[field], theirs[field]));
}

/** Describes each step that differs. After a different verdict the nonces part ways, so it stops. */
export function describeDifferences(scenario, replies) {
  const reports = [];
  for (const [index, ours] of scenario.outcomes.entries()) {
    const theirs = outcomeOfReference(replies[index]);
    const fields = differences(ours, theirs);
    const show = (outcome) =>
      JSON.stringify(
        fields[0] === 'verdict' ? outcome : fields.map((field) => outcome[field]),
      )?.slice(0, 700);
    if (fields.length > 0) {
      reports.push(
        `step ${index} in epoch ${scenario.epoch} differs in ${fields}\n${scenario.notes[index].slice(0, 2500)}\n` +
          `  ours:   ${show(ours)} ${scenario.messages[index].slice(0, 300)}\n` +
          `  theirs: ${show(theirs)} ${replies[index]?.error ?? replies[index]?.rejected ?? ''}${replies[index]?.panic ? 'panic' : ''}`,
      );
    }
    if (fields[0] === 'verdict' || replies[index]?.panic) break;
  }
  return reports;
}

/** A build of stacks-core behind the line protocol in docs/conformance.md. */
export class Reference {
  private child;
  private lines;

  constructor(command) {
    this.child = spawn(command, { stdio: ['pipe', 'pipe', 'ignore'] });
    this.lines = createInterface({ input: this.child.stdout })[Symbol.asyncIterator]();
  }

  async run(scenario) {
    this.child.stdin.write(`${JSON.stringify(scenario.request)}\n`);
    const { value, done } = await this.lines.next();
    if (done) throw new Error('the reference stopped');
    return JSON.parse(value);
  }

  async compare(scenario) {
    return describeDifferences(scenario, await this.run(scenario));
  }

  close() {
    this.child.stdin.end();
  }
}
