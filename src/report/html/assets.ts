import type { SimulationEvent } from '../../api/events.js';
import { type Movement, netChanges } from '../../builder/net-changes.js';
import { movementOf, STX } from '../events.js';
import { type Content, html, type Markup } from './markup.js';
import { grouped, principal, section, table, undoneTag } from './parts.js';

function assetName({ asset, tokenId }: Pick<Movement, 'asset' | 'tokenId'>): Markup {
  return html`${asset === STX ? STX : principal(asset)}${tokenId && html` <code>${tokenId}</code>`}`;
}

/** An arrow for each transfer, mint and burn. */
export function assetFlow(events: readonly SimulationEvent[]): Content {
  const rows = events.flatMap((event) => {
    const movement = movementOf(event);
    if (!movement) return [];
    const { sender, recipient, amount, tokenId } = movement;
    return html`<li class="${event.committed ? 'kept' : 'undone'}"><span class="from">${sender ? principal(sender) : html`<i>minted</i>`}</span> <span class="arrow">${!tokenId && html`<b>${grouped(amount)}</b> `}${assetName(movement)}${undoneTag(!event.committed)}</span> <span class="to">${recipient ? principal(recipient) : html`<i>burnt</i>`}</span></li>`;
  });
  return rows.length > 0 && section('flow', 'Asset flow', html`<ol>${rows}</ol>`);
}

export function netChangeTable(events: readonly SimulationEvent[]): Content {
  const kept = events.flatMap((event) => (event.committed && movementOf(event)) || []);
  const changes = netChanges(kept).sort(
    (a, b) => Number(a.principal > b.principal) - Number(a.principal < b.principal),
  );
  const rows = changes.map((change) => [
    principal(change.principal),
    change.amount > 0n
      ? html`<b class="gain">+${grouped(change.amount)}</b>`
      : html`<b class="loss">${grouped(change.amount)}</b>`,
    assetName(change),
  ]);
  return (
    rows.length > 0 &&
    html`<section class="net"><h2>Net asset flow</h2><p class="faint">The sum of the events that were kept, in each asset's smallest unit. It leaves out what has no event, such as fees and evaluated code.</p>${table(['Principal', 'Change', 'Asset'], rows)}</section>`
  );
}
