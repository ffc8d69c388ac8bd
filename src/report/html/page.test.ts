import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Cl, Pc } from '@stacks/transactions';
import { afterAll, expect, test } from 'vitest';
import { launchChromium, skipWithoutChromium } from '../../../test/support/browser.js';
import { folderWith } from '../../../test/support/files.js';
import { ALICE, CAROL, call, SHOP, withShop } from '../../../test/support/fixtures.js';
import { formatSimulationHtml } from '../../index.js';

let browser: ReturnType<typeof launchChromium> | undefined;
afterAll(async () => (await browser)?.close());

async function open(context, simulation, options) {
  skipWithoutChromium(context);
  browser ??= launchChromium();
  const page = await (await browser).newPage({ offline: true });
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  const folder = folderWith({ 'report.html': formatSimulationHtml(simulation, options) });
  const { href } = pathToFileURL(join(folder, 'report.html'));
  await page.goto(href);
  expect(requests).toEqual([href]);
  return page;
}

const pay = (amount, params) => call('pay', { function_args: [Cl.uint(amount)], ...params });
const simulateShop = () =>
  withShop()
    .addContractCall(pay(1500))
    .addContractCall(pay(20, { post_conditions: [Pc.principal(ALICE).willSendLte(1).ustx()] }))
    .addContractCall(call('crash'))
    .simulate();
const textsOf = (page, selector) => page.locator(selector).allTextContents();

test('it shows statuses and asset flow, and sums only what was kept', async (context) => {
  const page = await open(context, await simulateShop());
  expect(await textsOf(page, '.step > summary .status')).toEqual([
    'success',
    'success',
    'abort_by_post_condition',
    'runtime_error',
  ]);
  expect(await textsOf(page, '.flow li')).toEqual([
    `minted 100 ${SHOP}::gold ${ALICE}`,
    `${ALICE} 1,500 micro-STX ${CAROL}`,
    `${ALICE} 20 micro-STX undone ${CAROL}`,
  ]);
  expect(await textsOf(page, '.net td')).toEqual(
    [
      [ALICE, '+100', `${SHOP}::gold`],
      [ALICE, '-1,500', 'micro-STX'],
      [CAROL, '+1,500', 'micro-STX'],
    ].flat(),
  );
});

test('a cost bar is as long as its share of the highest cost', async (context) => {
  const simulation = await simulateShop();
  const runtimes = simulation.steps.map(({ costs }) => costs.runtime);
  const bar = (await open(context, simulation)).locator('#step-2 .costs .bar').first();
  const [whole, part] = [await bar.boundingBox(), await bar.locator('span').boundingBox()];
  expect(part.width / whole.width).toBeCloseTo(runtimes[2] / Math.max(...runtimes), 2);
});

test('the failing expression is marked, and calls fold by mouse and by keyboard', async (context) => {
  const page = await open(context, await simulateShop());
  expect(await textsOf(page, '#step-3 .origin mark')).toEqual(['(/ (unwrap-panic (bump)) u0)']);
  expect(await textsOf(page, '#step-3 .origin .line')).toEqual(['8']);
  const inner = page.locator('#step-3 .call .call > summary');
  expect(await inner.textContent()).toContain('(shop::bump) → (ok u2) undone');
  expect(await inner.isVisible()).toBe(true);
  await page.locator('#step-3 .call > summary').first().click();
  expect(await inner.isVisible()).toBe(false);
  await page.keyboard.press('Enter');
  expect(await inner.isVisible()).toBe(true);
  expect(await textsOf(page, '#step-1 .changes td')).toContain(`variable ${SHOP}::count`);
});

test('steps from a server, which have no trace, still get their flow and costs', async (context) => {
  const steps = (await simulateShop()).steps.map((step) => ({ ...step, trace: undefined }));
  const page = await open(context, { steps });
  const counts = ['.call', '.flow', '.costs'].map((selector) => page.locator(selector).count());
  expect(await Promise.all(counts)).toEqual([0, 3, 4]);
});

test('markup in a title, a label, a value or a source line stays text, and fits the page', async (context) => {
  const markup = `</title></code><img src=x onerror=alert(1)>&amp;${'x'.repeat(300)}`;
  const source_code = `(define-non-fungible-token n (string-ascii 400)) (define-data-var v (string-ascii 400) "")
(define-public (keep (s (string-ascii 400))) (begin (var-set v (print s)) (nft-mint? n s tx-sender)))
(define-public (fail) (if true (err "<img src=x>") (ok true)))`;
  const contract_id = `${ALICE}.c`;
  const simulation = await withShop()
    .addContractDeploy({ contract_name: 'c', source_code, label: `${markup}\u202e` })
    .addContractCall({
      contract_id,
      function_name: 'keep',
      function_args: [Cl.stringAscii(markup)],
    })
    .addContractCall({ contract_id, function_name: 'fail' })
    .simulate();
  const page = await open(context, simulation, { title: markup });
  expect(await page.locator('img, script').count()).toBe(0);
  expect(await page.title()).toBe(markup);
  expect(await textsOf(page, '#step-1 > summary b')).toEqual([`${markup}\\u{202e}`]);
  expect(await textsOf(page, '#step-2 .events code')).toEqual([`print "${markup}"`]);
  expect(await textsOf(page, '#step-3 mark')).toEqual(['(err "<img src=x>")']);
  await page.setViewportSize({ width: 400, height: 800 });
  await page.locator('#step-2 > summary').click();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(400);
});
