import * as v from 'valibot';
import { MAX_BLOCKS_PER_STEP } from '../../api/request-schemas.js';
import { faultIn, numberFrom } from '../../api/schema.js';
import { quote } from '../../api/text.js';
import { fileError } from '../../node/text-file.js';
import { EPOCH_NAMES } from '../../vm/epochs.js';

// scenario.schema.json is made from these schemas, and a test holds it to them.

const FORMAT_VERSION = 1;

const described = <T extends v.GenericSchema>(
  schema: T,
  text: string,
): v.GenericSchema<v.InferInput<T>> => v.pipe(schema, v.description(text));

const NOT_AN_AMOUNT = 'expected a whole number of 0 or more, with no separators or units';
const amount = v.union(
  [
    v.pipe(v.number(), v.integer(NOT_AN_AMOUNT), v.minValue(0, NOT_AN_AMOUNT)),
    v.pipe(v.string(), v.regex(/^[0-9]{1,39}$/, NOT_AN_AMOUNT)),
  ],
  NOT_AN_AMOUNT,
);
const microStx = described(amount, 'In micro-STX.');
const principal = described(
  v.string(),
  'An address or a contract id. @name stands for the address of an account.',
);
const contract = described(v.string(), 'ADDRESS.name, or @account.name.');
const code = described(
  v.union([v.string(), v.array(v.string())], 'expected text, or an array of lines'),
  'Clarity code, as text or as an array of lines.',
);
const value = described(
  v.union(
    [v.string(), v.looseObject({ type: v.string() })],
    ({ input }) =>
      `expected a Clarity literal in quotes, such as "u1" or "true", got ${quote(input)}`,
  ),
  'A Clarity literal such as u1 or (some @alice), or a SIP-030 value: { "type": "uint", "value": "1" }.',
);
const limit = v.optional(numberFrom(0, Number.MAX_SAFE_INTEGER));

const EXPECTATION = v.strictObject({
  status: v.optional(
    described(
      v.picklist([
        'success',
        'abort_by_response',
        'abort_by_post_condition',
        'runtime_error',
        'rejected',
      ]),
      'By default success, or abort_by_response if the expected result is (err ...).',
    ),
  ),
  result: v.optional(value),
  error: v.optional(
    described(
      v.pipe(v.string(), v.minLength(1, 'expected some text')),
      'Text that the error must contain.',
    ),
  ),
  maxCosts: v.optional(
    v.strictObject({
      runtime: limit,
      read_count: limit,
      read_length: limit,
      write_count: limit,
      write_length: limit,
    }),
  ),
});

const common = { label: v.optional(v.string()), expect: v.optional(EXPECTATION) };
const signed = { sender: v.optional(principal), sponsor: v.optional(principal) };
const paid = { ...signed, fee: v.optional(microStx) };
const guarded = {
  postConditions: v.optional(
    described(
      v.array(
        v.union(
          [v.string(), v.looseObject({ type: v.string() })],
          'expected a post-condition, as hex or as an object with a type',
        ),
      ),
      'SIP-030 post-conditions, or their hex.',
    ),
  ),
  postConditionMode: v.optional(
    described(
      v.picklist(['allow', 'deny', 'originator']),
      'deny if the step has postConditions, and otherwise allow.',
    ),
  ),
};
const sourced = {
  path: v.optional(
    described(v.string(), 'A .clar file, from the folder of this file. Give this or source.'),
  ),
  source: v.optional(code),
  clarityVersion: v.optional(
    described(numberFrom(1, 6), "By default, the newest of the chain's epoch."),
  ),
};

const step = <Type extends string, Entries extends v.ObjectEntries>(
  type: Type,
  entries: Entries,
): v.StrictObjectSchema<
  { type: v.LiteralSchema<Type, undefined> } & Entries & typeof common,
  undefined
> => v.strictObject({ type: v.literal(type), ...entries, ...common });

const STEP = v.variant('type', [
  step('deploy', { name: v.string(), ...sourced, ...paid, ...guarded }),
  step('call', {
    contract,
    function: v.string(),
    args: v.optional(v.array(value)),
    ...paid,
    ...guarded,
  }),
  step('transfer', {
    recipient: principal,
    amount: microStx,
    memo: v.optional(v.string()),
    ...paid,
  }),
  step('transaction', { hex: v.string() }),
  step('eval', { contract, code, ...signed }),
  step('read', { contract, code, ...signed }),
  step('balance', {
    of: principal,
    token: v.optional(
      described(v.string(), 'CONTRACT::token. Without it, the balance is in micro-STX.'),
    ),
  }),
  step('setCode', { contract, ...sourced }),
  step('advance', {
    bitcoinBlocks: v.optional(numberFrom(0, MAX_BLOCKS_PER_STEP)),
    stacksBlocks: v.optional(
      described(numberFrom(1, MAX_BLOCKS_PER_STEP), 'For each Bitcoin block. 1 by default.'),
    ),
    intervalSeconds: v.optional(
      described(numberFrom(0, 2 ** 32 - 1), 'Between Bitcoin blocks. 600 by default.'),
    ),
  }),
  step('extendTenure', {}),
]);

export const SCENARIO = v.strictObject({
  $schema: v.optional(v.string()),
  version: v.literal(FORMAT_VERSION),
  title: v.optional(v.string()),
  project: v.optional(
    described(
      v.string(),
      'A Clarinet.toml, whose contracts and accounts are there from the start.',
    ),
  ),
  epoch: v.optional(described(v.picklist(EPOCH_NAMES), 'Of the empty chain. A fork has its own.')),
  accounts: v.optional(
    v.record(
      v.pipe(
        v.string(),
        v.regex(
          /^[A-Za-z][A-Za-z0-9_-]*$/,
          'expected a name: a letter, then letters, digits, - or _',
        ),
      ),
      v.strictObject({ address: v.string(), balance: v.optional(microStx) }),
    ),
  ),
  sender: v.optional(described(v.string(), 'The sender of steps that name none.')),
  steps: v.pipe(v.array(STEP), v.minLength(1, 'expected at least one step')),
});

export type Scenario = v.InferInput<typeof SCENARIO>;
export type ScenarioStep = Scenario['steps'][number];

export function checkScenario(json: unknown, file: string): Scenario {
  const { version } = Object(json);
  if (typeof version === 'number' && version > FORMAT_VERSION)
    throw fileError(
      file,
      `version: this stacksim reads version ${FORMAT_VERSION}, not ${version}. Upgrade it`,
    );
  const fault = faultIn(SCENARIO, json);
  if (fault) throw fileError(file, fault);
  return json as Scenario;
}
