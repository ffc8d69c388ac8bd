import type {
  FailureOrigin,
  StateChange,
  StepTrace,
  TracedCall,
  TracedEvent,
} from '../../api/trace.js';
import { describeEvent } from '../events.js';
import {
  describeChange,
  describeOrigin,
  describePosition,
  splitSourceLine,
} from '../trace-text.js';
import { type Content, html, type Markup } from './markup.js';
import { bar, grouped, principal, section, table, undoneTag } from './parts.js';

export function failingLine(origin: FailureOrigin): Markup {
  const [before, expression, after] = splitSourceLine(origin);
  return html`<figure class="origin"><figcaption>${describeOrigin(origin)}</figcaption><pre><span class="line">${origin.line}</span>${before}<mark>${expression}</mark>${after}</pre></figure>`;
}

export function eventRow({ event, rolledBack }: TracedEvent): Markup {
  return html`<div class="event"><code>${describeEvent(event)}</code>${undoneTag(rolledBack)}</div>`;
}

const hasFailed = (call: TracedCall): boolean => call.result?.startsWith('(err ') ?? true;

/** The outermost calls are open, and so is the path to a failure. */
function callNode(call: TracedCall, wholeRuntime: number, isOutermost: boolean): Markup {
  const { runtime, read_count, write_count } = call.costs;
  const [, contractName] = call.contract.split('.');
  return html`<details class="call"${(isOutermost || hasFailed(call)) && html` open`}><summary><span class="what"><code>(<span class="faint">${contractName}::</span><b>${call.function}</b>${call.args.map((arg) => ` ${arg}`)})</code> → <code class="${hasFailed(call) ? 'loss' : 'gain'}">${call.result ?? call.error}</code>${undoneTag(call.rolledBack)}</span> <span class="figure">${grouped(runtime)}</span>${bar(runtime, wholeRuntime)}</summary><div class="inside"><div class="faint">${principal(call.contract)}${call.position && html`, called at <code>${describePosition(call.position)}</code>`}, read count ${grouped(read_count)}, write count ${grouped(write_count)}</div>${call.events.map(eventRow)}${call.calls.map((callee) => callNode(callee, wholeRuntime, false))}</div></details>`;
}

export function callTree({ calls, truncated }: StepTrace): Content {
  const runtime = calls.reduce((sum, call) => sum + call.costs.runtime, 0);
  return (
    calls.length > 0 &&
    section('calls', 'Calls, with their runtime cost', [
      calls.map((call) => callNode(call, runtime, true)),
      truncated &&
        html`<p class="faint">The step made so many calls that later ones are left out.</p>`,
    ])
  );
}

export function stateChanges(changes: readonly StateChange[]): Content {
  const value = (text: string | undefined): Markup =>
    text === undefined ? html`<i>nothing</i>` : html`<code>${text}</code>`;
  const rows = changes.map((change) => [
    value(describeChange(change)),
    value(change.before),
    value(change.after),
  ]);
  return (
    rows.length > 0 && section('changes', 'State changes', table(['What', 'Before', 'After'], rows))
  );
}
