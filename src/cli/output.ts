import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { printable } from '../api/text.js';
import type { DecodedStep } from '../builder/decode.js';
import { fileError, inFile } from '../node/text-file.js';

/** Of what `--json` prints. New fields do not change it. */
export const JSON_VERSION = 1;

export function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return !['0', 'false'].includes(FORCE_COLOR);
  return process.stdout.isTTY === true && TERM !== 'dumb';
}

export function warn(message: string): void {
  process.stderr.write(`stacksim: warning: ${printable(message)}\n`);
}

/** Bigints become decimal text. The output is ASCII, so that it cannot act on a terminal. */
export function printJson(json: unknown): void {
  const text = JSON.stringify(
    json,
    (_, value) => (typeof value === 'bigint' ? `${value}` : value),
    2,
  );
  const escaped = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  process.stdout.write(`${text.replace(/[^\n -~]/g, escaped)}\n`);
}

export function stepJson(step: DecodedStep, withTrace = false): Record<string, unknown> {
  const { label, kind, status, error, txid, costs, events, reads, blocks } = step;
  const trace = withTrace || status !== 'success' ? step.trace : undefined;
  return {
    label,
    kind,
    status,
    result: step.text ?? reads?.[0]?.text,
    error,
    origin: trace?.origin,
    txid,
    costs,
    events,
    tip: blocks?.at(-1),
    trace: withTrace ? trace : undefined,
  };
}

/** In `run --html scenario.json` the scenario is taken for the report, and must not be lost. */
export async function checkReportPath(path: string | undefined): Promise<void> {
  if (path === undefined || /\.html?$/i.test(path)) return;
  const existing = await readFile(path, 'latin1').catch(() => '');
  if (existing !== '' && !existing.startsWith('<!doctype html>'))
    throw fileError(path, '--html would overwrite this file, which is not a report');
}

export async function writeReport(path: string, page: string): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, page);
  } catch (cause) {
    throw inFile(path, cause);
  }
  process.stderr.write(`wrote ${printable(path)}\n`);
}
