import type { Costs, DecodedStep, StepStatus } from '../../builder/decode.js';
import { movementOf } from '../events.js';
import { assetFlow } from './assets.js';
import { type Content, html, type Markup } from './markup.js';
import { bar, grouped, section } from './parts.js';
import { callTree, eventRow, failingLine, stateChanges } from './trace.js';

export const COST_NAMES: readonly (keyof Costs)[] = [
  'runtime',
  'read_count',
  'read_length',
  'write_count',
  'write_length',
];

const MEANINGS: Readonly<Record<StepStatus, string | undefined>> = {
  success: undefined,
  abort_by_response: 'It returned an error, so its writes were undone.',
  abort_by_post_condition:
    'A post-condition failed, so its writes were undone, whatever it returned.',
  runtime_error: 'Clarity code failed while it was checked or run.',
  rejected: 'It could not run, so it changed nothing and paid no fee.',
};

export const statusBadge = (status: StepStatus, count?: number): Markup =>
  html`<span class="status ${status}">${count !== undefined && `${count} `}${status}</span>`;

function costBars(costs: Costs, highest: Costs): Markup {
  const rows = COST_NAMES.map(
    (name) =>
      html`<div><dt>${name.replace('_', ' ')}</dt><dd><span class="figure">${grouped(costs[name])}</span>${bar(costs[name], highest[name])}</dd></div>`,
  );
  return section('costs', 'Costs, against the highest of any step', html`<dl>${rows}</dl>`);
}

/** Events that neither the asset flow nor the call tree is the place for. */
function otherEvents({ events, trace }: DecodedStep): Content {
  const listed =
    events.length > 0
      ? events
          .filter((event) => !movementOf(event))
          .map((event) => ({ event, rolledBack: !event.committed }))
      : (trace?.events ?? []);
  return listed.length > 0 && section('events', 'Events', listed.map(eventRow));
}

function readList(reads: NonNullable<DecodedStep['reads']>): Markup {
  const rows = reads.map(
    (read) =>
      html`<li><code class="${read.text ? '' : 'loss'}">${read.text ?? `failed: ${read.error}`}</code></li>`,
  );
  return section('reads', 'Reads', html`<ol start="0">${rows}</ol>`);
}

export interface StepContext {
  readonly index: number;
  readonly highestCosts: Costs;
  readonly isOpen: boolean;
  readonly note?: string;
}

export function stepCard(
  step: DecodedStep,
  { index, highestCosts, isOpen, note }: StepContext,
): Markup {
  const { status, trace, costs, reads, error, txid } = step;
  const tip = step.blocks?.at(-1);
  const text = step.text ?? (reads?.length === 1 ? reads[0].text : undefined);
  const body: Content = [
    note && html`<p class="note">${note}</p>`,
    MEANINGS[status] && html`<p>${MEANINGS[status]}</p>`,
    error && !reads && html`<p class="error"><code>${error}</code></p>`,
    trace?.origin && failingLine(trace.origin),
    reads && readList(reads),
    tip && html`<p>Now at Stacks block ${tip.stacks_height}, Bitcoin block ${tip.burn_height}.</p>`,
    assetFlow(step.events),
    otherEvents(step),
    trace && callTree(trace),
    trace && stateChanges(trace.stateDiff),
    costs && costBars(costs, highestCosts),
    html`<p class="faint">${step.kind}${txid && html` <code>0x${txid}</code>`}</p>`,
  ];
  return html`<details class="step ${status}" id="step-${index}"${isOpen && html` open`}><summary><span class="index">${index}</span> <span class="what"><b>${step.label ?? step.kind}</b> <code>${text}</code></span> ${note && html`<span class="tag loss">see note</span> `}${statusBadge(status)}</summary><div class="body">${body}</div></details>
`;
}
