import { basename } from 'node:path';
import { printable, shorten } from '../api/text.js';
import { readJsonFile } from '../node/user-files.js';
import { reportPage } from '../report/html/page.js';
import { formatStep } from '../report/terminal.js';
import { EXIT } from './exit-codes.js';
import type { ForkFlags, OutputFlags } from './flags.js';
import { withFork } from './fork.js';
import {
  checkReportPath,
  JSON_VERSION,
  printJson,
  stepJson,
  wantsColor,
  warn,
  writeReport,
} from './output.js';
import { type CheckedStep, playScenario } from './scenario/play.js';
import { checkScenario } from './scenario/schema.js';

const UNMET_LIMIT = 600;

function asText(checked: readonly CheckedStep[], trace: boolean | undefined): string {
  const color = wantsColor();
  const alarm = (text: string): string => (color ? `\u001b[1;31m${text}\u001b[0m` : text);
  const lines = checked.flatMap(({ step, unmet }, index) => [
    formatStep(step, index, { color, trace }),
    ...unmet.map((fault) => `    ${alarm('FAILED')}: ${printable(shorten(fault, UNMET_LIMIT))}`),
  ]);
  const failed = checked.flatMap(({ unmet }, index) => (unmet.length > 0 ? `[${index}]` : []));
  const verdict = `${checked.length - failed.length} of ${checked.length} steps went as expected`;
  const failures = failed.length > 0 ? `; ${alarm('FAILED')}: ${failed.join(' ')}` : '';
  return `${lines.join('\n')}\n\n${verdict}${failures}\n`;
}

/** @param file Names the scenario in messages, and is what its paths start from. */
export async function runScenario(
  json: unknown,
  file: string,
  flags: ForkFlags & OutputFlags,
): Promise<void> {
  const scenario = checkScenario(json, file);
  await checkReportPath(flags.html);
  const checked = await withFork(flags, (options) => playScenario(scenario, file, options, warn));
  const passed = checked.every(({ unmet }) => unmet.length === 0);
  if (flags.json) {
    const steps = checked.map(({ step, unmet }) => ({ ...stepJson(step, flags.trace), unmet }));
    printJson({ version: JSON_VERSION, passed, steps });
  } else {
    process.stdout.write(asText(checked, flags.trace));
  }
  if (flags.html !== undefined) {
    const steps = checked.map(({ step }) => step);
    const notes = checked.map(({ unmet }) => unmet.join('; '));
    await writeReport(flags.html, reportPage(steps, scenario.title ?? basename(file), notes));
  }
  process.exitCode = passed ? EXIT.passed : EXIT.failed;
}

export async function run(file: string, flags: ForkFlags & OutputFlags): Promise<void> {
  await runScenario(await readJsonFile(file), file, flags);
}
