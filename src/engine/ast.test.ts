import { describe, expect, test } from 'vitest';
import { startClarinet } from '../../test/conformance/clarinet.js';
import { ALICE } from '../../test/support/fixtures.js';
import { SBTC } from '../../test/support/real-contracts.js';
import { EPOCHS } from '../vm/epochs.js';
import { parsePrincipal } from '../vm/values/principal.js';
import { astOf } from './ast.js';

const parsed = (source, id = `${ALICE}.shop`) => astOf(source, parsePrincipal(id), EPOCHS['3.3']);

describe("beside the node's own parser, in Clarinet", () => {
  const KINDS = {
    Atom: 'atom',
    List: 'list',
    LiteralValue: 'literal_value',
    Field: 'field',
    TraitReference: 'trait_reference',
  };

  function theirs({ id, span, expr }) {
    const [[kind, content]] = Object.entries(expr);
    const place = span.start_line
      ? `${span.start_line}:${span.start_column}-${span.end_line}:${span.end_column}`
      : expect.any(String);
    const inside =
      kind === 'List' ? content.map(theirs) : kind === 'Atom' ? content : expect.anything();
    return { id, span: place, expr: { [KINDS[kind]]: inside } };
  }

  test.each([
    'SP000000000000000000002Q6VF78.pox-4',
    'SP000000000000000000002Q6VF78.bns',
    `${SBTC}.sbtc-token`,
    `${SBTC}.sbtc-registry`,
  ])('%s has the same tree, ids, spans and order', async (id) => {
    const simnet = await startClarinet();
    await simnet.initEmptySession(null);
    simnet.setEpoch('3.3');
    const reference = simnet.getContractAST(id);
    const ast = parsed(simnet.getContractSource(id), id);
    expect(ast.top_level_expression_sorting).toEqual(reference.top_level_expression_sorting);
    expect(ast.expressions).toEqual(reference.expressions.map(theirs));
  });
});

test('traits are named in full, and literals as they are written', () => {
  const ast = parsed(
    `(use-trait ft '${ALICE}.traits.ft)\n(impl-trait .traits.shop)\n(define-trait own ())\n` +
      `(define-private (f (t <ft>)) (list u"a \\" b" 0x01 -5 .vault ))`,
  );
  const imported = { trait_definition: `${ALICE}.traits.ft`, trait_definition_type: 'Imported' };
  expect(ast.referenced_traits).toEqual({
    ft: imported,
    own: { trait_definition: `${ALICE}.shop.own`, trait_definition_type: 'Defined' },
  });
  expect(ast.implemented_traits).toEqual([`${ALICE}.traits.shop`]);
  expect(ast.expressions[1].expr.list[1]).toEqual({
    id: 7,
    span: '2:13-2:24',
    expr: { field: `${ALICE}.traits.shop` },
  });
  const [, signature, body] = ast.expressions[3].expr.list;
  expect(signature.expr.list[1].expr.list[1].expr).toEqual({
    trait_reference: { clarity_name: 'ft', ...imported },
  });
  expect(body.expr.list.slice(1).map(({ expr }) => expr.literal_value)).toEqual([
    'u"a \\" b"',
    '0x01',
    '-5',
    `${ALICE}.vault`,
  ]);
});
