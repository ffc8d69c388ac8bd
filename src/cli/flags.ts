import { type Command, InvalidArgumentError } from 'commander';

export interface OutputFlags {
  json?: boolean;
  html?: string;
  trace?: boolean;
}

export interface ForkFlags {
  fork?: string;
  block?: number;
  /** False with `--no-cache`. */
  cache: boolean;
}

function parseFork(text: string): string {
  if (/^(mainnet$|testnet$|https?:\/\/)/.test(text)) return text;
  throw new InvalidArgumentError('Expected mainnet, testnet or a URL that starts with http.');
}

function parseHeight(text: string): number {
  if (/^\d{1,10}$/.test(text) && Number(text) < 2 ** 32) return Number(text);
  throw new InvalidArgumentError('Expected a block height, in digits.');
}

export function addForkFlags(command: Command): Command {
  return command
    .option('--fork <node>', "run on a fork of mainnet, testnet or a node's URL", parseFork)
    .option('--block <height>', 'fork at this Stacks block, and not at the tip', parseHeight)
    .option('--no-cache', 'keep nothing from the node on disk');
}

export function addOutputFlags(command: Command): Command {
  return command
    .option('--trace', "show each step's calls and state changes")
    .option('--json', 'print JSON in place of text')
    .option('--html <file>', 'also write a report that opens offline');
}
