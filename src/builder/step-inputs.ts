import { bytesToHex } from '@noble/hashes/utils.js';
import { Cl } from '@stacks/transactions';
import { STEP } from '../api/request-schemas.js';
import type { SimulationStepInput } from '../api/requests.js';
import { faultIn } from '../api/schema.js';
import { hexFault, quote, withoutHexPrefix } from '../api/text.js';
import { type ClarityValueInput, clarityValueFromJson } from '../clarity/json.js';
import { refuse } from '../clarity/names.js';
import { valueSource } from '../clarity/text.js';
import type { TransactionInput } from './read-transaction.js';

/** A checked copy, so that what the caller does with the original later changes nothing. */
export function checkedStep(step: SimulationStepInput): SimulationStepInput {
  const fault = faultIn(STEP, step);
  if (fault) throw new TypeError(fault);
  return structuredClone(step);
}

export function transactionHex(transaction: TransactionInput): string {
  if (ArrayBuffer.isView(transaction)) return bytesToHex(transaction);
  if (typeof transaction === 'string') {
    const hex = withoutHexPrefix(transaction);
    const fault = hexFault(hex);
    if (fault) throw new TypeError(`transaction: ${fault}`);
    return hex;
  }
  if (typeof transaction?.serialize !== 'function')
    refuse('transaction', 'hex, bytes or a transaction object', transaction);
  // Older versions of the library give bytes.
  return transactionHex(transaction.serialize());
}

/** A map's key as code. Text is parsed and written again, so that only a literal gets through. */
export function keySource(key: ClarityValueInput): string {
  let value: ClarityValueInput;
  try {
    value = typeof key === 'string' ? Cl.parse(key.trim()) : key;
  } catch (cause) {
    throw new TypeError(
      `key: ${quote(key)} is not a Clarity literal such as u1; a Cl value also works`,
      { cause },
    );
  }
  return valueSource(clarityValueFromJson(value, 'key'));
}

/** A misspelt option, such as `postConditions`, would otherwise be dropped without a word. */
export function checkKeys<T extends object>(params: T, known: readonly (keyof T & string)[]): void {
  if (typeof params !== 'object' || params === null) refuse('options', 'an object', params);
  const plain = (key: string): string => key.replaceAll('_', '').toLowerCase();
  for (const key of Object.keys(params)) {
    const meant = known.find((each) => each !== key && plain(each) === plain(key));
    if (meant && params[meant] === undefined)
      throw new TypeError(`${key}: this option is spelt ${meant}`);
  }
}
