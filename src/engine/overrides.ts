import type { Override } from '../api/controls.js';
import { quote } from '../api/text.js';
import { checkBody } from '../vm/analysis/replacement.js';
import type { Contract } from '../vm/contract.js';
import { changeLiquidSupply, readBalance, writeBalance } from '../vm/runtime/accounts.js';
import type { Execution } from '../vm/runtime/execution.js';
import { entryKey, supplyKey, tokenBalanceKey, variableKey } from '../vm/runtime/keys.js';
import { readCount, store } from '../vm/runtime/storage.js';
import { parse } from '../vm/syntax/parse.js';
import type { Type } from '../vm/types/type.js';
import { encode } from '../vm/values/encode.js';
import { expectType } from '../vm/values/expect.js';
import { issuerOf, type Principal } from '../vm/values/principal.js';
import { MAX_UINT, optional, type Value } from '../vm/values/value.js';
import type { Chain } from './chain.js';
import { reject } from './faults.js';
import { deployedContract, missing, principalFrom, splitAsset, valueFrom } from './inputs.js';

/** Sets what the account can spend. Its lock stays, and the supply follows. */
export function setStxBalance(run: Execution, owner: Principal, unlocked: bigint): void {
  const balance = readBalance(run, owner);
  writeBalance(run, owner, { ...balance, unlocked });
  changeLiquidSupply(run, unlocked - balance.unlocked);
}

function setTokenBalance(
  run: Execution,
  contract: Contract,
  token: string,
  owner: Principal,
  amount: bigint,
): void {
  if (!contract.fungibles.has(token)) missing(contract, 'fungible token', token);
  const keys = [
    tokenBalanceKey(contract.principal, token, owner),
    supplyKey(contract.principal, token),
  ];
  const supply = readCount(run, keys[1]) + amount - readCount(run, keys[0]);
  const cap = contract.fungibles.get(token) ?? MAX_UINT;
  if (supply > cap) reject(`the supply of ${token} would be ${supply}, above its cap of ${cap}`);
  run.write(keys[0], String(amount));
  run.write(keys[1], String(supply));
}

function typed(hex: string, field: string, type: Type): Value {
  const value = valueFrom(hex, field);
  expectType(type, value);
  return value;
}

/** The contract with one function's body replaced. Its source, and so its cost to load, stay. */
function mocked(
  run: Execution,
  contract: Contract,
  name: string,
  code: string | undefined,
): Contract {
  const current = contract.functions.get(name) ?? missing(contract, 'function', name);
  const original = current.original ?? current;
  const functions = new Map(contract.functions).set(name, original);
  if (code !== undefined) {
    const [body, ...rest] = parse(code, contract.principal, run.host.epoch, run.meter);
    if (!body || rest.length > 0) reject(`a mock is one expression, and ${quote(code)} is not`);
    const definition = { ...original, body, original };
    checkBody(
      contract,
      definition,
      run.host.epoch,
      run.meter,
      (id) => run.state.contract(id)?.declarations,
    );
    functions.set(name, definition);
  }
  return { ...contract, functions };
}

export function applyOverride(chain: Chain, override: Override): void {
  if (override.kind === 'stx') {
    const owner = principalFrom(override.owner, 'owner');
    const run = chain.begin(owner);
    setStxBalance(run, owner, override.amount);
    chain.commit(run);
    return;
  }
  const [id, name] =
    override.kind === 'token' ? splitAsset(override.asset) : [override.contract, override.name];
  const contract = deployedContract(chain, id);
  const { principal } = contract;
  const run = chain.begin(issuerOf(principal));
  if (override.kind === 'token') {
    setTokenBalance(run, contract, name, principalFrom(override.owner, 'owner'), override.amount);
  } else if (override.kind === 'variable') {
    const type = contract.variables.get(name) ?? missing(contract, 'variable', name);
    store(run, variableKey(principal, name), typed(override.value, 'value', type));
  } else if (override.kind === 'entry') {
    const map = contract.maps.get(name) ?? missing(contract, 'map', name);
    const key = encode(typed(override.key, 'key', map.key));
    const value =
      override.value === undefined ? undefined : typed(override.value, 'value', map.value);
    store(run, entryKey(principal, name, key), optional(value));
  }
  chain.commit(
    run,
    override.kind === 'mock' ? mocked(run, contract, name, override.body) : undefined,
  );
}
