import { Cl } from '@stacks/transactions';
import { expect, test } from 'vitest';
import { ALICE, BOB, SHOP, stepsOf, withShop } from '../../../test/support/fixtures.js';
import { simulationBatchReads } from '../../index.js';
import { embedded } from '../index.js';

const hex = Cl.serialize;
const key = hex(Cl.stringAscii('ada'));
const shop = () =>
  withShop().addEvalCode(
    SHOP,
    '(map-set names "ada" u3) (map-set names "gone" u1) (map-delete names "gone")',
  );

test('all seven reads, in the forms of the protocol', async () => {
  const [, step] = await stepsOf(
    shop().addReads([
      { DataVar: [SHOP, 'count'] },
      { MapEntry: [SHOP, 'names', `0x${key}`] },
      { MapEntry: [SHOP, 'names', hex(Cl.stringAscii('gone'))] },
      { EvalReadonly: [BOB, '', SHOP, 'tx-sender'] },
      { StxBalance: BOB },
      { FtBalance: [SHOP, 'gold', ALICE] },
      { FtSupply: [SHOP, 'gold'] },
      { Nonce: ALICE },
    ]),
  );
  const expected = [
    hex(Cl.uint(0)),
    hex(Cl.some(Cl.uint(3))),
    '09',
    hex(Cl.principal(BOB)),
    '1000000',
    '100',
    '100',
    '1',
  ];
  expect(step).toMatchObject({ status: 'success', raw: { Reads: expected.map((Ok) => ({ Ok })) } });
});

test.each([
  [{ EvalReadonly: [ALICE, '', SHOP, '(var-set count u1)'] }, /cannot write/],
  [{ EvalReadonly: [ALICE, '', SHOP, '(bump)'] }, /cannot write/],
  [{ EvalReadonly: [ALICE, '', SHOP, '(map-delete names "absent")'] }, /cannot write/],
  [{ EvalReadonly: [ALICE, '', SHOP, `(stx-transfer? u1 tx-sender '${BOB})`] }, /cannot write/],
  [{ EvalReadonly: [ALICE, '', SHOP, '(ft-mint? gold u1 tx-sender)'] }, /cannot write/],
  [{ DataVar: [SHOP, 'names'] }, /no variable "names"/],
  [{ DataVar: [`${BOB}.shop`, 'count'] }, /NoSuchContract/],
  [{ MapEntry: [SHOP, 'names', hex(Cl.uint(1))] }, /expected \(string-ascii 20\), got u1/],
  [{ MapEntry: [SHOP, 'names', '0d00'] }, /key is not a serialised Clarity value/],
  [{ FtSupply: [SHOP, 'silver'] }, /no fungible token/],
])('%j fails alone', async (read, message) => {
  const [step] = await stepsOf(withShop().addReads([read, { DataVar: [SHOP, 'count'] }]));
  expect(step).toMatchObject({
    status: 'runtime_error',
    reads: [{ error: expect.stringMatching(message) }, { text: 'u0' }],
  });
});

test('a batch answers each kind that it was asked, and no other', async () => {
  const id = await shop().run();
  expect(
    await simulationBatchReads(id, {
      vars: [],
      maps: [[SHOP, 'names', key]],
      readonly: [
        [SHOP, 'get-balance', hex(Cl.principal(ALICE))],
        [SHOP, 'bump'],
      ],
      readonly_with_sender: [[BOB, ALICE, SHOP, 'whoami']],
      ft_balance: [[`${SHOP}::gold`, BOB]],
      ft_supply: [`${SHOP}::gold`, SHOP],
    }),
  ).toEqual({
    maps: [{ Ok: hex(Cl.some(Cl.uint(3))) }],
    readonly: [
      { Ok: hex(Cl.ok(Cl.uint(100))) },
      { Err: expect.stringMatching(/^readonly\[1\].*cannot write/) },
    ],
    readonly_with_sender: [
      { Ok: hex(Cl.tuple({ sender: Cl.principal(BOB), sponsor: Cl.some(Cl.principal(ALICE)) })) },
    ],
    ft_balance: [{ Ok: '0' }],
    ft_supply: [{ Ok: '100' }, { Err: expect.stringMatching(/contract::token/) }],
  });
});

test('the calls of a batch share its time-out, and the other reads are still answered', async () => {
  const contract = `${ALICE}.slow`;
  const source = `(define-constant ALL 0x${'00'.repeat(2000)})
    (define-private (inner (item (buff 1)) (sum uint)) (+ sum u1))
    (define-private (outer (item (buff 1)) (sum uint)) (fold inner ALL sum))
    (define-read-only (slow) (fold outer ALL u0))`;
  const backend = embedded({ contracts: [{ id: contract, source }] });
  const request = {
    readonly: [
      [contract, 'slow'],
      [contract, 'slow'],
    ],
    nonces: [ALICE],
  };
  const { readonly, nonces } = await backend.readSession(await backend.createSession({}), request, {
    timeoutMs: 30,
  });
  expect(readonly.map(({ Err }) => /stopped after (\d+) ms/.exec(Err)[1])).toEqual(['30', '0']);
  expect(nonces).toEqual([{ Ok: '0' }]);
});
