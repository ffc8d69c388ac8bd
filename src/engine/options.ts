import * as v from 'valibot';
import type { Network } from '../api/constants.js';
import { faultIn, wholeNumber } from '../api/schema.js';
import { quote } from '../api/text.js';
import { EPOCH_NAMES, EPOCHS, type Epoch, NEWEST_EPOCH } from '../vm/epochs.js';
import { isOnNetwork, type Principal, parsePrincipal } from '../vm/values/principal.js';
import { MAX_UINT } from '../vm/values/value.js';

const DEFAULT_STEP_TIMEOUT_MS = 30_000;

export interface EmbeddedOptions {
  /** Without it, each step runs on the network of its sender's address. */
  network?: Network;
  /** The newest by default. */
  epoch?: '3.0' | '3.1' | '3.2' | '3.3' | '3.4' | '4.0';
  /** Opening balances in micro-STX, by address or contract id. Nobody else has any. */
  accounts?: Readonly<Record<string, bigint | number | string>>;
  /** Real time allowed for one step, after which it is rejected. 30 seconds by default. */
  stepTimeoutMs?: number;
}

/** The options, checked and with their defaults. */
export interface Settings {
  readonly network: Network | undefined;
  readonly epoch: Epoch;
  readonly accounts: readonly (readonly [Principal, bigint])[];
  readonly stepTimeoutMs: number;
}

const isPlainObject = (input: unknown): boolean =>
  Object.prototype.toString.call(input) === '[object Object]';
const amount = v.pipe(
  v.unknown(),
  v.transform((input) => (typeof input === 'bigint' ? String(input) : (input as string))),
  wholeNumber(128),
);

const OPTIONS = v.strictObject({
  network: v.optional(v.picklist(['mainnet', 'testnet'])),
  epoch: v.optional(v.picklist(EPOCH_NAMES)),
  accounts: v.optional(
    v.pipe(
      v.custom<Record<string, unknown>>(isPlainObject, 'expected an object of balances by address'),
      v.record(v.string(), amount),
    ),
  ),
  stepTimeoutMs: v.optional(v.pipe(v.number(), v.minValue(1, 'expected 1 or more'))),
});

function refuse(fault: string): never {
  throw new TypeError(`embedded(): ${fault}`);
}

export function settingsFrom(options: EmbeddedOptions): Settings {
  const fault = faultIn(OPTIONS, options);
  if (fault) refuse(fault);
  const { network, epoch, stepTimeoutMs = DEFAULT_STEP_TIMEOUT_MS } = options;
  const accounts = Object.entries(options.accounts ?? {}).map(
    ([id, balance]): [Principal, bigint] => {
      const account =
        parsePrincipal(id) ??
        refuse(`accounts: ${quote(id)} is not an address, or its checksum is wrong`);
      if (network && !isOnNetwork(account, network))
        refuse(`accounts: ${id} is not a ${network} address`);
      return [account, BigInt(balance)];
    },
  );
  if (accounts.reduce((total, [, balance]) => total + balance, 0n) > MAX_UINT) {
    refuse('accounts: the balances add up to more than 128 bits');
  }
  return { network, epoch: epoch ? EPOCHS[epoch] : NEWEST_EPOCH, accounts, stepTimeoutMs };
}
