import type { Backend } from '../api/backend.js';
import { type DecodedStep, decodeStep } from '../builder/decode.js';
import { readTransaction } from '../builder/read-transaction.js';
import { embedded } from '../engine/embedded.js';
import { readText } from '../node/text-file.js';
import { reportPage } from '../report/html/page.js';
import { formatTrace } from '../report/terminal.js';
import { previewTransaction } from '../wallet/index.js';
import { EXIT } from './exit-codes.js';
import type { ForkFlags, OutputFlags } from './flags.js';
import { withFork } from './fork.js';
import { checkReportPath, JSON_VERSION, printJson, wantsColor, writeReport } from './output.js';
import { formatPreview } from './preview-text.js';

async function readHex(argument: string | undefined): Promise<string> {
  const isPiped = argument === '-' || (argument === undefined && !process.stdin.isTTY);
  const text = isPiped ? await readText(process.stdin, 'standard input') : (argument ?? '');
  // Hex is often wrapped over lines, or copied from JSON with its quotes.
  const hex = text.replace(/\s+/g, '').replace(/^"(.*)"$/, '$1');
  if (hex === '')
    throw new Error("expected a transaction's hex, as an argument or on standard input");
  return hex;
}

/** A preview has no trace, so the transaction's own step is kept as it passes through. */
function keepingTransaction(backend: Backend, keep: (step: DecodedStep) => void): Backend {
  return {
    ...backend,
    async submitSteps(id, request) {
      const reply = await backend.submitSteps(id, request);
      const step = request.steps.at(-1);
      if (step && 'Transaction' in step) {
        const { steps } = await backend.getResult(id);
        const summary = steps[steps.length - 1];
        const txid = 'TxId' in summary ? summary.TxId : '';
        const trace = backend.controls?.tracer(id, steps.length - 1)?.();
        keep({ ...decodeStep({ ...step, TxId: txid }, summary.Result), trace });
      }
      return reply;
    },
  };
}

export async function preview(
  argument: string | undefined,
  flags: ForkFlags & OutputFlags,
): Promise<void> {
  const hex = await readHex(argument);
  const { network } = readTransaction(hex, 'transaction');
  await checkReportPath(flags.html);
  const steps: DecodedStep[] = [];
  const result = await withFork({ ...flags, fork: flags.fork ?? network }, (options) => {
    const engine = embedded({ ...options, network });
    const needsStep = flags.trace || flags.html !== undefined;
    const backend = needsStep ? keepingTransaction(engine, (step) => steps.push(step)) : engine;
    return previewTransaction(hex, { backend });
  });
  const trace = flags.trace ? steps[0]?.trace : undefined;
  if (flags.json) {
    printJson({ version: JSON_VERSION, ...result.toJSON(), trace });
  } else {
    const parts = [formatPreview(result, wantsColor()), ...(trace ? formatTrace(trace) : [])];
    process.stdout.write(`${parts.join('\n')}\n`);
  }
  if (flags.html !== undefined) {
    const title = `Preview on Stacks block ${result.block.height}`;
    const note = result.warnings.map(({ message }) => message).join(' ');
    await writeReport(flags.html, reportPage(steps, title, [note]));
  }
  process.exitCode = result.status === 'success' ? EXIT.passed : EXIT.failed;
}
