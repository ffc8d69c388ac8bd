import {
  AddressHashMode,
  Cl,
  type ClarityValue,
  emptyMessageSignature,
  isSingleSig,
  type PostConditionMode,
  type PostConditionModeName,
  PubKeyEncoding,
  type StacksTransactionWire,
} from '@stacks/transactions';
import type { Network } from '../api/constants.js';
import type { UnnumberedTransaction } from '../api/controls.js';
import type { ClarityValueInput } from '../clarity/json.js';
import type { PostConditionInput } from '../clarity/json-post-conditions.js';
import { checkAccount, checkContractId, checkU64 } from '../clarity/names.js';
import { callPayload } from './payloads.js';
import { type Amount, unsignedTransaction } from './unsigned.js';

const DEFAULT_FEE = 1000;

/**
 * Makes `sender` the origin of a transaction, with no need for its key. Changes `tx`, and
 * returns it. The transaction's own network decides whether that is the `SP…` or `ST…` address.
 *
 * @example
 * const tx = await makeUnsignedContractCall({ ...call, publicKey: '', fee: 0, nonce: 0 });
 * const hex = setSender(tx, whale).serialize();
 */
export function setSender(tx: StacksTransactionWire, sender: string): StacksTransactionWire {
  const current = tx.auth.spendingCondition;
  const { isMultisig, hash: signer } = checkAccount(sender, 'sender');
  const { nonce, fee } = current;
  const blank = { keyEncoding: PubKeyEncoding.Compressed, signature: emptyMessageSignature() };
  tx.auth.spendingCondition = isMultisig
    ? { signer, nonce, fee, hashMode: AddressHashMode.P2SH, fields: [], signaturesRequired: 0 }
    : {
        ...(isSingleSig(current) ? current : blank),
        signer,
        nonce,
        fee,
        hashMode: AddressHashMode.P2PKH,
      };
  return tx;
}

export interface ContractCallTxArgs {
  sender: string;
  /** `ADDRESS.name` */
  contract: string;
  functionName: string;
  functionArgs?: ClarityValueInput[];
  /** In micro-STX. 1000 by default. */
  fee?: Amount;
  /** By default 0, or in `callContract` the sender's next. */
  nonce?: Amount;
  /** By default, the sender's. */
  network?: Network | 'devnet' | 'mocknet';
  /** Allow by default. */
  postConditionMode?: PostConditionMode | PostConditionModeName;
  postConditions?: PostConditionInput[];
}

/** Every network but mainnet uses testnet's addresses and transactions. */
export function addressNetwork(name: string | undefined): Network | undefined {
  return name === undefined || name === 'mainnet' ? name : 'testnet';
}

export function unsignedCall(args: ContractCallTxArgs): UnnumberedTransaction {
  return unsignedTransaction(callPayload(args.contract, args.functionName, args.functionArgs), {
    sender: args.sender,
    fee: args.fee ?? DEFAULT_FEE,
    network: addressNetwork(args.network),
    mode: args.postConditionMode,
    postConditions: args.postConditions,
  });
}

/**
 * An unsigned contract call, as hex for a `Transaction` step.
 *
 * @example
 * const hex = await buildUnsignedContractCallHex({ sender, contract, functionName: 'claim', nonce: 3 });
 */
export async function buildUnsignedContractCallHex(args: ContractCallTxArgs): Promise<string> {
  return unsignedCall(args).withNonces([checkU64(args.nonce ?? 0, 'nonce')]);
}

/**
 * A token's contract as a Clarity value, to pass where a function takes a trait.
 *
 * @param token A contract id, or `contract::token`.
 * @example
 * const functionArgs = [ftPrincipal(`${deployer}.token::gold`), Cl.uint(5)];
 */
export function ftPrincipal(token: string): ClarityValue {
  return Cl.contractPrincipal(
    ...checkContractId(typeof token === 'string' ? token.split('::')[0] : token, 'token'),
  );
}
