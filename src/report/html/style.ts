import { html } from './markup.js';

export const STYLE = html`
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --text: #1b1f27; --faint: #5f6877;
  --rule: #dfe3e9; --accent: #4b57d8; --good: #12733c; --warn: #8f5600; --bad: #b9261f }
@media (prefers-color-scheme: dark) {
  :root { --page: #14161b; --card: #1d2027; --text: #e5e8ee; --faint: #9aa3b2; --rule: #343945;
    --accent: #939cff; --good: #5fd08c; --warn: #efb454; --bad: #ff8a82 }
}
* { box-sizing: border-box }
body { margin: 0 auto; padding: 24px 16px; max-width: 1120px; background: var(--page);
  color: var(--text); font: 14px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 20px }
h2 { margin: 24px 0 0; font-size: 16px }
h3 { margin: 14px 0 4px; font-size: 12px; color: var(--faint) }
p { margin: 8px 0 }
code, pre, figcaption { font: 12px/1.6 ui-monospace, Menlo, Consolas, monospace; white-space: pre-wrap }
summary { display: flex; gap: 8px; align-items: baseline; cursor: pointer; list-style: none }
summary::-webkit-details-marker { display: none }
summary::before { content: ""; flex: none; width: 7px; height: 8px; background: var(--faint);
  clip-path: polygon(0 0, 100% 50%, 0 100%) }
[open] > summary::before { rotate: 90deg }
table { width: 100%; border-collapse: collapse }
th { font-size: 12px; font-weight: 400; color: var(--faint); text-align: left; white-space: nowrap }
th, td { padding: 3px 12px 3px 0; border-bottom: 1px solid var(--rule); vertical-align: baseline }
.what { flex: 1; min-width: 0 }
.faint, .index, i, dt, .line { color: var(--faint) }
.gain { color: var(--good) }
.loss, .error, .note { color: var(--bad) }
.index, .figure { flex: none; font-variant-numeric: tabular-nums }
.success { --status: var(--good) }
.abort_by_response, .abort_by_post_condition { --status: var(--warn) }
.runtime_error, .rejected { --status: var(--bad) }
.status, .tag { display: inline-block; flex: none; padding: 0 8px; border-radius: 10px; font-size: 12px;
  background: color-mix(in srgb, currentColor 11%, transparent) }
.status { color: var(--status); font-weight: 600 }
.step { margin: 6px 0; background: var(--card); border: 1px solid var(--rule);
  border-left: 3px solid var(--status); border-radius: 6px }
.step > summary { padding: 8px 12px }
.step:not([open]) > summary .what { overflow: hidden; white-space: nowrap; text-overflow: ellipsis }
.step:not([open]) > summary code { white-space: nowrap }
.body { padding: 2px 16px 4px 27px; border-top: 1px solid var(--rule) }
.note { font-weight: 600 }
.origin { margin: 8px 0; padding: 6px 10px; border-radius: 6px; background: var(--page) }
.origin pre { margin: 2px 0 0 }
.line { margin-right: 14px; user-select: none }
mark { color: inherit; background: color-mix(in srgb, var(--bad) 16%, transparent);
  border-bottom: 2px solid var(--bad) }
.bar { display: block; flex: none; width: 90px; height: 6px; border-radius: 3px;
  background: var(--rule); overflow: hidden }
.bar span { display: block; height: 100%; background: var(--accent) }
.calls { overflow-x: auto }
.call { min-width: 280px }
.call > summary { padding: 2px 0 }
.call > summary:hover { background: var(--page) }
.inside { margin-left: 3px; padding-left: 12px; border-left: 1px solid var(--rule); font-size: 12px }
.costs dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(120px, 1fr)); gap: 4px 16px; margin: 0 }
.costs dt { font-size: 12px }
.costs dd { margin: 0 }
.costs .bar { width: 100% }
.flow ol { margin: 0; padding: 0; list-style: none }
.flow li { display: grid; grid-template-columns: 1fr 1.1fr 1fr; gap: 10px; align-items: end;
  padding: 3px 0; --arrow: var(--accent) }
.flow .undone { --arrow: var(--faint) }
.from { text-align: right }
.arrow { position: relative; margin-bottom: 8px; padding: 0 10px 2px; text-align: center;
  border-bottom: 2px solid var(--arrow) }
.undone .arrow { border-bottom-style: dashed }
.arrow::after { content: ""; position: absolute; right: -2px; bottom: -6px; width: 10px; height: 10px;
  background: var(--arrow); clip-path: polygon(0 0, 100% 50%, 0 100%) }
.changes td + td, .net td:nth-child(2) { min-width: 7em }
.net :is(td, th):nth-child(2) { text-align: right }
@media (min-width: 700px) { .net td:nth-child(2) { white-space: nowrap } }
`;
