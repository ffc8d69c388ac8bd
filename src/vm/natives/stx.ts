import { ANALYSIS } from '../costs/language.js';
import { type Price, price, withTraffic } from '../costs/price.js';
import { changeLiquidSupply, credit, debit, readBalance } from '../runtime/accounts.js';
import type { Execution } from '../runtime/execution.js';
import { expectCount } from '../syntax/expression.js';
import {
  BOOL,
  bufferType,
  PRINCIPAL,
  responseType,
  type Type,
  tupleTypeOf,
  UINT,
} from '../types/type.js';
import { asBytes, asPrincipal, asUint } from '../values/expect.js';
import type { Principal } from '../values/principal.js';
import { err, OK_TRUE, tupleOf, type Value } from '../values/value.js';
import { type Native, prepaid } from './native.js';
import { fixed } from './signature.js';

const MEMO_LENGTH = 34;
/** What every native that moves an asset returns. */
export const OUTCOME: Type = responseType(BOOL, UINT);

const ACCOUNT_MEMORY = PRINCIPAL.size + 40;
const [NOT_ENOUGH, TO_SELF, NOT_POSITIVE, NOT_TX_SENDER] = [err(1n), err(2n), err(3n), err(4n)];

/** One read of unit length, and perhaps writes. */
export function ledgerPrice(runtime: Price, reads: number, writes = 0): Price {
  return withTraffic(runtime, { read: [reads, 1], write: [writes, Math.min(writes, 1)] });
}

export const TRANSFER = ledgerPrice(price(4640), 1, 1);

/** Sends STX, or burns it if there is no recipient. */
export function sendStx(
  run: Execution,
  amount: bigint,
  sender: Principal,
  recipient?: Principal,
  memo?: Uint8Array,
): Value {
  if (amount === 0n) return NOT_POSITIVE;
  if (sender.id === recipient?.id) return TO_SELF;
  if (sender.id !== run.sender.id) return NOT_TX_SENDER;
  run.meter.keep(recipient ? 2 * ACCOUNT_MEMORY : ACCOUNT_MEMORY);
  if (!debit(run, sender, amount)) return NOT_ENOUGH;
  if (recipient) credit(run, recipient, amount);
  else changeLiquidSupply(run, -amount);
  run.emit({ kind: 'stx', sender, recipient, amount, memo });
  return OK_TRUE;
}

function sending(count: number, cost: Price): Native['compile'] {
  return prepaid(count, cost, ([amount, sender, recipient, memo], { run }) =>
    sendStx(
      run,
      asUint(amount, 'BadTransferArguments'),
      asPrincipal(sender, 'BadTransferArguments'),
      count > 2 ? asPrincipal(recipient, 'BadTransferArguments') : undefined,
      count > 3 ? asBytes(memo) : undefined,
    ),
  );
}

function transfer(
  parameters: readonly Type[],
  cost: Price,
): Omit<Native & { signature?: undefined }, 'name'> {
  return {
    writes: true,
    check: (checker, args) => {
      expectCount(args, parameters.length);
      checker.meter.charge(ANALYSIS.lookUpType);
      checker.expectEach(args, parameters);
      return OUTCOME;
    },
    compile: sending(parameters.length, cost),
  };
}

export const STX: readonly Native[] = [
  { name: 'stx-transfer?', ...transfer([UINT, PRINCIPAL, PRINCIPAL], TRANSFER) },
  {
    name: 'stx-transfer-memo?',
    since: 2,
    ...transfer(
      [UINT, PRINCIPAL, PRINCIPAL, bufferType(MEMO_LENGTH)],
      ledgerPrice(price(4709), 1, 1),
    ),
  },
  {
    name: 'stx-burn?',
    writes: true,
    signature: fixed([UINT, PRINCIPAL], OUTCOME),
    compile: sending(2, TRANSFER),
  },
  {
    name: 'stx-get-balance',
    signature: fixed([PRINCIPAL], UINT),
    compile: prepaid(
      1,
      ledgerPrice(price(4294), 1),
      ([owner], { run }) => readBalance(run, asPrincipal(owner)).unlocked,
    ),
  },
  {
    name: 'stx-account',
    since: 2,
    signature: fixed(
      [PRINCIPAL],
      tupleTypeOf({ unlocked: UINT, locked: UINT, 'unlock-height': UINT }),
    ),
    compile: prepaid(1, ledgerPrice(price(4654), 1), ([owner], { run }) => {
      const { unlocked, locked, unlockHeight } = readBalance(run, asPrincipal(owner));
      return tupleOf({ unlocked, locked, 'unlock-height': unlockHeight });
    }),
  },
];
