import type { PostConditionModeName } from '@stacks/transactions';
import { c32address } from 'c32check';
import type { Network } from '../api/constants.js';
import { isRecord } from '../api/schema.js';
import { quote } from '../api/text.js';
import { readTransaction, type Transaction } from '../builder/read-transaction.js';
import { unsignedTransaction } from '../builder/unsigned.js';
import { postConditionsFromJson } from '../clarity/json-post-conditions.js';
import { type Account, checkAccount, refuse } from '../clarity/names.js';
import { type PreviewOptions, preview } from './preview.js';
import { INTENTS, type Intent, type Params, u64From } from './request-params.js';
import { BLANK_SPONSOR } from './transaction.js';
import type { Preview } from './types.js';

export interface PreviewRequestOptions extends PreviewOptions {
  /** The account that would sign. An app's own `address` is only a wish, and is not used. */
  address: string;
  /** The fee that the wallet chose, in micro-STX. By default the app's, or else 0. */
  fee?: bigint | number;
}

const SIGN = 'stx_signTransaction';
const TEST_NETWORKS: readonly unknown[] = ['testnet', 'devnet', 'regtest', 'mocknet'];

/** An app's `network` is only compared. It may be a URL, and must never choose the backend. */
function checkNetwork(asked: unknown, network: Network, options: PreviewOptions): void {
  if (asked === undefined || asked === network) return;
  if (typeof asked !== 'string') refuse('network', 'text', asked);
  if (network === 'mainnet' ? TEST_NETWORKS.includes(asked) : asked === 'mainnet')
    throw new TypeError(`network: the app asks for ${asked}, and the account is on ${network}`);
  if ((options.backend ?? options.stxerApi) === undefined)
    throw new TypeError(`network: no hosted service runs ${quote(asked)}, so pass a backend`);
}

function transactionToSign(params: Params, account: Account, address: string): Transaction {
  if (typeof params.transaction !== 'string') refuse('transaction', 'hex', params.transaction);
  const transaction = readTransaction(params.transaction, 'transaction');
  const { origin, network } = transaction;
  // The members of a multisig account cannot be told from its address.
  const maySign = origin.isMultisig ? network === account.network : origin.address === address;
  if (maySign) return transaction;
  throw new TypeError(`transaction: it is from ${origin.address}, and the account is ${address}`);
}

function transactionFor(
  method: keyof typeof INTENTS,
  params: Params,
  account: Account,
  options: PreviewRequestOptions,
): Transaction {
  const { sponsored = false, postConditionMode: mode = 'deny' } = params;
  if (typeof sponsored !== 'boolean') refuse('sponsored', 'true or false', sponsored);
  const intent: Intent = INTENTS[method](params, options.address);
  // SIP-030 gives an STX transfer no conditions, and a node would refuse one that had any.
  const postConditions =
    method === 'stx_transferStx' ? [] : (params.postConditions ?? intent.postConditions ?? []);
  const hex = unsignedTransaction(intent.payload, {
    sender: options.address,
    sponsor: sponsored ? c32address(account.version, BLANK_SPONSOR) : undefined,
    fee: u64From(options.fee ?? params.fee ?? 0, 'fee'),
    mode: mode as PostConditionModeName,
    postConditions: postConditionsFromJson(postConditions, 'postConditions'),
  }).withNonces([u64From(params.nonce ?? 0, 'nonce')]);
  return readTransaction(hex, 'transaction');
}

/**
 * Previews what an app asks of a wallet under SIP-030: `stx_callContract`, `stx_transferStx`,
 * `stx_deployContract`, `stx_signTransaction`, `stx_transferSip10Ft` or `stx_transferSip9Nft`.
 * Pass `method` and `params` as they came. If they are unsound, it throws a `TypeError`.
 *
 * @example
 * const preview = await previewRequest(request.method, request.params, { address, fee: 3000n });
 */
export async function previewRequest(
  method: string,
  params: unknown,
  options: PreviewRequestOptions,
): Promise<Preview> {
  const methods = [...Object.keys(INTENTS), SIGN];
  if (!methods.includes(method)) refuse('method', `one of ${methods.join(', ')}`, method);
  if (!isRecord(params)) refuse('params', 'an object', params);
  const account = checkAccount(options?.address, 'address');
  const given = Object.fromEntries(Object.entries(params).filter(([, value]) => value !== null));
  // `openSignTransaction` passes on a whole network object. The transaction names its own.
  if (method !== SIGN || !isRecord(given.network))
    checkNetwork(given.network, account.network, options);
  if (method === SIGN)
    return preview(transactionToSign(given, account, options.address), true, options);
  const transaction = transactionFor(method as keyof typeof INTENTS, given, account, options);
  return preview(transaction, given.nonce !== undefined, options);
}
