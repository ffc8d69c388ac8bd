import { ClarityType, type ClarityValue } from '@stacks/transactions';
import { hexFault } from '../api/text.js';
import { checkAddress, checkContractId, checkInteger, checkName, refuse } from './names.js';

/** A node refuses a transaction whose values nest deeper. */
export const MAX_VALUE_DEPTH = 16;

/**
 * Checks a value before it is serialised. `@stacks/transactions` would turn some bad ones, such
 * as an accent in an ASCII string, into different good ones.
 */
export function checkValue(value: ClarityValue, field: string, depth = 1): void {
  if (depth > MAX_VALUE_DEPTH)
    throw new TypeError(`${field}: values may nest at most ${MAX_VALUE_DEPTH} deep`);
  const expect = (isValid: boolean, expected: string, input: unknown): void => {
    if (!isValid) refuse(field, expected, input);
  };
  switch (value?.type) {
    case ClarityType.BoolTrue:
    case ClarityType.BoolFalse:
    case ClarityType.OptionalNone:
      break;
    case ClarityType.UInt:
      checkInteger(value.value, field, 0n, 2n ** 128n - 1n);
      break;
    case ClarityType.Int:
      checkInteger(value.value, field, -(2n ** 127n), 2n ** 127n - 1n);
      break;
    case ClarityType.Buffer:
      expect(typeof value.value === 'string' && !hexFault(value.value), 'a buffer', value.value);
      break;
    case ClarityType.StringASCII:
      expect(
        typeof value.value === 'string' && !/[^\t\n\f\r -~]/.test(value.value),
        'printable ASCII',
        value.value,
      );
      break;
    case ClarityType.StringUTF8:
      expect(
        typeof value.value === 'string' && !/\p{Cs}/u.test(value.value),
        'well-formed Unicode',
        value.value,
      );
      break;
    case ClarityType.PrincipalStandard:
      checkAddress(value.value, field);
      break;
    case ClarityType.PrincipalContract:
      checkContractId(value.value, field);
      break;
    case ClarityType.OptionalSome:
    case ClarityType.ResponseOk:
    case ClarityType.ResponseErr:
      checkValue(value.value, field, depth + 1);
      break;
    case ClarityType.List:
      checkValues(value.value, field, depth + 1);
      break;
    case ClarityType.Tuple:
      for (const [name, each] of Object.entries(value.value))
        checkValue(each, `${field}.${checkName(name, field)}`, depth + 1);
      break;
    default:
      refuse(field, 'a Clarity value, such as Cl.uint(1)', value);
  }
}

function checkValues(values: readonly ClarityValue[], field: string, depth = 1): void {
  if (!Array.isArray(values)) refuse(field, 'an array of Clarity values', values);
  for (const [index, value] of values.entries()) checkValue(value, `${field}[${index}]`, depth);
}
