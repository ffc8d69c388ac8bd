import { deserializeCV } from '@stacks/transactions';
import type { SimulationEvent } from '../api/events.js';
import { printable, shorten } from '../api/text.js';
import type { DecodedStep } from '../builder/decode.js';
import { valueText } from '../clarity/text.js';

const LINE_LIMIT = 400;

const textOf = ({ raw_value }: { raw_value: string }): string =>
  valueText(deserializeCV(raw_value));

function movement(
  what: string,
  { sender, recipient }: { sender?: string; recipient?: string },
): string {
  if (sender && recipient) return `send ${what} from ${sender} to ${recipient}`;
  return sender ? `burn ${what} of ${sender}` : `mint ${what} to ${recipient}`;
}

function describeEvent(event: SimulationEvent): string {
  if (event.type === 'contract_event') return `print ${textOf(event.contract_event)}`;
  if (event.type === 'stx_lock_event') {
    const { locked_amount, locked_address, unlock_height } = event.stx_lock_event;
    return `lock ${locked_amount} micro-STX of ${locked_address} until Bitcoin block ${unlock_height}`;
  }
  const payload: Record<string, string | undefined> = Reflect.get(event, event.type);
  const { asset_identifier: asset = 'micro-STX', amount, raw_value } = payload;
  return movement(raw_value ? `${asset} ${textOf({ raw_value })}` : `${amount} ${asset}`, payload);
}

function detailsOf({ error, reads, events, blocks, costs }: DecodedStep): string[] {
  const lines =
    reads?.map((read) => read.text ?? `failed: ${read.error}`) ?? (error ? [error] : []);
  lines.push(...events.map((event) => (event.committed ? '' : 'undone: ') + describeEvent(event)));
  const tip = blocks?.at(-1);
  if (tip) lines.push(`now at Stacks block ${tip.stacks_height}, Bitcoin block ${tip.burn_height}`);
  if (costs?.runtime)
    lines.push(
      `cost: runtime ${costs.runtime}, ${costs.read_count} reads, ${costs.write_count} writes`,
    );
  return lines;
}

/**
 * A few lines of plain text for each step. Nothing from a contract can act on the terminal.
 *
 * @example
 * console.log(formatSimulation(await builder.simulate()));
 */
export function formatSimulation({ steps }: { steps: readonly DecodedStep[] }): string {
  return steps
    .flatMap((step, index) => {
      const heading = `[${index}] ${step.label ?? step.kind}: ${step.status}${step.text ? ` ${step.text}` : ''}`;
      return [heading, ...detailsOf(step).map((line) => `    ${line}`)];
    })
    .map((line) => printable(shorten(line, LINE_LIMIT)))
    .join('\n');
}
