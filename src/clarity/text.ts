import { ClarityType, type ClarityValue } from '@stacks/transactions';

const ESCAPES: Readonly<Record<string, string>> = {
  '\\': '\\\\',
  '"': '\\"',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

function stringLiteral(text: string): string {
  const escaped = text.replace(
    /["\\]|[^ -~]/gu,
    (character) => ESCAPES[character] ?? `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
  return `"${escaped}"`;
}

function spell(value: ClarityValue, principalPrefix: string): string {
  const inner = (each: ClarityValue): string => spell(each, principalPrefix);
  switch (value.type) {
    case ClarityType.BoolTrue:
    case ClarityType.BoolFalse:
    case ClarityType.OptionalNone:
      return value.type;
    case ClarityType.Int:
      return String(value.value);
    case ClarityType.UInt:
      return `u${value.value}`;
    case ClarityType.Buffer:
      return `0x${value.value}`;
    case ClarityType.StringASCII:
      return stringLiteral(value.value);
    case ClarityType.StringUTF8:
      return `u${stringLiteral(value.value)}`;
    case ClarityType.PrincipalStandard:
    case ClarityType.PrincipalContract:
      return principalPrefix + value.value;
    case ClarityType.List:
      return `(${['list', ...value.value.map(inner)].join(' ')})`;
    case ClarityType.Tuple: {
      const fields = Object.entries(value.value).map(([name, each]) => `(${name} ${inner(each)})`);
      return `(tuple ${fields.join(' ')})`;
    }
    default:
      return `(${value.type} ${inner(value.value)})`;
  }
}

/** As `cvToString` writes it, but with strings escaped, so that one cannot pass for more. */
export function valueText(value: ClarityValue): string {
  return spell(value, '');
}

/** A checked value as a literal in Clarity code. */
export function valueSource(value: ClarityValue): string {
  return spell(value, "'");
}
