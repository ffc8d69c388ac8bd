// Checked by the compiler in a user's project, and never run.
import { type StepStatus, startSession } from 'stacksim';
import { embedded } from 'stacksim/engine';
import { expectTypeOf } from 'vitest';

const abi = {
  functions: [
    {
      name: 'buy',
      access: 'public',
      args: [{ name: 'count', type: 'uint128' }],
      outputs: { type: { response: { ok: 'bool', error: 'uint128' } } },
    },
    { name: 'owner', access: 'read_only', args: [], outputs: { type: 'principal' } },
    { name: 'total', access: 'private', args: [], outputs: { type: 'uint128' } },
  ],
  variables: [{ name: 'open', access: 'variable', type: 'bool' }],
  maps: [{ name: 'seats', key: 'uint128', value: 'bool' }],
} as const;

export async function typed() {
  const shop = (await startSession({ backend: embedded() })).contract('ST1.shop', abi);
  const { status, result } = await shop.call('buy', { count: 1n });
  expectTypeOf(status).toEqualTypeOf<StepStatus>();
  if (result?.type === 'error') expectTypeOf(result.error).toEqualTypeOf<bigint>();
  expectTypeOf((await shop.callPrivate('total')).result).toEqualTypeOf<bigint | undefined>();
  expectTypeOf((await shop.readMap('seats', 1n)).result).toEqualTypeOf<
    boolean | null | undefined
  >();
  await shop.read('owner');

  // @ts-expect-error: the argument is missing
  await shop.call('buy');
  // @ts-expect-error: the argument has the wrong type
  await shop.call('buy', { count: '1' });
  // @ts-expect-error: the function is private
  await shop.call('total');
  // @ts-expect-error: the function is not read-only
  await shop.read('buy', { count: 1n });
  // @ts-expect-error: the variable is a bool
  await shop.setVariable('open', 1n);
  // @ts-expect-error: the engine has no such epoch
  embedded({ epoch: '2.0' });
}
