import { expect, test } from 'vitest';
import { BOB, call, SHOP, SHOP_SOURCE, textsOf, withShop } from '../../../test/support/fixtures.js';

const replace = (source_code) => ({ contract_id: SHOP, source_code });

test('data stays, new variables start, and an old statement does not run twice', async () => {
  const patched = `${SHOP_SOURCE.replace('(var-get count) u1', '(var-get count) u10')} (define-data-var added int 4) (ft-mint? gold u1 tx-sender)`;
  const builder = withShop()
    .addEvalCode(SHOP, '(map-set names "ada" u3) (bump)')
    .addSetContractCode(replace(patched))
    .addContractCall(call('bump'))
    .addEvalCode(
      SHOP,
      '{ a: (var-get added), b: (map-get? names "ada"), c: (ft-get-supply gold) }',
    );
  expect(await textsOf(builder)).toEqual([
    '(ok u1)',
    'success',
    '(ok u11)',
    '(tuple (a 4) (b (some u3)) (c u101))',
  ]);
});

test('callers reach the new code', async () => {
  const builder = withShop()
    .addContractDeploy({
      contract_name: 'caller',
      source_code: '(define-public (go) (contract-call? .shop bump))',
    })
    .addEvalCode(SHOP.replace('shop', 'caller'), '(go)')
    .addSetContractCode(replace('(define-public (bump) (ok u99))'))
    .addEvalCode(SHOP.replace('shop', 'caller'), '(go)');
  expect((await textsOf(builder)).slice(1)).toEqual(['(ok u1)', 'success', '(ok u99)']);
});

test.each([
  ['(define-data-var count bool true)', /what is stored in count no longer fits/],
  ['(define-read-only (f) (+ 1 u1))', /TypeError/],
  ['(define-public (f) (contract-call? .shop bump))', /NoSuchContract/],
])('%s is refused, and the old code stays', async (source, message) => {
  expect(
    await textsOf(withShop().addSetContractCode(replace(source)).addContractCall(call('bump'))),
  ).toEqual([expect.stringMatching(message), '(ok u1)']);
});

test('it creates a contract at any address, as that address', async () => {
  const builder = withShop().addSetContractCode({
    contract_id: `${BOB}.new`,
    source_code: '(define-constant owner tx-sender)',
  });
  expect(await textsOf(builder.addEvalCode(`${BOB}.new`, 'owner'))).toEqual(['success', BOB]);
});
