import { once } from 'node:events';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_LIMITS, DEFAULT_PORT, type ServerLimits } from '../node/server/limits.js';
import type { ServeOptions } from '../node/server/options.js';

interface ServeFlags
  extends Pick<
    ServeOptions,
    'port' | 'host' | 'fork' | 'token' | 'instance' | 'workers' | 'cache' | keyof ServerLimits
  > {
  block?: number;
  fund?: Record<string, string>;
  allowOrigin?: string[];
  allowHost?: string[];
}

const LIMITS: Readonly<Record<keyof ServerLimits, string>> = {
  maxBodyBytes: 'the size of one request',
  maxSteps: 'steps in one session',
  maxReads: 'reads in one request',
  maxSessionBytes: "one session's steps and results",
  maxStoredBytes: 'the steps of all sessions',
  maxSessions: 'open sessions',
  maxRequests: 'requests under way',
  idleTimeoutMs: 'how long an unused session is kept',
  stepTimeoutMs: 'computing time for one step',
};

const EXAMPLES = `
Examples:
  stacksim serve --fork http://127.0.0.1:3999
  STACKSIM_TOKEN=... stacksim serve --fork mainnet --host 0.0.0.0 --allow-origin https://app.example

Environment:
  STACKSIM_TOKEN    the token, kept out of the list of processes
  STACKSIM_API_KEY  sent to the node that --fork names`;

function parseCount(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number, in digits.');
}

function parseFunds(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, address, amount] = /^([^=]+)=(\d+)$/.exec(text) ?? [];
  if (address) return { ...earlier, [address]: amount };
  throw new InvalidArgumentError('Expected ADDRESS=MICROSTX.');
}

const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

async function runServer({
  block,
  fund,
  allowOrigin,
  allowHost,
  ...flags
}: ServeFlags): Promise<void> {
  const { serve } = await import('../node/server/serve.js');
  const server = await serve({
    ...flags,
    blockHeight: block,
    accounts: fund,
    allowedOrigins: allowOrigin,
    allowedHosts: allowHost,
    apiKey: process.env.STACKSIM_API_KEY || undefined,
  });
  // The listeners go after the first signal, so a second one ends the process at once.
  const listening = new AbortController();
  const stopped = Promise.any(['SIGTERM', 'SIGINT'].map((name) => once(process, name, listening)));
  const chain = flags.fork === undefined ? 'an empty chain' : 'a fork';
  process.stdout.write(`stacksim is serving ${chain} at ${server.url}\n`);
  await stopped;
  listening.abort();
  await server.close();
}

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('serve the stxer protocol from this machine')
    .option('--port <number>', 'the port to listen on', parseCount, DEFAULT_PORT)
    .option(
      '--host <address>',
      'the address to listen on; any but loopback needs a token',
      '127.0.0.1',
    )
    .option('--fork <node>', "run on a fork of mainnet, testnet or a node's URL")
    .option('--block <height>', 'fork at this Stacks block, and not at the tip', parseCount)
    .option('--cache <folder>', "keep the node's replies on disk")
    .option('--fund <address=microstx>', 'give an account a balance; may be repeated', parseFunds)
    .addOption(
      new Option('--token <token>', 'what clients must send as a bearer token').env(
        'STACKSIM_TOKEN',
      ),
    )
    .option(
      '--allow-origin <origin>',
      'let a web page or extension call it; may be repeated',
      collect,
    )
    .option('--allow-host <name>', 'answer to this host name too; may be repeated', collect)
    .option('--instance <name>', 'start each session id with this, for a load balancer')
    .option('--workers <number>', 'threads that run steps', parseCount)
    .addHelpText('after', EXAMPLES)
    .action(runServer);
  command.optionsGroup('Limits:');
  for (const [name, meaning] of Object.entries(LIMITS)) {
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    command.option(
      `--${flag} <number>`,
      meaning,
      parseCount,
      DEFAULT_LIMITS[name as keyof ServerLimits],
    );
  }
}
