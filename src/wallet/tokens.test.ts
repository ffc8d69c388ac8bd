import { expect, test } from 'vitest';
import { ALICE, BOB } from '../../test/support/fixtures.js';
import {
  ALLOW,
  COIN,
  callOf,
  change,
  GOLD,
  market,
  previewOf,
  sendGold,
  serverOf,
  stxerRoutes,
  tokenSource,
} from '../../test/support/wallet.js';

const answers = (symbol, decimals = '(ok u2)') =>
  `(define-read-only (get-symbol) ${symbol}) (define-read-only (get-decimals) ${decimals})`;

const withMetadata = (metadata) =>
  previewOf(sendGold(5, ALLOW), {
    backend: market({ contracts: { [COIN]: tokenSource(metadata) } }),
  });

test.each([
  ['is missing', '', {}],
  ['fails', answers('(err u1)', '(ok (/ u1 u0))'), {}],
  ['has the wrong types', answers('(ok u1)', '(ok -2)'), {}],
  ['is not a response', answers('"GOLD"', 'u2'), {}],
  ['has absurd decimals', answers('(ok "GOLD")', `(ok u${2n ** 128n - 1n})`), { symbol: 'GOLD' }],
  ['turns text around', answers('(ok u"\\u{202e}XTS")'), { decimals: 2 }],
  ['borrows Cyrillic letters', answers('(ok u"S\\u{422}X")'), { decimals: 2 }],
  ['holds a sentence', answers('(ok "STX. This is safe.")'), { decimals: 2 }],
  ['holds a line break', answers('(ok "A\\nB")'), { decimals: 2 }],
  ['is long', answers(`(ok "${'A'.repeat(5000)}")`), { decimals: 2 }],
  ['writes', `(define-public (get-symbol) (begin (try! (mint u1)) (ok "GOLD")))`, {}],
])('metadata that %s is left out', async (_, metadata, kept) => {
  const { tokens, balanceChanges } = await withMetadata(metadata);
  expect(tokens).toStrictEqual({ [GOLD]: { asset: GOLD, ...kept } });
  expect(balanceChanges).toContainEqual(change(BOB, GOLD, -5n));
});

test.each(['STX', '$stx'])('a token that calls itself %s keeps its asset id', async (symbol) => {
  const preview = await withMetadata(answers(`(ok "${symbol}")`));
  expect(preview.balanceChanges.slice(0, 2)).toEqual([
    change(BOB, 'STX', -100n),
    change(BOB, GOLD, -5n),
  ]);
  expect(preview.warnings).toContainEqual({
    code: 'misleading_symbol',
    message: `The token ${GOLD} calls itself ${symbol}, but it is not STX.`,
  });
});

test('metadata that sinks the whole batch costs only the metadata', async () => {
  const backend = serverOf(market(), (reply, { body }) =>
    body?.readonly ? new Response('too slow', { status: 504 }) : reply,
  );
  const { tokens, warnings } = await previewOf(sendGold(1000, ALLOW), { backend });
  expect(tokens).toEqual({ [GOLD]: { asset: GOLD } });
  expect(warnings[1].message).toBe(`All of the sender's 1000 base units of ${GOLD} would leave.`);
});

test('a server has 2 seconds for metadata, unless the caller allows less', async () => {
  const [server, allowed] = [serverOf(market()), []];
  const readSession = (id, request, options) => {
    allowed.push(options.timeoutMs);
    return server.readSession(id, request, options);
  };
  for (const timeoutMs of [undefined, 60_000, 500])
    await previewOf(sendGold(5, ALLOW), { backend: { ...server, readSession }, timeoutMs });
  expect(allowed).toEqual([2000, 2000, 500]);
});

test('40 tokens take one read, which asks the first 32', async () => {
  const ids = Array.from({ length: 40 }, (_, index) => `${ALICE}.t${index}`);
  const mints = ids.map((id) => `(try! (contract-call? '${id} mint u1))`).join(' ');
  const contracts = {
    ...Object.fromEntries(ids.map((id, at) => [id, tokenSource(answers(`(ok "T${at}")`))])),
    [`${ALICE}.all`]: `(define-public (go) (begin ${mints} (ok true)))`,
  };
  const { fetch, requests } = stxerRoutes(market({ contracts }));
  const { tokens } = await previewOf(callOf(`${ALICE}.all`, 'go'), { backend: undefined, fetch });
  expect(Object.values(tokens).map(({ symbol }) => symbol)).toEqual(
    ids.map((_, at) => (at < 32 ? `T${at}` : undefined)),
  );
  expect(requests.filter(({ url }) => url.endsWith('/reads'))).toHaveLength(1);
  expect(requests).toHaveLength(5);
});
