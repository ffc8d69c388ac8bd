import * as v from 'valibot';
import type { Network } from '../api/constants.js';
import type { PoxCalendar } from '../api/controls.js';
import { faultIn, isRecord, wholeNumber } from '../api/schema.js';
import { quote } from '../api/text.js';
import { EPOCH_NAMES, EPOCHS, type Epoch, NEWEST_EPOCH } from '../vm/epochs.js';
import { isOnNetwork, type Principal, parsePrincipal } from '../vm/values/principal.js';
import { MAX_UINT } from '../vm/values/value.js';
import {
  FORK_OPTIONS,
  type ForkOptions,
  type ForkSettings,
  forkSettingsFrom,
} from './fork/options.js';

const DEFAULT_STEP_TIMEOUT_MS = 30_000;
const MAINNET_POX: PoxCalendar = { firstBurnHeight: 0, cycleLength: 2100, prepareLength: 100 };

/** A contract that is there before the first step. */
export interface InstalledContract {
  /** `ADDRESS.name` */
  id: string;
  source: string;
  /** The epoch's newest by default. */
  clarityVersion?: number;
}

export interface EmbeddedOptions extends ForkOptions {
  /** Without it, each step on an empty chain runs on the network of its sender's address. */
  network?: Network;
  /** For an empty chain. The newest by default. */
  epoch?: '3.0' | '3.1' | '3.2' | '3.3' | '3.4' | '4.0';
  /** Opening balances in micro-STX, by address or contract id. On an empty chain nobody else has any. */
  accounts?: Readonly<Record<string, bigint | number | string>>;
  /** Installed in order, as by `SetContractCode`, once for all of the backend's sessions. */
  contracts?: readonly InstalledContract[];
  /** For an empty chain: the lengths of a reward cycle and of its prepare phase. 2100 and 100 by default. */
  pox?: { cycleLength: number; prepareLength: number };
  /** Real time allowed for one step, after which it is rejected. 30 seconds by default. */
  stepTimeoutMs?: number;
}

/** The options, checked and with their defaults. */
export interface Settings {
  readonly network: Network | undefined;
  readonly epoch: Epoch;
  readonly accounts: readonly (readonly [Principal, bigint])[];
  readonly contracts: readonly InstalledContract[];
  readonly pox: PoxCalendar;
  readonly stepTimeoutMs: number;
  readonly fork: ForkSettings | undefined;
}

const amount = v.pipe(
  v.unknown(),
  v.transform((input) => (typeof input === 'bigint' ? String(input) : (input as string))),
  wholeNumber(128),
);
const positive = v.pipe(v.number(), v.safeInteger(), v.minValue(1, 'expected 1 or more'));

const OPTIONS = v.strictObject({
  ...FORK_OPTIONS,
  network: v.optional(v.picklist(['mainnet', 'testnet'])),
  epoch: v.optional(v.picklist(EPOCH_NAMES)),
  accounts: v.optional(
    v.pipe(
      v.custom<Record<string, unknown>>(isRecord, 'expected an object of balances by address'),
      v.record(v.string(), amount),
    ),
  ),
  contracts: v.optional(
    v.array(
      v.object({
        id: v.string(),
        source: v.string(),
        clarityVersion: v.optional(v.picklist([1, 2, 3, 4, 5, 6])),
      }),
    ),
  ),
  pox: v.optional(
    v.pipe(
      v.strictObject({ cycleLength: positive, prepareLength: positive }),
      v.check(
        (pox) => pox.prepareLength < pox.cycleLength,
        'the prepare phase must be the shorter',
      ),
    ),
  ),
  stepTimeoutMs: v.optional(v.pipe(v.number(), v.minValue(1, 'expected 1 or more'))),
});

function refuse(fault: string): never {
  throw new TypeError(`embedded(): ${fault}`);
}

function accountsFrom({ accounts = {}, network }: EmbeddedOptions): Settings['accounts'] {
  const balances = Object.entries(accounts).map(([id, balance]): [Principal, bigint] => {
    const account =
      parsePrincipal(id) ??
      refuse(`accounts: ${quote(id)} is not an address, or its checksum is wrong`);
    if (network && !isOnNetwork(account, network))
      refuse(`accounts: ${id} is not a ${network} address`);
    return [account, BigInt(balance)];
  });
  if (balances.reduce((total, [, balance]) => total + balance, 0n) > MAX_UINT)
    refuse('accounts: the balances add up to more than 128 bits');
  return balances;
}

export function settingsFrom(options: EmbeddedOptions): Settings {
  const fault = faultIn(OPTIONS, options);
  if (fault) refuse(fault);
  const { network, epoch, fork, stepTimeoutMs = DEFAULT_STEP_TIMEOUT_MS } = options;
  const isGiven = (key: string): boolean => options[key as keyof EmbeddedOptions] !== undefined;
  const misplaced = fork === undefined ? ['blockHeight', 'blockHash'] : ['epoch', 'pox'];
  for (const key of misplaced.filter(isGiven))
    refuse(
      `${key}: ${fork === undefined ? 'only a fork has blocks' : 'a fork takes it from the node'}`,
    );
  return {
    network,
    epoch: epoch ? EPOCHS[epoch] : NEWEST_EPOCH,
    accounts: accountsFrom(options),
    contracts: (options.contracts ?? []).map((contract) => ({ ...contract })),
    pox: { ...MAINNET_POX, ...options.pox },
    stepTimeoutMs,
    fork: fork === undefined ? undefined : forkSettingsFrom(fork, options),
  };
}
