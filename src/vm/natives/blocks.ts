import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';
import { type Price, price } from '../costs/price.js';
import type { ClarityVersion } from '../epochs.js';
import { fail } from '../errors.js';
import type { Execution } from '../runtime/execution.js';
import type { BlockHeader } from '../runtime/host.js';
import { readTenureHeight } from '../runtime/storage.js';
import { type Expression, expectAtLeast, expectCount, expectName } from '../syntax/expression.js';
import {
  bufferType,
  listType,
  optionalType,
  PRINCIPAL,
  type Type,
  tupleTypeOf,
  UINT,
} from '../types/type.js';
import { asBytes, asUint } from '../values/expect.js';
import { buffer, list, NONE, optional, principal, tupleOf, type Value } from '../values/value.js';
import type { BuiltIn, Native } from './native.js';
import { ledgerPrice } from './stx.js';
import { finder } from './versions.js';

const HASH = bufferType(32);
const BLOCK_INFO = ledgerPrice(price(6321), 1);
const AT_BLOCK = ledgerPrice(price(1327), 1);
const MAX_HEIGHT = 2n ** 32n - 1n;
const REWARD_MATURITY = 100;
const TESTNET_CHAIN_ID = 0x80000000;

interface Property extends BuiltIn {
  readonly type: Type;
  readonly read: (run: Execution, height: number) => Value | undefined;
}

const hexBuffer = (hex: string): Value => buffer(hexToBytes(hex));

function hashProperty(
  name: string,
  field: keyof BlockHeader & ('id' | 'hash' | 'burnHash' | 'vrfSeed'),
): Property {
  return { name, type: HASH, read: ({ host }, height) => hexBuffer(host.header(height)[field]) };
}

function timeProperty(field: 'time' | 'burnTime'): Property {
  return {
    name: 'time',
    type: UINT,
    read: ({ host }, height) => BigInt(host.header(height)[field]),
  };
}

function spendProperty(name: string, field: 'winningSpend' | 'totalSpend'): Property {
  return {
    name,
    since: 2,
    type: UINT,
    read: ({ host }, height) => (height === 0 ? 0n : host.miner(height)[field]),
  };
}

const OF_BLOCK: readonly Property[] = [
  hashProperty('header-hash', 'hash'),
  hashProperty('id-header-hash', 'id'),
];

const OF_TENURE: readonly Property[] = [
  timeProperty('burnTime'),
  hashProperty('vrf-seed', 'vrfSeed'),
  hashProperty('burnchain-header-hash', 'burnHash'),
  spendProperty('miner-spend-winner', 'winningSpend'),
  spendProperty('miner-spend-total', 'totalSpend'),
  {
    name: 'miner-address',
    type: PRINCIPAL,
    read: ({ host }, height) => principal(host.miner(height).address),
  },
  {
    name: 'block-reward',
    since: 2,
    type: UINT,
    read: ({ host, state }, height) =>
      height > 0 && height + 1 + REWARD_MATURITY < state.height
        ? host.miner(height).reward
        : undefined,
  },
];

const OF_BURN_BLOCK: readonly Property[] = [
  {
    name: 'header-hash',
    type: HASH,
    read: ({ host }, height) => {
      const hash = host.burnHash(height);
      return hash === undefined ? undefined : hexBuffer(hash);
    },
  },
  {
    name: 'pox-addrs',
    type: tupleTypeOf({
      addrs: listType(tupleTypeOf({ version: bufferType(1), hashbytes: HASH }), 2),
      payout: UINT,
    }),
    read: ({ host }, height) => {
      const payout = host.poxPayout(height);
      if (!payout) return undefined;
      const addresses = payout.addresses.map(({ version, hashBytes }) =>
        tupleOf({ version: buffer(Uint8Array.of(version)), hashbytes: hexBuffer(hashBytes) }),
      );
      return tupleOf({ addrs: list(addresses), payout: payout.amount });
    },
  },
];

function pastBlock({ state }: Execution, height: number | undefined): number | undefined {
  return height !== undefined && height < state.height ? height : undefined;
}

