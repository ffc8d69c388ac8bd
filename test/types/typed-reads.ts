// Checked by the compiler, and never run.
import { Cl } from '@stacks/transactions';
import type { TContractPrincipal, TPrincipal } from 'clarity-abi';
import { SIP010TraitABI } from 'clarity-abi/abis';
import { expectTypeOf } from 'vitest';
import {
  type ClarityAbi,
  callReadonly,
  decodeAbi,
  encodeAbi,
  readMap,
  readVariable,
  unwrapResponse,
} from '../../src/index.js';

const contract = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM.shop';
const functions = [
  {
    name: 'quote',
    access: 'read_only',
    args: [{ name: 'order', type: { tuple: [{ name: 'amount', type: 'uint128' }] } }],
    outputs: { type: { optional: { list: { type: { buffer: { length: 2 } }, length: 3 } } } },
  },
  { name: 'owner', access: 'read_only', args: [], outputs: { type: 'principal' } },
  { name: 'hidden', access: 'private', args: [], outputs: { type: 'bool' } },
] as const;
const abi = functions;

expectTypeOf(
  await callReadonly({ abi, contract, functionName: 'quote', args: { order: { amount: 1n } } }),
).toEqualTypeOf<Uint8Array[] | null>();
expectTypeOf(await callReadonly({ abi, contract, functionName: 'owner' })).toEqualTypeOf<
  TPrincipal | TContractPrincipal
>();
expectTypeOf(
  await callReadonly({
    abi: SIP010TraitABI.functions,
    contract,
    functionName: 'get-total-supply',
  }).then(unwrapResponse),
).toEqualTypeOf<bigint>();

// @ts-expect-error: an argument of the wrong type
callReadonly({ abi, contract, functionName: 'quote', args: { order: { amount: '1' } } });
// @ts-expect-error: no arguments
callReadonly({ abi, contract, functionName: 'quote' });
// @ts-expect-error: no such function
callReadonly({ abi, contract, functionName: 'qoute' });
// @ts-expect-error: a private function
callReadonly({ abi, contract, functionName: 'hidden' });

const variables = [
  { name: 'paused', type: 'bool', access: 'variable' },
  { name: 'LIMIT', type: 'uint128', access: 'constant' },
] as const;
expectTypeOf(
  await readVariable({ abi: variables, contract, variableName: 'paused' }),
).toEqualTypeOf<boolean>();
// @ts-expect-error: a constant
readVariable({ abi: variables, contract, variableName: 'LIMIT' });

// An ABI that is written in the call needs no `as const`.
expectTypeOf(
  await readMap({
    abi: [{ name: 'm', key: 'int128', value: 'bool' }],
    contract,
    mapName: 'm',
    key: 1n,
  }),
).toEqualTypeOf<boolean | null>();
// @ts-expect-error: a key of the wrong type
readMap({ abi: [{ name: 'm', key: 'int128', value: 'bool' }], contract, mapName: 'm', key: true });

// One that is known only at run time takes any name, and gives unknown.
declare const fetched: ClarityAbi;
expectTypeOf(
  await callReadonly({ abi: fetched.functions, contract, functionName: 'any', args: { a: 1 } }),
).toBeUnknown();
expectTypeOf(
  await readVariable({ abi: fetched.variables, contract, variableName: 'any' }),
).toBeUnknown();
expectTypeOf(await readMap({ abi: fetched.maps, contract, mapName: 'any', key: 1 })).toBeUnknown();

expectTypeOf(decodeAbi({ optional: 'uint128' }, Cl.none())).toEqualTypeOf<bigint | null>();
// @ts-expect-error: a value of the wrong type
encodeAbi('bool', 1n);
