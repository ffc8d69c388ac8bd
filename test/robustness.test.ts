import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';
import { Cl, Pc } from '@stacks/transactions';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readTransaction } from '../src/engine/transactions/read.js';
import { buildUnsignedContractCallHex, submitSimulationSteps } from '../src/index.js';
import { Meter } from '../src/vm/costs/meter.js';
import { NEWEST_EPOCH } from '../src/vm/epochs.js';
import { ClarityError } from '../src/vm/errors.js';
import { BUILT_INS } from '../src/vm/natives/index.js';
import { parse } from '../src/vm/syntax/parse.js';
import { parsePrincipal } from '../src/vm/values/principal.js';
import { ALICE, BOB, SHOP, withShop } from './support/fixtures.js';

const SEEDED = { seed: 20_240, numRuns: 4000 };

/** Anything but one of our errors is thrown on, and fails the test. */
function endingOf(action) {
  try {
    action();
    return 'read';
  } catch (error) {
    if (error instanceof ClarityError) return error.kind;
    throw error;
  }
}

const parsing = (source) =>
  endingOf(() =>
    parse(
      source,
      parsePrincipal(SHOP),
      NEWEST_EPOCH,
      new Meter({ limit: NEWEST_EPOCH.blockLimit, repriced: true }),
    ),
  );

describe('the parser', () => {
  const pieces = [
    ...'(){},:.\'"<>\\ \n',
    ';;',
    'u"',
    '0x',
    'u1',
    '-1',
    'a',
    'define-private',
    'define-trait',
    'use-trait',
    'let',
    '\\u{',
    ALICE,
  ];

  test.each([
    ['any text', fc.string({ unit: 'binary' })],
    [
      'any run of tokens',
      fc.array(fc.constantFrom(...pieces), { maxLength: 40 }).map((parts) => parts.join('')),
    ],
  ])('gives a result or a Clarity error for %s', (_, texts) => {
    const endings = new Set();
    fc.assert(
      fc.property(texts, (source) => void endings.add(parsing(source))),
      SEEDED,
    );
    expect([...endings]).toEqual(expect.arrayContaining(['read', 'Lexer']));
  });

  const MILLION = 1_000_000;
  test.each([
    ['open lists', '('.repeat(MILLION), 'ExpressionStackDepthTooDeep'],
    ['open tuples', '{a:'.repeat(MILLION / 2), 'ExpressionStackDepthTooDeep'],
    ['digits', '9'.repeat(MILLION), 'FailedParsingIntValue'],
    ['an address', `'${'S'.repeat(MILLION)}`, 'InvalidPrincipalLiteral'],
    ['escapes', `"${'\\n'.repeat(MILLION / 2)}"`, 'read'],
    ['a list', `(list ${'1 '.repeat(MILLION / 2)})`, 'read'],
    [
      'definitions in a chain',
      Array.from({ length: 50_000 }, (_, n) => `(define-constant c${n} c${n + 1})`).join(''),
      'read',
    ],
  ])('ends on a megabyte of %s', (_, source, ending) => {
    expect(parsing(source)).toBe(ending);
  });
});

describe('the transaction reader', async () => {
  const sound = await buildUnsignedContractCallHex({
    sender: BOB,
    contract: SHOP,
    functionName: 'pay',
    functionArgs: [Cl.tuple({ a: Cl.list([Cl.some(Cl.stringUtf8('é'))]), b: Cl.principal(SHOP) })],
    postConditions: [Pc.principal(SHOP).willSendAsset().nft(`${SHOP}::art`, Cl.uint(1))],
  });

  test('gives a transaction or a Malformed error for any damage', () => {
    const endings = new Set();
    const edit = fc.tuple(fc.nat(sound.length / 2), fc.nat(3), fc.uint8Array({ maxLength: 4 }));
    fc.assert(
      fc.property(fc.array(edit, { maxLength: 3 }), fc.uint8Array(), (edits, noise) => {
        const hex = edits.reduce(
          (text, [at, cut, bytes]) =>
            text.slice(0, at * 2) + bytesToHex(bytes) + text.slice((at + cut) * 2),
          sound,
        );
        for (const bytes of [hexToBytes(hex), noise])
          endings.add(endingOf(() => readTransaction(bytes)));
      }),
      SEEDED,
    );
    expect(endings).toEqual(new Set(['read', 'Malformed']));
  });

  test.each([
    ['nesting', '0a'.repeat(500_000)],
    ['a false count', '0bffffffff'],
  ])('refuses %s in an argument', (_, argument) => {
    const head = sound.slice(0, sound.lastIndexOf('0c00000002'));
    expect(endingOf(() => readTransaction(hexToBytes(head + argument)))).toBe('Malformed');
  });
});

describe('the engine', () => {
  test('gives a result or an Err for any call of any native, analysed or not', async () => {
    const id = await withShop().run();
    const atom = fc.constantFrom(
      'u1',
      '-1',
      'true',
      'none',
      '0x',
      '"a"',
      'u"a"',
      '()',
      '(list)',
      '{ a: 1 }',
      '((a 1))',
      'count',
      'names',
      'gold',
      'bump',
      'int',
      'time',
      '.shop',
      'tx-sender',
      '+',
    );
    const { expression } = fc.letrec((tie) => ({
      expression: fc
        .tuple(
          fc.constantFrom(...BUILT_INS),
          fc.array(fc.oneof({ maxDepth: 2 }, atom, atom, tie('expression')), { maxLength: 4 }),
        )
        .map(([{ name }, args]) => `(${name} ${args.join(' ')})`),
    }));
    const newest = `${ALICE}.newest`;
    const steps = fc
      .sample(expression, SEEDED)
      .flatMap((code) => [
        { Eval: [ALICE, '', SHOP, code] },
        { SetContractCode: [newest, `(define-read-only (f) 1) ${code}`, 6] },
        { Eval: [ALICE, '', newest, code] },
      ]);
    const results = (await submitSimulationSteps(id, { steps })).steps.map(
      (step) => Object.keys(Object.values(step)[0])[0],
    );
    expect(new Set(results)).toEqual(new Set(['Ok', 'Err']));
  });

  test.each([
    ['list items', `(len (list ${'true '.repeat(300_000)}))`, 'success'],
    ['arguments', `(+ ${'1 '.repeat(300_000)})`, 'success'],
    [
      'bindings',
      `(let (${Array.from({ length: 40_000 }, (_, n) => `(v${n} ${n ? 'v0' : 1})`).join(' ')}) v0)`,
      'success',
    ],
    [
      'calls in a chain',
      `(define-private (f0) 1) ${Array.from({ length: 20_000 }, (_, n) => `(define-private (f${n + 1}) (f${n}))`).join('')} (f20000)`,
      'runtime_error',
    ],
  ])('deploys a contract with a great many %s', async (_, source_code, status) => {
    const { steps } = await withShop()
      .addContractDeploy({ contract_name: 'large', source_code })
      .simulate();
    expect(steps[1].status).toBe(status);
  });
});
