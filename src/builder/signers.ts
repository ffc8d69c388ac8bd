import {
  AddressHashMode,
  AuthType,
  deserializeTransaction,
  type SpendingConditionOpts,
} from '@stacks/transactions';
import { c32address } from 'c32check';

export interface Signer {
  readonly address: string;
  readonly nonce: bigint;
  readonly fee: bigint;
}

/** A serialised transaction's sender, and then its sponsor if it has one. */
export function signersIn(hex: string): Signer[] {
  const { auth, transactionVersion } = deserializeTransaction(hex);
  const [single, multi] = transactionVersion === 0 ? [22, 20] : [26, 21];
  const conditions: SpendingConditionOpts[] = [auth.spendingCondition];
  if (auth.authType === AuthType.Sponsored) conditions.push(auth.sponsorSpendingCondition);
  return conditions.map(({ hashMode, signer, nonce, fee }) => ({
    address: c32address(hashMode === AddressHashMode.P2PKH ? single : multi, signer),
    nonce: BigInt(nonce as bigint),
    fee: BigInt(fee as bigint),
  }));
}
