import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { printable, shorten } from '../api/text.js';
import { EXIT } from './exit-codes.js';
import { addForkFlags, addOutputFlags } from './flags.js';
import { inCommandTerms } from './hints.js';
import { addServeCommand } from './serve.js';

const MESSAGE_LIMIT = 1000;

const FOOTER = `
Exit codes:
  0  every step did what was expected, or the transaction would succeed
  1  a step did not, or the transaction would fail
  2  no answer: bad input, or a node that failed

Environment:
  STACKSIM_API_KEY  sent to the forked node
  STACKSIM_CACHE    the folder that keeps its replies (.stacksim/cache)
  NO_COLOR          turns colour off`;

const examples = (...lines: string[]): string =>
  ['\nExamples:', ...lines.map((line) => `  ${line}`), FOOTER].join('\n');

function errorLine(message: string): string {
  return `stacksim: ${printable(shorten(message.trim().replace(/\s*\n\s*/g, ' '), MESSAGE_LIMIT))}\n`;
}

// Each action imports its command, so that help and usage errors do not wait for the engine.
function buildProgram(): Command {
  const { version } = createRequire(import.meta.url)('../../package.json');
  const program = new Command('stacksim')
    .description('Simulate Stacks transactions before they are broadcast.')
    .version(version)
    .exitOverride()
    .configureOutput({
      outputError: (text, write) => write(errorLine(text.replace(/^error: /, ''))),
    })
    .addHelpText(
      'after',
      examples(
        'stacksim demo --html demo.html',
        'stacksim run scenario.json',
        'stacksim preview < transaction.hex',
        'stacksim serve --fork mainnet',
      ),
    );

  addOutputFlags(program.command('demo'))
    .description('run a ticket sale that shows each way that a transaction can end')
    .option('--scenario', 'print its scenario file, to start your own from')
    .addHelpText(
      'after',
      examples('stacksim demo --trace', 'stacksim demo --scenario > scenario.json'),
    )
    .action(async (flags) => (await import('./demo.js')).demo(flags));

  addOutputFlags(addForkFlags(program.command('run')))
    .description('run a scenario, and check each step against what is expected of it')
    .argument('<file>', 'a JSON scenario')
    .addHelpText(
      'after',
      examples(
        'stacksim run scenario.json --html report.html',
        'stacksim run upgrade.json --fork mainnet --block 4200000 --json',
      ),
    )
    .action(async (file, flags) => (await import('./run.js')).run(file, flags));

  addOutputFlags(addForkFlags(program.command('preview')))
    .description("say what a transaction would do, on a fork of its network or of --fork's node")
    .argument('[hex]', 'the transaction, signed or not; read from standard input if left out')
    .addHelpText(
      'after',
      examples(
        'stacksim preview 0x00000000010400...',
        'stacksim preview --fork http://localhost:3999 --json < transaction.hex',
      ),
    )
    .action(async (hex, flags) => (await import('./preview.js')).preview(hex, flags));

  addServeCommand(program);
  return program;
}

/** Sets `process.exitCode`, and lets the process end when its output has been written. */
export async function runProgram(args: readonly string[]): Promise<void> {
  try {
    await buildProgram().parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    // Commander has already printed its own errors.
    if (!(error instanceof CommanderError))
      process.stderr.write(
        errorLine(inCommandTerms(error instanceof Error ? error.message : String(error))),
      );
    process.exitCode = EXIT.error;
  }
}
