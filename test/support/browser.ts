import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)))
  .find((path) => existsSync(path));

const MISSING = 'no Chromium is on the PATH';

/** Why browser tests are skipped, if they are. Under CI they never are: they fail. */
const browserSkipReason = executablePath || process.env.CI ? undefined : MISSING;

/** Call first in a browser test, with its context. */
export function skipWithoutChromium(context) {
  if (browserSkipReason) context.skip(browserSkipReason);
}

/** A headless Chromium that makes no requests of its own. The caller closes it. */
export function launchChromium() {
  if (!executablePath) throw new Error(MISSING);
  return chromium.launch({
    executablePath,
    // Chromium cannot start its sandbox as root.
    chromiumSandbox: process.getuid?.() !== 0,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
}
