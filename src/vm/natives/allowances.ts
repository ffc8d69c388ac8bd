import type { Checker } from '../analysis/checker.js';
import { fail } from '../errors.js';
import type { Compiler } from '../runtime/compiler.js';
import type { Frame } from '../runtime/frame.js';
import { type Expression, expectCount, itemsOf, readCall } from '../syntax/expression.js';
import { asciiType, PRINCIPAL, type Type, UINT } from '../types/type.js';
import { quote } from '../values/describe.js';
import { asAscii, asItems, asPrincipal, asUint, wrongValue } from '../values/expect.js';
import { isClarityName, MAX_NAME_LENGTH } from '../values/principal.js';
import { sizeOf, type Value } from '../values/value.js';
import type { Arguments, BuiltIn, Native } from './native.js';
import { wrongType } from './signature.js';
import { finder } from './versions.js';

/** An asset's `token` is `*` for every token of its contract. */
interface Asset {
  readonly contract: string;
  readonly token: string;
}

export type Allowance =
  | { readonly kind: 'all' | 'pox' }
  | { readonly kind: 'stx' | 'staking'; readonly amount: bigint }
  | (Asset & { readonly kind: 'ft'; readonly amount: bigint })
  | (Asset & { readonly kind: 'nft'; readonly ids: readonly Value[] });

/** Evaluates the argument at an index. */
type Argument = (index: number) => Value;

interface AllowanceForm extends BuiltIn {
  readonly parameters: readonly Type[];
  /** After the parameters comes a list of ids, of any type. */
  readonly takesIds?: true;
  /** Its amount is only looked at. */
  readonly borrows?: true;
  readonly build: (argument: Argument) => Allowance;
}

const MAX_IDS = 128;
const ASSET: readonly Type[] = [PRINCIPAL, asciiType(MAX_NAME_LENGTH)];
const BAD = 'BadAllowanceArguments';
// The node counts its own structures towards the memory limit.
const AMOUNT_MEMORY = 16;
const ASSET_MEMORY = 117;

function readAsset(argument: Argument): Asset {
  const value = argument(0);
  const contract = asPrincipal(value, BAD);
  if (!contract.name) return wrongValue('a contract', value, 'ExpectedContractPrincipalValue');
  const token = asAscii(argument(1), BAD);
  if (!isClarityName(token)) fail('BadTokenName', `${quote(token)} is not the name of a token`);
  return { contract: contract.id, token };
}

function amountOf(kind: 'stx' | 'staking'): Pick<AllowanceForm, 'parameters' | 'build'> {
  return {
    parameters: [UINT],
    build: (argument) => ({ kind, amount: asUint(argument(0), BAD) }),
  };
}

const ALL_ASSETS: AllowanceForm = {
  name: 'with-all-assets-unsafe',
  since: 4,
  parameters: [],
  build: () => ({ kind: 'all' }),
};

const FORMS: readonly AllowanceForm[] = [
  ALL_ASSETS,
  { name: 'with-stx', since: 4, borrows: true, ...amountOf('stx') },
  { name: 'with-stacking', since: 4, until: 5, ...amountOf('staking') },
  { name: 'with-staking', since: 6, ...amountOf('staking') },
  { name: 'with-pox', since: 6, parameters: [], build: () => ({ kind: 'pox' }) },
  {
    name: 'with-ft',
    since: 4,
    parameters: [...ASSET, UINT],
    build: (argument) => ({
      kind: 'ft',
      ...readAsset(argument),
      amount: asUint(argument(2), BAD),
    }),
  },
  {
    name: 'with-nft',
    since: 4,
    parameters: ASSET,
    takesIds: true,
    build: (argument) => ({ kind: 'nft', ...readAsset(argument), ids: asItems(argument(2)) }),
  },
];

export function memoryOf(allowance: Allowance): number {
  if (!('token' in allowance)) return 'amount' in allowance ? AMOUNT_MEMORY : 0;
  const ids = allowance.kind === 'nft' ? allowance.ids : [];
  const names = allowance.contract.split('.')[1].length + allowance.token.length;
  return ids.reduce<number>((sum, id) => sum + sizeOf(id), ASSET_MEMORY + names);
}

const findForm = finder(FORMS);

function readForm(
  expression: Expression,
  { version }: Checker | Compiler,
): [AllowanceForm, Arguments] {
  const items = itemsOf(expression);
  if (!items?.length) fail('ExpectedListApplication', 'expected an allowance', expression);
  const [name, args] = readCall(items);
  const form =
    findForm(name, version) ??
    fail('ExpectedAllowanceExpr', `${name} is not an allowance`, expression);
  expectCount(args, form.parameters.length + (form.takesIds ? 1 : 0));
  return [form, args];
}

/** Type-checks an allowance, and tells whether it allows everything. */
export function checkAllowance(checker: Checker, expression: Expression): boolean {
  const [form, args] = readForm(expression, checker);
  checker.expectEach(args, form.parameters);
  if (form.takesIds) {
    const ids = checker.infer(args[2]);
    if (ids.kind !== 'list')
      return wrongType('WithNftExpectedListOfIdentifiers', 'a list of ids', ids);
    if (ids.length > MAX_IDS)
      fail('MaxIdentifierLengthExceeded', `an allowance may list at most ${MAX_IDS} ids`);
  }
  return form === ALL_ASSETS;
}

export function compileAllowance(
  compiler: Compiler,
  expression: Expression,
): (frame: Frame) => Allowance {
  const [form, args] = readForm(expression, compiler);
  const codes = args.map((arg) => (form.borrows ? compiler.borrowed(arg) : compiler.value(arg)));
  return (frame) => form.build((index) => codes[index](frame));
}

/** As plain calls, allowances only reserve their names. */
export const ALLOWANCES: readonly Native[] = FORMS.map(({ name, since, until }) => {
  const misplaced = (): never =>
    fail('AllowanceExprNotAllowed', `${name} belongs in a list of allowances`);
  return { name, since, until, check: misplaced, compile: misplaced };
});
