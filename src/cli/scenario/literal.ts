import { Cl, type ClarityValue } from '@stacks/transactions';
import { quote } from '../../api/text.js';
import { checkValue } from '../../clarity/check-value.js';
import { valueFromHex } from '../../clarity/hex.js';
import { clarityValueFromJson } from '../../clarity/json.js';
import { parseSource } from '../../node/syntax.js';
import { type Expression, itemsOf, nameOf } from '../../vm/syntax/expression.js';
import { encode } from '../../vm/values/encode.js';
import type { AccountNames } from './account-names.js';

// `Cl.parse` is not used: it does not take all of Clarity's literals, nor the text that reports print.

/** The parser needs a contract to be in. A literal may not refer to it. */
const NO_CONTRACT = 'ST000000000000000000002AMW42H.literal';
const STRING_OR_PRINCIPAL =
  /"(?:\\.|[^"\\])*"|(?<![^\s({:,])(?:(S[0-9A-Z]{27,40})(?![\w-]*:)|(\.))/g;

const KEYWORDS: ReadonlyMap<string, ClarityValue> = new Map<string, ClarityValue>([
  ['true', Cl.bool(true)],
  ['false', Cl.bool(false)],
  ['none', Cl.none()],
]);

/** Reports print a principal with no quote before it. */
function quotePrincipals(text: string): string {
  return text.replace(STRING_OR_PRINCIPAL, (match, address?: string, dot?: string) => {
    if (dot) throw new Error('a contract needs its address, as in @deployer.name');
    return address ? `'${address}` : match;
  });
}

const escaped = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;

function tupleOf(pairs: readonly Expression[]): ClarityValue {
  const fields = new Map<string, ClarityValue>();
  for (const pair of pairs) {
    const [key, value, extra] = itemsOf(pair) ?? [];
    const name = nameOf(key);
    if (!name || !value || extra) throw new Error('each field of a tuple is (name value)');
    if (fields.has(name)) throw new Error(`the field ${name} is given twice`);
    fields.set(name, evaluate(value));
  }
  return Cl.tuple(Object.fromEntries(fields));
}

function evaluate(expression: Expression): ClarityValue {
  if (expression.kind === 'literal') return valueFromHex(encode(expression.value), 'the value');
  const keyword = KEYWORDS.get(nameOf(expression) ?? '');
  if (keyword) return keyword;
  const [head, ...parts] = itemsOf(expression) ?? [];
  const name = nameOf(head);
  if (name === 'list') return Cl.list(parts.map(evaluate));
  if (name === 'tuple') return tupleOf(parts);
  if (name === 'some' && parts.length === 1) return Cl.some(evaluate(parts[0]));
  if (name === 'ok' && parts.length === 1) return Cl.ok(evaluate(parts[0]));
  if (name === 'err' && parts.length === 1) return Cl.error(evaluate(parts[0]));
  throw new Error(
    name ? 'it is code, not a value' : 'a string needs its own quotes, as in "\\"text\\""',
  );
}

function parseLiteral(text: string, field: string): ClarityValue {
  try {
    const expressions = parseSource(
      quotePrincipals(text).replace(/[^\0-\x7f]/gu, escaped),
      NO_CONTRACT,
    );
    const values = expressions.map(evaluate);
    if (values.length === 1) return values[0];
    throw new Error(`it holds ${values.length} values`);
  } catch (cause) {
    const reason = (cause as Error).message;
    throw new TypeError(`${field}: ${quote(text)} is not a Clarity literal: ${reason}`, { cause });
  }
}

/** A value in a scenario. Text is always a literal, so `0x01` is a buffer and not serialised hex. */
export function scenarioValue(json: unknown, field: string, names: AccountNames): ClarityValue {
  if (typeof json !== 'string') return clarityValueFromJson(json, field);
  const value = parseLiteral(names.inCode(json), field);
  checkValue(value, field);
  return value;
}
