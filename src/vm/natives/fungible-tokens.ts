import { ANALYSIS } from '../costs/language.js';
import { type Price, price } from '../costs/price.js';
import { fail } from '../errors.js';
import type { Execution } from '../runtime/execution.js';
import { supplyKey, tokenBalanceKey } from '../runtime/keys.js';
import { readCount } from '../runtime/storage.js';
import { expectCount, expectName } from '../syntax/expression.js';
import { PRINCIPAL, type Type, UINT } from '../types/type.js';
import { asPrincipal, asUint } from '../values/expect.js';
import type { Principal } from '../values/principal.js';
import { err, MAX_UINT, OK_TRUE, type Value } from '../values/value.js';
import { type Native, prepaid } from './native.js';
import { ledgerPrice, OUTCOME } from './stx.js';

const BALANCE_MEMORY = PRINCIPAL.size + UINT.size;
const BAD = 'BadTokenArguments';

interface Token {
  readonly contract: Principal;
  readonly name: string;
  readonly cap: bigint | undefined;
}

const noSuchToken = (name: string): never => fail('NoSuchFT', `no fungible token is named ${name}`);

function balanceOf(run: Execution, { contract, name }: Token, owner: Principal): bigint {
  return readCount(run, tokenBalanceKey(contract, name, owner));
}

function supplyOf(run: Execution, { contract, name }: Token): bigint {
  return BigInt(
    run.read(supplyKey(contract, name)) ??
      fail('Unreachable', `${name} did not exist at that block`),
  );
}

function changeBalance(
  run: Execution,
  { contract, name }: Token,
  owner: Principal,
  change: bigint,
): void {
  const key = tokenBalanceKey(contract, name, owner);
  run.meter.keep(BALANCE_MEMORY);
  run.write(key, String(readCount(run, key) + change));
}

function move(
  run: Execution,
  token: Token,
  amount: bigint,
  sender?: Principal,
  recipient?: Principal,
): Value {
  if (!sender || !recipient) {
    const supply = supplyOf(run, token) + (sender ? -amount : amount);
    if (supply > MAX_UINT) fail('ArithmeticOverflow', 'the supply needs more than 128 bits');
    if (recipient && supply > (token.cap ?? supply)) {
      fail('SupplyOverflow', `the supply would be ${supply}, above its cap of ${token.cap}`);
    }
    run.write(supplyKey(token.contract, token.name), String(supply));
  }
  if (sender) changeBalance(run, token, sender, -amount);
  if (recipient) changeBalance(run, token, recipient, amount);
  run.emit({ kind: 'ft', asset: `${token.contract.id}::${token.name}`, sender, recipient, amount });
  return OK_TRUE;
}

function tokenNative(
  name: string,
  parameters: readonly Type[],
  cost: Price,
  apply: (run: Execution, token: Token, values: Value[]) => Value,
): Native {
  const writes = cost.traffic?.writes ? true : undefined;
  return {
    name,
    writes,
    check: (checker, args) => {
      expectCount(args, parameters.length + 1);
      const token = expectName(args[0], 'BadTokenName');
      const exists = checker.declared.fungibles.has(token);
      // A read looks for the token before it pays, and a write after.
      if (!exists && !writes) noSuchToken(token);
      checker.meter.charge(ANALYSIS.lookUpType, 1);
      checker.expectEach(args.slice(1), parameters);
      if (!exists) noSuchToken(token);
      return writes ? OUTCOME : UINT;
    },
    compile: (compiler, args) => {
      expectCount(args, parameters.length + 1);
      const { principal: contract, fungibles } = compiler.contract;
      const tokenName = expectName(args[0]);
      if (!fungibles.has(tokenName)) noSuchToken(tokenName);
      const token = { contract, name: tokenName, cap: fungibles.get(tokenName) };
      const compile = prepaid(parameters.length, cost, (values, { run }) =>
        apply(run, token, values),
      );
      return compile(compiler, args.slice(1));
    },
  };
}

export const FUNGIBLE_TOKENS: readonly Native[] = [
  tokenNative('ft-get-supply', [], ledgerPrice(price(420), 1), supplyOf),
  tokenNative('ft-get-balance', [PRINCIPAL], ledgerPrice(price(479), 1), (run, token, [owner]) =>
    balanceOf(run, token, asPrincipal(owner)),
  ),
  tokenNative(
    'ft-mint?',
    [UINT, PRINCIPAL],
    ledgerPrice(price(1479), 2, 2),
    (run, token, values) => {
      const [amount, recipient] = [asUint(values[0], BAD), asPrincipal(values[1], BAD)];
      return amount === 0n ? err(1n) : move(run, token, amount, undefined, recipient);
    },
  ),
  tokenNative(
    'ft-burn?',
    [UINT, PRINCIPAL],
    ledgerPrice(price(549), 2, 2),
    (run, token, values) => {
      const [amount, sender] = [asUint(values[0], BAD), asPrincipal(values[1], BAD)];
      return amount === 0n || amount > balanceOf(run, token, sender)
        ? err(1n)
        : move(run, token, amount, sender);
    },
  ),
  tokenNative(
    'ft-transfer?',
    [UINT, PRINCIPAL, PRINCIPAL],
    ledgerPrice(price(549), 2, 2),
    (run, token, values) => {
      const amount = asUint(values[0], BAD);
      const [sender, recipient] = [asPrincipal(values[1], BAD), asPrincipal(values[2], BAD)];
      if (amount === 0n) return err(3n);
      if (sender.id === recipient.id) return err(2n);
      return amount > balanceOf(run, token, sender)
        ? err(1n)
        : move(run, token, amount, sender, recipient);
    },
  ),
];
