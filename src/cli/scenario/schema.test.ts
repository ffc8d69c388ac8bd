import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkScenario, SCENARIO } from './schema.js';

const KEYWORDS = {
  description: (action) => ({ description: action.description }),
  integer: () => ({ type: 'integer' }),
  min_value: (action) => ({ minimum: action.requirement }),
  max_value: (action) => ({ maximum: action.requirement }),
  regex: (action) => ({ pattern: action.requirement.source }),
  min_length: (action, type) => ({
    [type === 'array' ? 'minItems' : 'minLength']: action.requirement,
  }),
};

const objectOf = ({ entries }) => ({
  type: 'object',
  properties: Object.fromEntries(
    Object.entries(entries).map(([key, entry]) => [key, jsonSchemaOf(entry)]),
  ),
  required: Object.keys(entries).filter((key) => entries[key].type !== 'optional'),
});

const SHAPES = {
  string: () => ({ type: 'string' }),
  number: () => ({ type: 'number' }),
  literal: ({ literal }) => ({ const: literal }),
  picklist: ({ options }) => ({ enum: options }),
  optional: ({ wrapped }) => jsonSchemaOf(wrapped),
  array: ({ item }) => ({ type: 'array', items: jsonSchemaOf(item) }),
  union: ({ options }) => ({ anyOf: options.map(jsonSchemaOf) }),
  variant: ({ options }) => ({ oneOf: options.map(jsonSchemaOf) }),
  loose_object: objectOf,
  strict_object: (schema) => ({ ...objectOf(schema), additionalProperties: false }),
  record: ({ key, value }) => ({
    type: 'object',
    propertyNames: jsonSchemaOf(key),
    additionalProperties: jsonSchemaOf(value),
  }),
};

/** It throws on a kind of schema that it does not know, so no rule can be left out unseen. */
function jsonSchemaOf(schema) {
  if (!schema.pipe) return SHAPES[schema.type](schema);
  const [base, ...actions] = schema.pipe;
  const keywords = actions.map((action) => KEYWORDS[action.type](action, schema.type));
  return Object.assign(jsonSchemaOf(base), ...keywords);
}

// After a change to the format, `vitest run -u` writes the file again.
test('the published schema is the one that scenarios are checked against', async () => {
  const schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'A stacksim scenario',
    ...jsonSchemaOf(SCENARIO),
  };
  const path = new URL('../../../scenario.schema.json', import.meta.url);
  const published = readFileSync(path, 'utf8');
  // The formatter lays the file out, so only its content is compared.
  const isSame = JSON.stringify(JSON.parse(published)) === JSON.stringify(schema);
  const text = isSame ? published : `${JSON.stringify(schema, null, 2)}\n`;
  await expect(text).toMatchFileSnapshot('../../../scenario.schema.json');
});

const withStep = (step) => ({ version: 1, steps: [step] });
const transfer = (amount) => withStep({ type: 'transfer', recipient: '@a', amount });

test.each([
  [{ steps: [] }, 'version: missing'],
  [{ version: 2, other: 1 }, 'version: this stacksim reads version 1, not 2'],
  [{ version: 1, steps: [] }, 'steps: expected at least one step'],
  [withStep({ type: 'cal' }), 'steps[0].type: expected ("deploy" | "call"'],
  [withStep({ type: 'extendTenure', expects: {} }), 'steps[0].expects: not expected here'],
  [
    withStep({ type: 'call', contract: 'a', function: 'f', args: [1] }),
    'args[0]: expected a Clarity literal in quotes',
  ],
  ...[1.5, -1, '1,000', '', '1e3', null].map((amount) => [
    transfer(amount),
    'steps[0].amount: expected a whole number',
  ]),
])('%j is refused: %s', (json, message) => {
  expect(() => checkScenario(json, 'a.json')).toThrow(message);
});
