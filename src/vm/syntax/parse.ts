import { ANALYSIS } from '../costs/language.js';
import type { Meter } from '../costs/meter.js';
import type { Epoch } from '../epochs.js';
import { fail } from '../errors.js';
import type { TraitId } from '../types/type.js';
import type { Principal } from '../values/principal.js';
import type { Expression } from './expression.js';
import { tokenize } from './lexer.js';
import { findMentions, inRunningOrder } from './ordering.js';
import { checkNesting, type Form, Reader } from './reader.js';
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
  const forms = new Reader(tokenize(source), contract, maxNesting).readAll();
  checkNesting(forms, maxNesting);

  const mentions = findMentions(forms);
  meter.charge(
    ANALYSIS.order,
    mentions.reduce((count, each) => count + each.length, 0),
  );
  const ordered = inRunningOrder(forms, mentions);
  return lower(ordered, collectTraitAliases(forms, contract));
}

/** Drops comments, resolves trait aliases, and spells `{a: 1}` as `(tuple (a 1))`. */
function lower(forms: readonly Form[], aliases: ReadonlyMap<string, TraitId>): Expression[] {
  const lowered: Expression[] = [];
  for (const form of forms) {
    const { line, column } = form;
    switch (form.kind) {
      case 'comment':
        break;
      case 'name':
        lowered.push({ kind: 'name', name: form.name, line, column });
        break;
      case 'traitAlias': {
        const trait = aliases.get(form.name);
        if (!trait) fail('TraitReferenceUnknown', `no trait is named ${form.name}`, form);
        lowered.push({ kind: 'traitAlias', trait, line, column });
        break;
      }
      case 'list':
        lowered.push({ kind: 'list', items: lower(form.items, aliases), line, column });
        break;
      case 'braces': {
        const parts = lower(form.items, aliases);
        const items: Expression[] = [{ kind: 'name', name: 'tuple', line, column }];
        for (let index = 0; index < parts.length; index += 2) {
          const key = parts[index];
          items.push({
            kind: 'list',
            items: [key, parts[index + 1]],
            line: key.line,
            column: key.column,
          });
        }
        lowered.push({ kind: 'list', items, line, column });
        break;
      }
      default:
        lowered.push(form);
    }
  }
  return lowered;
}
