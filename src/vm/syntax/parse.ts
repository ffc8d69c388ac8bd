import { ANALYSIS } from '../costs/language.js';
import type { Meter } from '../costs/meter.js';
import type { Epoch } from '../epochs.js';
import { fail } from '../errors.js';
import type { TraitId } from '../types/type.js';
import type { Principal } from '../values/principal.js';
import type { Expression } from './expression.js';
import { tokenize } from './lexer.js';
import { findMentions, inRunningOrder } from './ordering.js';
import { type Code, checkNesting, type Form, Reader } from './reader.js';
import { collectTraitAliases } from './trait-aliases.js';

/** Source may nest this much deeper than calls may. */
const NESTING_ALLOWANCE = 5;

/** Parses the source of `contract` into its top-level expressions, in running order. */
export function parse(
  source: string,
  contract: Principal,
  epoch: Epoch,
  meter: Meter,
): Expression[] {
  meter.charge(ANALYSIS.parse, source.length);
  const maxNesting = epoch.maxCallDepth + NESTING_ALLOWANCE;
  const reader = new Reader(tokenize(source), contract, maxNesting);
  const forms = reader.readAll();
  if (reader.deepest >= maxNesting) checkNesting(forms, maxNesting);

  const mentions = findMentions(forms);
  meter.charge(
    ANALYSIS.order,
    mentions.reduce((count, each) => count + each.length, 0),
  );
  const ordered = inRunningOrder(forms, mentions);
  return [...lower(ordered, collectTraitAliases(forms, contract))];
}

type Aliases = ReadonlyMap<string, TraitId>;

/** Drops comments, resolves trait aliases, and spells `{a: 1}` as `(tuple (a 1))`. */
function lower(forms: readonly Form[], aliases: Aliases): readonly Expression[] {
  // Most lists are expressions as they stand, so one is copied only from its first change.
  let changed: Expression[] | undefined;
  for (let index = 0; index < forms.length; index++) {
    const form = forms[index];
    const lowered = form.kind === 'comment' ? undefined : lowerOne(form, aliases);
    if (lowered !== form) changed ??= forms.slice(0, index) as Expression[];
    if (lowered) changed?.push(lowered);
  }
  return changed ?? (forms as readonly Expression[]);
}

function lowerOne(form: Code, aliases: Aliases): Expression {
  const { line, column } = form;
  switch (form.kind) {
    case 'traitAlias': {
      const trait = aliases.get(form.name);
      if (!trait) fail('TraitReferenceUnknown', `no trait is named ${form.name}`, form);
      return { kind: 'traitAlias', trait, line, column };
    }
    case 'list': {
      const items = lower(form.items, aliases);
      return items === form.items ? (form as Expression) : { kind: 'list', items, line, column };
    }
    case 'braces': {
      const parts = lower(form.items, aliases);
      const items = new Array<Expression>(1 + parts.length / 2);
      items[0] = { kind: 'name', name: 'tuple', line, column };
      for (let index = 0; index < parts.length; index += 2) {
        const key = parts[index];
        items[1 + index / 2] = {
          kind: 'list',
          items: [key, parts[index + 1]],
          line: key.line,
          column: key.column,
        };
      }
      return { kind: 'list', items, line, column };
    }
    default:
      return form;
  }
}
