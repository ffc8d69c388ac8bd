import { printable, shorten } from '../api/text.js';
import type { FailureOrigin, StepTrace, TracedCall, TracedEvent } from '../api/trace.js';
import type { DecodedStep, StepStatus } from '../builder/decode.js';
import { describeEvent } from './events.js';
import { describeChange, describeOrigin, splitSourceLine } from './trace-text.js';

const LINE_LIMIT = 400;

export interface TerminalReportOptions {
  /** Colour each status with ANSI codes. Off by default. */
  color?: boolean;
  /** Add the call tree and the state changes of each step that has a trace. Off by default. */
  trace?: boolean;
}

const [RED, GREEN, YELLOW] = [31, 32, 33];
const STATUS_COLORS: Readonly<Record<StepStatus, number>> = {
  success: GREEN,
  abort_by_response: YELLOW,
  abort_by_post_condition: YELLOW,
  runtime_error: RED,
  rejected: RED,
};

const indent = (line: string): string => `  ${line}`;
const eventLine = ({ event, rolledBack }: TracedEvent): string =>
  (rolledBack ? 'undone: ' : '') + describeEvent(event);

/** Indentation does not count towards the limit, so a deep call loses none of its text. */
export function safeLine(line: string): string {
  return printable(shorten(line, LINE_LIMIT + Math.max(0, line.search(/[^ ]/))));
}

export function statusText(status: StepStatus, color: boolean | undefined): string {
  return color ? `\u001b[${STATUS_COLORS[status]}m${status}\u001b[39m` : status;
}

export function titled(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [title, ...lines.map(indent)] : [];
}

export function originLines(origin: FailureOrigin): string[] {
  const [before, expression, after] = splitSourceLine(origin);
  const carets = ' '.repeat(before.length) + '^'.repeat(expression.length);
  return [describeOrigin(origin), indent(before + expression + after), indent(carets)];
}

function callLines(call: TracedCall): string[] {
  const callee = `${call.contract}::${call.function}`;
  // Shortened apart, so that long arguments cannot push the outcome off the line.
  const args = call.args.map((arg) => ` ${arg}`).join('');
  const outcome = shorten(call.result ?? `failed: ${call.error}`, 100);
  const notes = `runtime ${call.costs.runtime}${call.rolledBack ? ', undone' : ''}`;
  return [
    `(${callee}${shorten(args, 140)}) -> ${outcome} [${notes}]`,
    ...[...call.events.map(eventLine), ...call.calls.flatMap(callLines)].map(indent),
  ];
}

export function formatTrace({ calls, events, stateDiff, truncated }: StepTrace): string[] {
  const changes = stateDiff.map(
    (change) =>
      `${shorten(describeChange(change), 200)}: ${shorten(change.before ?? 'nothing', 90)} -> ${change.after ?? 'nothing'}`,
  );
  return [
    ...titled('calls:', [
      ...events.map(eventLine),
      ...calls.flatMap(callLines),
      ...(truncated ? ['later calls are left out'] : []),
    ]),
    ...titled('changes:', changes),
  ].map(safeLine);
}

function detailsOf(step: DecodedStep, options: TerminalReportOptions): string[] {
  const { error, reads, events, blocks, costs } = step;
  // A trace takes time to work out, so it is read only if something in it will be shown.
  const trace = options.trace || step.status !== 'success' ? step.trace : undefined;
  const tip = blocks?.at(-1);
  return [
    ...(reads?.map((read) => read.text ?? `failed: ${read.error}`) ?? (error ? [error] : [])),
    ...(trace?.origin ? originLines(trace.origin) : []),
    ...events.map((event) => eventLine({ event, rolledBack: !event.committed })),
    ...(tip ? [`now at Stacks block ${tip.stacks_height}, Bitcoin block ${tip.burn_height}`] : []),
    ...(costs?.runtime
      ? [`cost: runtime ${costs.runtime}, ${costs.read_count} reads, ${costs.write_count} writes`]
      : []),
  ]
    .map(safeLine)
    .concat(options.trace && trace ? formatTrace(trace) : []);
}

export function formatStep(
  step: DecodedStep,
  index: number,
  options: TerminalReportOptions,
): string {
  const result = step.text ? ` ${safeLine(step.text)}` : '';
  const heading = `[${index}] ${safeLine(step.label ?? step.kind)}: ${statusText(step.status, options.color)}${result}`;
  const details = detailsOf(step, options).map((line) => `    ${line}`);
  return [heading, ...details].join('\n');
}

/**
 * A few lines of text for each step. Nothing from a contract can act on the terminal.
 *
 * @example
 * console.log(formatSimulation(await builder.simulate(), { trace: true }));
 */
export function formatSimulation(
  { steps }: { steps: readonly DecodedStep[] },
  options: TerminalReportOptions = {},
): string {
  return steps.map((step, index) => formatStep(step, index, options)).join('\n');
}
