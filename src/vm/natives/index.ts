import type { ClarityVersion } from '../epochs.js';
import { ALLOWANCES } from './allowances.js';
import { ARITHMETIC } from './arithmetic.js';
import { BINDINGS } from './bindings.js';
import { BITCOIN } from './bitcoin.js';
import { BLOCKS } from './blocks.js';
import { CONTRACTS } from './contracts.js';
import { CONTROL } from './control.js';
import { CONVERSIONS } from './conversions.js';
import { CRYPTOGRAPHY } from './cryptography.js';
import { FUNGIBLE_TOKENS } from './fungible-tokens.js';
import { ITERATION } from './iteration.js';
import { KEYWORDS, type Keyword } from './keywords.js';
import { LOGIC } from './logic.js';
import type { BuiltIn, Native } from './native.js';
import { NON_FUNGIBLE_TOKENS } from './non-fungible-tokens.js';
import { PRINCIPALS } from './principals.js';
import { RESTRICTIONS } from './restrictions.js';
import { SEQUENCES } from './sequences.js';
import { SERIALISATION } from './serialisation.js';
import { STORAGE } from './storage.js';
import { STX } from './stx.js';
import { TUPLES } from './tuples.js';
import { finder } from './versions.js';
import { WRAPPERS } from './wrappers.js';

const NATIVES: readonly Native[] = [
  ...ALLOWANCES,
  ...ARITHMETIC,
  ...BINDINGS,
  ...BITCOIN,
  ...BLOCKS,
  ...CONTRACTS,
  ...CONTROL,
  ...CONVERSIONS,
  ...CRYPTOGRAPHY,
  ...FUNGIBLE_TOKENS,
  ...ITERATION,
  ...LOGIC,
  ...NON_FUNGIBLE_TOKENS,
  ...PRINCIPALS,
  ...RESTRICTIONS,
  ...SEQUENCES,
  ...SERIALISATION,
  ...STORAGE,
  ...STX,
  ...TUPLES,
  ...WRAPPERS,
];

export const BUILT_INS: readonly BuiltIn[] = [...NATIVES, ...KEYWORDS];
export const findNative = finder<Native>(NATIVES);
export const findKeyword = finder<Keyword>(KEYWORDS);

export function isBuiltIn(name: string, version: ClarityVersion): boolean {
  return !!(findNative(name, version) ?? findKeyword(name, version));
}
