import type { ContractAST, SymbolicExpression, TraitDefinition } from '../api/ast.js';
import { Meter } from '../vm/costs/meter.js';
import type { Epoch } from '../vm/epochs.js';
import { type Expression, itemsOf, nameOf } from '../vm/syntax/expression.js';
import { tokenize } from '../vm/syntax/lexer.js';
import { findMentions, inRunningOrder } from '../vm/syntax/ordering.js';
import { parse } from '../vm/syntax/parse.js';
import { type Form, Reader } from '../vm/syntax/reader.js';
import type { Principal } from '../vm/values/principal.js';
import { Spans } from './spans.js';

function traitsIn(
  expressions: readonly Expression[],
  contract: Principal,
): { referenced: Map<string, TraitDefinition>; implemented: Set<string> } {
  const referenced = new Map<string, TraitDefinition>();
  const implemented = new Set<string>();
  for (const expression of expressions) {
    const [head, first, second] = itemsOf(expression) ?? [];
    const [word, alias = ''] = [nameOf(head), nameOf(first)];
    if (word === 'impl-trait' && first.kind === 'traitPath') implemented.add(first.trait.id);
    if (word === 'use-trait' && second.kind === 'traitPath')
      referenced.set(alias, {
        trait_definition: second.trait.id,
        trait_definition_type: 'Imported',
      });
    if (word === 'define-trait')
      referenced.set(alias, {
        trait_definition: `${contract.id}.${alias}`,
        trait_definition_type: 'Defined',
      });
  }
  return { referenced, implemented };
}

/** The index in the source of each top-level form, in running order. A comment counts as one. */
function sortingOf(forms: readonly Form[]): number[] {
  const indexes = new Map(forms.map((form, index) => [form, index]));
  return inRunningOrder(forms, findMentions(forms)).flatMap((form) => indexes.get(form) ?? []);
}

/** A contract's syntax tree, with the node's order and ids. Source that does not parse throws. */
export function astOf(source: string, contract: Principal, epoch: Epoch): ContractAST {
  const meter = new Meter({ limit: epoch.blockLimit, repriced: epoch.repriced });
  const expressions = parse(source, contract, epoch, meter);
  const tokens = tokenize(source);
  const spans = new Spans(source, tokens);
  const { referenced, implemented } = traitsIn(expressions, contract);
  let nextId = 1;

  const contentOf = (expression: Expression): SymbolicExpression['expr'] => {
    switch (expression.kind) {
      case 'name':
        return { atom: expression.name };
      case 'traitPath':
        return { field: expression.trait.id };
      case 'traitAlias': {
        const alias = spans.text(expression).slice(1, -1);
        return {
          trait_reference: { clarity_name: alias, ...(referenced.get(alias) as TraitDefinition) },
        };
      }
      case 'list':
        return { list: expression.items.map(describe) };
      default: {
        const value = expression.kind === 'literal' && expression.value;
        const isPrincipal = typeof value === 'object' && value.kind === 'principal';
        return { literal_value: isPrincipal ? value.data.id : spans.text(expression) };
      }
    }
  };
  const describe = (expression: Expression): SymbolicExpression => ({
    id: nextId++,
    span: spans.of(expression),
    expr: contentOf(expression),
  });

  return {
    contract_identifier: contract.id,
    expressions: expressions.map(describe),
    top_level_expression_sorting: sortingOf(
      new Reader(tokens, contract, Number.POSITIVE_INFINITY).readAll(),
    ),
    referenced_traits: Object.fromEntries(referenced),
    implemented_traits: [...implemented],
  };
}
