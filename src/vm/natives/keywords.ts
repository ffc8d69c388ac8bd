import { fail } from '../errors.js';
import { readLiquidSupply } from '../runtime/accounts.js';
import type { Compiler } from '../runtime/compiler.js';
import type { Execution } from '../runtime/execution.js';
import type { Code } from '../runtime/frame.js';
import { BLOCK_TIME_KEY } from '../runtime/keys.js';
import { readTenureHeight } from '../runtime/storage.js';
import { BOOL, optionalType, PRINCIPAL, type Type, UINT } from '../types/type.js';
import { NONE, optional, principal, typeOf, type Value } from '../values/value.js';
import type { BuiltIn } from './native.js';
import { READ_VARIABLE } from './storage.js';

export interface Keyword extends BuiltIn {
  readonly type: Type;
  readonly compile: (compiler: Compiler) => Code;
}

type Behaviour = Pick<Keyword, 'type' | 'compile'>;

const constant = (value: Value): Behaviour => ({ type: typeOf(value), compile: () => () => value });

function free(type: Type, read: (run: Execution) => Value): Behaviour {
  return { type, compile: () => (frame) => read(frame.run) };
}

/** A number that costs as much as reading a one-byte variable. */
function stored(read: (run: Execution) => bigint): Behaviour {
  return free(UINT, (run) => {
    run.meter.charge(READ_VARIABLE, 1);
    return read(run);
  });
}

const tenureHeight = stored(readTenureHeight);

export const KEYWORDS: readonly Keyword[] = [
  { name: 'true', ...constant(true) },
  { name: 'false', ...constant(false) },
  { name: 'none', ...constant(NONE) },
  { name: 'is-in-regtest', ...constant(false) },
  { name: 'tx-sender', ...free(PRINCIPAL, (run) => principal(run.sender)) },
  { name: 'contract-caller', ...free(PRINCIPAL, (run) => principal(run.caller)) },
  {
    name: 'tx-sponsor?',
    since: 2,
    ...free(optionalType(PRINCIPAL), ({ sponsor }) => optional(sponsor && principal(sponsor))),
  },
  { name: 'is-in-mainnet', since: 2, ...free(BOOL, (run) => run.host.network === 'mainnet') },
  { name: 'chain-id', since: 2, ...free(UINT, (run) => BigInt(run.host.chainId)) },
  {
    name: 'current-contract',
    since: 4,
    type: PRINCIPAL,
    compile: (compiler) => constant(principal(compiler.contract.principal)).compile(compiler),
  },
  { name: 'block-height', until: 2, ...tenureHeight },
  { name: 'tenure-height', since: 3, ...tenureHeight },
  { name: 'stacks-block-height', since: 3, ...stored((run) => BigInt(run.state.height)) },
  { name: 'burn-block-height', ...stored((run) => BigInt(run.host.burnHeight)) },
  { name: 'stx-liquid-supply', ...stored(readLiquidSupply) },
  {
    name: 'stacks-block-time',
    since: 4,
    ...stored((run) =>
      BigInt(
        run.read(BLOCK_TIME_KEY) ??
          fail('BlockTimeNotAvailable', 'blocks before epoch 3.3 store no time'),
      ),
    ),
  },
];