/** Older contracts count in tenures, as their `block-height` does, everywhere but on the testnet. */
function pastTenure(run: Execution, height: number): number | undefined {
  if (run.host.chainId === TESTNET_CHAIN_ID) return pastBlock(run, height);
  const isReached = height <= readTenureHeight(run) && height < run.state.height;
  return isReached ? pastBlock(run, run.host.tenureStart(height)) : undefined;
}

interface Query extends BuiltIn {
  readonly properties: readonly Property[];
  /** What the node calls this query, and its properties, in the names of its errors. */
  readonly faults: readonly [query: string, property: string];
  readonly cost?: Price;
  /** The height to read at, if the chain has got there. */
  readonly locate?: (run: Execution, height: number) => number | undefined;
  /** Analysis overlooks arguments after the second. */
  readonly isLenient?: true;
}

function query({
  properties,
  faults,
  cost = BLOCK_INFO,
  locate = pastBlock,
  isLenient,
  ...builtIn
}: Query): Native {
  const find = finder(properties);
  const propertyOf = (expression: Expression, version: ClarityVersion): Property => {
    const name = expectName(expression, `Get${faults[0]}InfoExpectPropertyName`);
    return (
      find(name, version) ??
      fail(`NoSuch${faults[1]}InfoProperty`, `${builtIn.name} has no property ${name}`)
    );
  };
  return {
    ...builtIn,
    check: (checker, args) => {
      (isLenient ? expectAtLeast : expectCount)(args, 2);
      const { type } = propertyOf(args[0], checker.version);
      checker.expect(args[1], UINT);
      return optionalType(type);
    },
    compile: (compiler, args) => {
      expectAtLeast(args, 2);
      const { read } = propertyOf(args[0], compiler.version);
      const code = compiler.borrowed(args[1]);
      return (frame) => {
        frame.meter.charge(cost);
        expectCount(args, 2);
        const asked = asUint(code(frame));
        const height = asked > MAX_HEIGHT ? undefined : locate(frame.run, Number(asked));
        return height === undefined ? NONE : optional(read(frame.run, height));
      };
    },
  };
}

const unavailable = (): never => fail('AtBlockUnavailable', 'at-block was removed in epoch 3.4');

export const BLOCKS: readonly Native[] = [
  query({
    name: 'get-block-info?',
    until: 2,
    properties: [...OF_BLOCK, ...OF_TENURE],
    faults: ['Block', 'Block'],
    locate: pastTenure,
    isLenient: true,
  }),
  query({
    name: 'get-stacks-block-info?',
    since: 3,
    properties: [...OF_BLOCK, timeProperty('time')],
    faults: ['StacksBlock', 'StacksBlock'],
  }),
  query({
    name: 'get-tenure-info?',
    since: 3,
    properties: OF_TENURE,
    faults: ['Tenure', 'Tenure'],
  }),
  query({
    name: 'get-burn-block-info?',
    since: 2,
    properties: OF_BURN_BLOCK,
    faults: ['BurnBlock', 'Block'],
    cost: ledgerPrice(price(96479), 1),
    locate: (_, height) => height,
  }),
  {
    name: 'at-block',
    until: 4,
    isReadOnly: (pass, args) => {
      expectCount(args, 2);
      const readOnly = pass.isReadOnly(args[0]);
      return pass.isReadOnly(args[1])
        ? readOnly
        : fail('AtBlockClosureMustBeReadOnly', 'the past cannot be written');
    },
    check: (checker, args) => {
      expectCount(args, 2);
      if (!checker.epoch.hasAtBlock) unavailable();
      checker.expect(args[0], HASH);
      return checker.infer(args[1]);
    },
    compile: (compiler, args) => {
      if (!compiler.epoch.hasAtBlock) unavailable();
      expectCount(args, 2);
      const [block, body] = compiler.values(args);
      return (frame) => {
        const { run } = frame;
        frame.meter.charge(AT_BLOCK);
        const id = bytesToHex(asBytes(block(frame)));
        if (id.length !== 64) fail('BadBlockHash', 'the id of a block has 32 bytes');
        const state =
          run.host.stateAt(id) ?? fail('UnknownBlockHeaderHash', `no block has the id 0x${id}`);
        const savepoint = run.begin();
        run.state = state;
        run.readOnly = true;
        try {
          return body(frame);
        } finally {
          run.rollBack(savepoint);
        }
      };
    },
  },
];
