import { HDKey } from '@scure/bip32';
import { mnemonicToSeedWebcrypto, validateMnemonic } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import { getAddressFromPublicKey } from '@stacks/transactions';
import * as v from 'valibot';
import type { Network } from '../../api/constants.js';
import { fileError } from '../text-file.js';
import { readToml } from './toml.js';

const DEFAULT_DERIVATION = "m/44'/5757'/0'/0/0";
/** What Clarinet gives an account that names no `sbtc_balance`: 10 sBTC. */
const DEFAULT_SATS = 1_000_000_000n;

const balance = v.optional(
  v.pipe(v.bigint('expected a whole number, with no quotes'), v.minValue(0n, 'expected 0 or more')),
);

// Its own messages, since the usual ones would quote a mnemonic.
const ACCOUNT = v.looseObject(
  {
    mnemonic: v.optional(v.string('expected the words in quotes')),
    derivation: v.optional(v.string()),
    balance,
    sbtc_balance: balance,
  },
  'expected a table',
);

const SETTINGS = v.looseObject({
  accounts: v.optional(v.record(v.string(), ACCOUNT, 'expected a table')),
});

export interface Account {
  readonly name: string;
  readonly address: string;
  readonly microStx: bigint;
  readonly sats: bigint;
}

async function addressOf(
  { mnemonic, derivation = DEFAULT_DERIVATION }: v.InferInput<typeof ACCOUNT>,
  network: Network,
  refuse: (fault: string) => never,
): Promise<string> {
  if (mnemonic === undefined) refuse('mnemonic: missing. An encrypted one cannot be used');
  const words = mnemonic.trim().split(/\s+/).join(' ');
  if (!validateMnemonic(words, wordlist))
    refuse('mnemonic: not a BIP-39 phrase. A word is wrong, missing or out of order');
  const root = HDKey.fromMasterSeed(await mnemonicToSeedWebcrypto(words));
  try {
    return getAddressFromPublicKey(root.derive(derivation).publicKey as Uint8Array, network);
  } catch {
    return refuse(`derivation: expected a path such as ${DEFAULT_DERIVATION}`);
  }
}

/** The accounts of a `Devnet.toml`. Only their addresses are kept. */
export async function readAccounts(path: string, network: Network): Promise<Account[]> {
  const { accounts = {} } = await readToml(path, SETTINGS);
  return Promise.all(
    Object.entries(accounts).map(async ([name, entry]) => ({
      name,
      address: await addressOf(entry, network, (fault) => {
        throw fileError(path, `accounts.${name}.${fault}`);
      }),
      microStx: entry.balance ?? 0n,
      sats: entry.sbtc_balance ?? DEFAULT_SATS,
    })),
  );
}
