import { fail } from '../errors.js';
import type { TraitId } from '../types/type.js';
import type { Principal } from '../values/principal.js';
import { isDefiningWord } from './definition.js';
import { type Form, formItems, formName, traitId, withoutComments } from './reader.js';

function firstAlias(forms: readonly Form[]): Form | undefined {
  for (const form of forms) {
    const alias = 'items' in form ? firstAlias(form.items) : form;
    if (alias?.kind === 'traitAlias') return alias;
  }
  return undefined;
}

const MAY_MENTION_TRAITS = new Set(['define-private', 'define-public', 'define-read-only']);

/** What each `<alias>` in a contract stands for. */
export function collectTraitAliases(
  forms: readonly Form[],
  contract: Principal,
): Map<string, TraitId> {
  const aliases = new Map<string, TraitId>();
  const claim = (name: string, at: Form): void => {
    if (aliases.has(name)) fail('NameAlreadyUsed', `${name} already names a trait`, at);
  };
  for (const form of forms) {
    const [head, ...args] = withoutComments(formItems(form));
    const word = formName(head);
    const name = args.length === 2 ? formName(args[0]) : undefined;
    if (word === 'define-trait') {
      if (!name || args[1].kind !== 'list') {
        fail('DefineTraitBadSignature', 'expected (define-trait name (methods))', form);
      }
      claim(name, form);
      aliases.set(name, traitId(contract, name));
    } else if (word === 'use-trait') {
      if (name) claim(name, form);
      if (!name || args[1].kind !== 'traitPath') {
        fail('ImportTraitBadSignature', 'expected (use-trait name .contract.trait)', form);
      }
      aliases.set(name, args[1].trait);
    } else if (word === 'impl-trait') {
      if (args.length !== 1 || args[0].kind !== 'traitPath') {
        fail('ImplTraitBadSignature', 'expected (impl-trait .contract.trait)', form);
      }
    } else if (isDefiningWord(word) && !MAY_MENTION_TRAITS.has(word)) {
      const alias = firstAlias(args.slice(1));
      if (alias) fail('TraitReferenceNotAllowed', 'a trait cannot be stored', alias);
    }
  }
  return aliases;
}
