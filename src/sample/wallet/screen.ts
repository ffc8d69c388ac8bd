import { Cl } from '@stacks/transactions';
import type { Outflow, Preview } from '../../wallet/index.js';

/** Children that are strings become text nodes, so nothing from the chain is ever markup. */
export function element(
  tag: string,
  className: string,
  ...children: (Node | string)[]
): HTMLElement {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

function section(title: string, rows: HTMLElement[]): HTMLElement[] {
  if (rows.length === 0) return [];
  return [element('section', '', element('h2', '', title), element('ul', '', ...rows))];
}

function row(className: string, headline: string, detail?: string): HTMLElement {
  const small = detail === undefined ? [] : [element('small', '', detail)];
  return element('li', className, element('span', '', headline), ...small);
}

function amountOf({ tokens }: Preview, asset: string, units: bigint): string {
  const { symbol, decimals } = asset === 'STX' ? { symbol: 'STX', decimals: 6 } : tokens[asset];
  if (symbol === undefined || decimals === undefined) return `${units} base units`;
  const scale = 10n ** BigInt(decimals);
  const fraction = `.${String(units % scale).padStart(decimals, '0')}`.replace(/\.?0*$/, '');
  return `${(units / scale).toLocaleString('en')}${fraction} ${symbol}`;
}

function movedText(preview: Preview, { id, kind, asset, moved }: Outflow): string {
  if (kind === 'pox') return moved ? 'a PoX action' : 'no PoX action';
  if (id) return moved ? `NFT ${Cl.stringify(id)} of ${asset}` : 'nothing';
  return amountOf(preview, asset, moved) + (asset === 'STX' ? '' : ` (${asset})`);
}

function changeRows(preview: Preview): HTMLElement[] {
  const { balanceChanges, nftMovements, sender } = preview;
  const signed = (isLoss: boolean, what: string, asset: string): HTMLElement =>
    row(isLoss ? 'change loss' : 'change gain', `${isLoss ? '−' : '+'}${what}`, asset);
  return [
    ...balanceChanges
      .filter(({ principal }) => principal === sender)
      .map(({ asset, amount }) =>
        signed(
          amount < 0n,
          amountOf(preview, asset, amount < 0n ? -amount : amount),
          asset === 'STX'
            ? `Includes the fee of ${amountOf(preview, asset, preview.fee.amount)}`
            : asset,
        ),
      ),
    ...nftMovements
      .filter((each) => each.sender === sender || each.recipient === sender)
      .map((each) => signed(each.sender === sender, `NFT ${Cl.stringify(each.id)}`, each.asset)),
  ];
}

export function confirmationScreen(preview: Preview): HTMLElement[] {
  const { reason, warnings, postConditions, uncovered, block } = preview;
  const verdict = reason
    ? row('verdict fails', 'This transaction would fail', reason)
    : row(warnings.length ? 'verdict' : 'verdict passes', 'This transaction would go through');
  return [
    element('ul', '', verdict, ...warnings.map(({ message }) => row('warning', message))),
    ...section('Expected changes to your account', changeRows(preview)),
    ...section(
      'Enforced by post-conditions',
      postConditions.map((each) =>
        row('condition', each.text, `In this preview: ${movedText(preview, each)}`),
      ),
    ),
    ...section(
      'Not covered by any post-condition',
      uncovered.map((each) => row('uncovered', movedText(preview, each), `From ${each.principal}`)),
    ),
    element(
      'p',
      'note',
      `Simulated on block ${block.height}. The chain can change before this is mined: only post-conditions are guaranteed.`,
    ),
  ];
}
