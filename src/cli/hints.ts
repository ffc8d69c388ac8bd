import type { DecodedStep } from '../builder/decode.js';

/** The engine's advice is for a caller of `embedded()`. This is the same for a user of the command. */
const REWORDINGS: readonly (readonly [string, string])[] = [
  ['use embedded({ accounts: { [address]: microStx } })', 'give the account a "balance"'],
  ["use embedded({ fork: 'mainnet' })", 'pass --fork mainnet'],
  ['bootContracts() from stacksim/node installs the boot contracts', 'it has no boot contracts'],
  ['embedded(): ', ''],
];

export function inCommandTerms(message: string): string {
  return REWORDINGS.reduce((text, [library, command]) => text.replace(library, command), message);
}

export function rewordErrors(step: DecodedStep): void {
  for (const each of [step, ...(step.reads ?? [])]) each.error &&= inCommandTerms(each.error);
}
