import type { Costs, DecodedStep, StepStatus } from '../../builder/decode.js';
import { netChangeTable } from './assets.js';
import { html } from './markup.js';
import { COST_NAMES, statusBadge, stepCard } from './step.js';
import { STYLE } from './style.js';

export interface HtmlReportOptions {
  /** The page's heading. */
  title?: string;
}

function highestCosts(steps: readonly DecodedStep[]): Costs {
  const highest = (name: keyof Costs): number =>
    steps.reduce((most, { costs }) => Math.max(most, costs?.[name] ?? 0), 0);
  return Object.fromEntries(COST_NAMES.map((name) => [name, highest(name)])) as Costs;
}

/** @param notes By step: something that the reader must see, such as an unmet expectation. */
export function reportPage(
  steps: readonly DecodedStep[],
  title: string,
  notes: readonly (string | undefined)[] = [],
): string {
  const counts = new Map<StepStatus, number>();
  for (const { status } of steps) counts.set(status, (counts.get(status) ?? 0) + 1);
  const highest = highestCosts(steps);
  const cards = steps.map((step, index) =>
    stepCard(step, {
      index,
      highestCosts: highest,
      isOpen: steps.length === 1 || step.status !== 'success' || Boolean(notes[index]),
      note: notes[index],
    }),
  );
  // The page has no script, and its policy lets none run and nothing load.
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<header><h1>${title}</h1><p>${steps.length} simulated ${steps.length === 1 ? 'step' : 'steps'} ${[...counts].map(([status, count]) => html` ${statusBadge(status, count)}`)}</p></header>
<main>
${cards}${netChangeTable(steps.flatMap((step) => step.events))}
</main>
</body>
</html>
`.source;
}

/**
 * One HTML page that opens offline: each step with its status, asset flow and costs, and, if it
 * has a trace, its call tree, state changes and failing source line.
 *
 * @example
 * writeFileSync('report.html', formatSimulationHtml(await builder.simulate(), { title: 'Swap' }));
 */
export function formatSimulationHtml(
  { steps }: { steps: readonly DecodedStep[] },
  { title = 'Simulation' }: HtmlReportOptions = {},
): string {
  return reportPage(steps, title);
}
