import { valueText } from '../clarity/text.js';
import { describeMovement, STX } from '../report/events.js';
import { originLines, safeLine, statusText, titled } from '../report/terminal.js';
import type { BalanceChange, Outflow, PostConditionReport, Preview } from '../wallet/index.js';

// Amounts stay in base units beside the asset's id: a token's symbol and decimals are its own word.
const assetName = (asset: string): string => (asset === 'STX' ? STX : asset);

const changeLine = ({ principal, asset, amount }: BalanceChange): string =>
  `${principal} ${amount > 0n ? '+' : ''}${amount} ${assetName(asset)}`;

const conditionLine = ({ held, text, moved }: PostConditionReport): string =>
  held === undefined
    ? `not judged: ${text}`
    : `${held ? 'held' : 'FAILED'} (${moved} moved): ${text}`;

const outflowLine = ({ kind, principal, asset, id, moved }: Outflow): string =>
  `${principal} ${kind === 'pox' ? 'a PoX action' : `${id ? valueText(id) : moved} ${assetName(asset)}`}${kind === 'staking' ? ', staked' : ''}`;

export function formatPreview(preview: Preview, color: boolean): string {
  const { status, result, reason, errorOrigin, sender, nonce, fee, block, costs } = preview;
  const payer = fee.payer ?? 'a sponsor who has not signed yet';
  const lines = [
    ...(reason ? [reason] : []),
    ...(errorOrigin ? originLines(errorOrigin) : []),
    `on Stacks block ${block.height}, in epoch ${block.epoch}`,
    `sender: ${sender}, with nonce ${nonce}`,
    `fee: ${fee.amount} ${STX}${status === 'rejected' ? ', not paid' : `, paid by ${payer}`}`,
    ...titled('balance changes, with the fee:', preview.balanceChanges.map(changeLine)),
    ...titled(
      'NFTs:',
      preview.nftMovements.map((nft) =>
        describeMovement({ ...nft, tokenId: valueText(nft.id), amount: 1n }),
      ),
    ),
    `post-condition mode: ${preview.postConditionMode}`,
    ...titled('post-conditions:', preview.postConditions.map(conditionLine)),
    ...titled('outflows with no post-condition:', preview.uncovered.map(outflowLine)),
    ...titled(
      'warnings:',
      preview.warnings.map(({ code, message }) => `${code}: ${message}`),
    ),
    ...(costs?.used.runtime
      ? [
          `cost: runtime ${costs.used.runtime}, ${costs.used.read_count} reads, ${costs.used.write_count} writes`,
        ]
      : []),
  ];
  const heading = statusText(status, color) + (result ? ` ${safeLine(result)}` : '');
  return [heading, ...lines.map(safeLine)].join('\n');
}
