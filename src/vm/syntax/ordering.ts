import { fail } from '../errors.js';
import { isDefiningWord } from './definition.js';
import { type Form, formItems, formName, withoutComments } from './reader.js';

// Top-level forms run after the definitions that they mention. The search for mentions is
// consensus down to its blind spots: a comment inside a pair or a tuple hides what follows it,
// which changes both the order and the cost.

const second = (pair: readonly Form[]): Form[] => (pair.length === 2 ? [pair[1]] : []);

function boundValues(pairs: readonly Form[]): Form[] {
  const values: Form[] = [];
  for (const pair of pairs) if (formItems(pair).length === 2) values.push(formItems(pair)[1]);
  return values;
}

const SPECIAL_HEADS: ReadonlySet<string | undefined> = new Set([
  'get',
  'contract-call?',
  'let',
  'tuple',
]);

/** The parts of a list in which a name counts as a mention. */
function mentioningParts(items: readonly Form[]): readonly Form[] {
  const head = formName(items[0]);
  if (!SPECIAL_HEADS.has(head) && !isDefiningWord(head)) return items;
  const args = items.slice(1);
  switch (head) {
    case 'define-constant':
    case 'define-data-var':
      return args.slice(1);
    case 'define-private':
    case 'define-public':
    case 'define-read-only':
      return args.length === 2 ? [...boundValues(formItems(args[0]).slice(1)), args[1]] : [];
    case 'define-map':
      return args.length === 3 ? args.slice(1) : [];
    case 'define-trait':
      return second(args)
        .flatMap(formItems)
        .flatMap((method) => (formItems(method).length === 3 ? formItems(method).slice(1) : []));
    case 'define-non-fungible-token':
    case 'impl-trait':
    case 'use-trait':
      return [];
    case 'define-fungible-token':
    case 'get':
      return second(args);
    case 'contract-call?':
      return args.slice(2);
    case 'let':
      return args.length > 1 ? [...boundValues(formItems(args[0])), ...args.slice(1)] : [];
    case 'tuple':
      return boundValues(args);
    default:
      return items;
  }
}

function definedName(form: Form): Form | undefined {
  const [word, subject] = formItems(form);
  if (!isDefiningWord(formName(word))) return undefined;
  return subject?.kind === 'list' ? subject.items[0] : subject;
}

/** For each top-level form, the forms that it mentions, once for each mention. */
export function findMentions(forms: readonly Form[]): number[][] {
  const definitions = new Map<string | undefined, { index: number; name: Form }>();
  forms.forEach((form, index) => {
    const name = definedName(form);
    if (name?.kind === 'name') definitions.set(name.name, { index, name });
  });

  const search = (form: Form, found: number[]): number[] => {
    if (form.kind === 'name' || form.kind === 'traitAlias') {
      const definition = definitions.get(form.name);
      if (definition && definition.name !== form) found.push(definition.index);
    } else if (form.kind === 'list') {
      const parts = mentioningParts(withoutComments(form.items));
      for (let index = 0; index < parts.length; index++) search(parts[index], found);
    } else if (form.kind === 'braces') {
      for (let index = 1; index < form.items.length; index += 2) search(form.items[index], found);
    }
    return found;
  };
  return forms.map((form) => search(form, []));
}

/** The forms in running order. Iterative, since a chain of definitions can be very long. */
export function inRunningOrder(forms: readonly Form[], mentions: readonly number[][]): Form[] {
  const ordered: Form[] = [];
  const state: ('open' | 'done' | undefined)[] = new Array(forms.length);
  for (let root = 0; root < forms.length; root++) {
    if (state[root]) continue;
    state[root] = 'open';
    const path = [{ index: root, visited: 0 }];
    while (path.length > 0) {
      const top = path[path.length - 1];
      const next: number | undefined = mentions[top.index][top.visited++];
      if (next === undefined) {
        state[top.index] = 'done';
        ordered.push(forms[top.index]);
        path.pop();
      } else if (state[next] === 'open') {
        const name = formName(definedName(forms[next]));
        fail('CircularReference', `${name} depends on itself`, forms[next]);
      } else if (!state[next]) {
        state[next] = 'open';
        path.push({ index: next, visited: 0 });
      }
    }
  }
  return ordered;
}
