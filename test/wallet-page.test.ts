import { expect, onTestFinished, test } from 'vitest';
import { serveSample } from '../src/sample/wallet/serve.js';
import { launchChromium, skipWithoutChromium } from './support/browser.js';

test("the sample's confirmation screen runs the engine in Chromium, with no eval and no network", async (context) => {
  skipWithoutChromium(context);
  const { url, server } = await serveSample();
  onTestFinished(() => server.close());
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const [faults, paths] = [[], []];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => faults.push(message.text()));
  page.on('request', (request) => paths.push(request.url().replace(url, '/')));
  const texts = (selector) => page.locator(selector).allTextContents();
  const open = async (name) => {
    await page.getByRole('button', { name }).click();
    await page.getByRole('button', { name, pressed: true }).waitFor();
  };

  await page.goto(url);
  await open('Swap');
  expect(await texts('.change span')).toEqual(['−50.003 STX', '+125 GOLD']);
  expect((await texts('.change small'))[1]).toMatch(/\.gold::gold$/);
  expect((await texts('.condition'))[1]).toMatch(/at least 120 GOLD.*In this preview: 125 GOLD/);
  expect(await texts('.warning, .uncovered')).toEqual([]);

  await open('Stale quote');
  expect((await texts('.fails small'))[0]).toMatch(
    /\(err u100\), which is ERR-PRICE-MOVED, at line 4/,
  );
  expect(await texts('.change span')).toEqual(['−0.003 STX']);

  await open('Airdrop');
  expect(await texts('.change span')).toEqual([
    '−250 STX',
    '+5,000 <b>STX</b>',
    '+NFT "<img src=x>"',
  ]);
  expect(await page.locator('b, img').count()).toBe(0);
  expect(await texts('.warning')).toEqual([
    expect.stringContaining('Allow mode'),
    "All of the sender's 249.997 STX would leave.",
  ]);
  expect(await texts('.uncovered span')).toEqual(['249.997 STX']);
  expect([faults, paths.sort()]).toEqual([[], ['/', '/page.js', '/style.css']]);

  // The policy is in force: the page's own script may use neither eval nor WebAssembly.
  await page.route('**/page.js', (route) =>
    route.fulfill({
      contentType: 'text/javascript',
      body: `const refused = (run) => { try { run(); return false; } catch { return true; } };
        const module = new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]);
        document.title = [() => eval('1'), () => new WebAssembly.Module(module)].map(refused);`,
    }),
  );
  await page.reload();
  expect(await page.title()).toBe('true,true');
});
