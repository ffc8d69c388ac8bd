import { type Content, html, type Markup } from './markup.js';

export const grouped = (number: number | bigint): string => number.toLocaleString('en-US');

/** Addresses are shown whole, because one can be made to match another at both ends. */
export function principal(id: string): Markup {
  const dot = id.indexOf('.');
  return dot < 0
    ? html`<code>${id}</code>`
    : html`<code><span class="faint">${id.slice(0, dot)}</span><wbr>${id.slice(dot)}</code>`;
}

export function bar(part: number, whole: number): Markup {
  const percent = whole > 0 ? Math.min(100, (100 * part) / whole) : 0;
  return html`<span class="bar" aria-hidden="true"><span style="width:${percent.toFixed(1)}%"></span></span>`;
}

export const undoneTag = (isUndone: boolean): Content =>
  isUndone && html` <span class="tag">undone</span>`;

export function table(headings: readonly string[], rows: readonly Content[][]): Markup {
  const cells = (row: Content[]): Markup =>
    html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`;
  return html`<table><thead><tr>${headings.map((heading) => html`<th>${heading}</th>`)}</tr></thead><tbody>${rows.map(cells)}</tbody></table>`;
}

export function section(name: string, title: string, content: Content): Markup {
  return html`<section class="${name}"><h3>${title}</h3>${content}</section>`;
}
