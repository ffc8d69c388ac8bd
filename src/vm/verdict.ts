import type { Epoch } from './epochs.js';
import type { ClarityError } from './errors.js';

/** Faults while running that are mined with a receipt. Any other makes the transaction invalid. */
const MINED_AT_RUN_TIME: ReadonlySet<string> = new Set([
  'Arithmetic',
  'ArithmeticOverflow',
  'ArithmeticUnderflow',
  'AtBlockUnavailable',
  'BadBlockHash',
  'BadTokenName',
  'BadTraitImplementation',
  'BlockTimeNotAvailable',
  'CircularReference',
  'ContractCallExpectName',
  'CostComputationFailed',
  'CouldNotDetermineType',
  'DefunctPoxContract',
  'DivisionByZero',
  'EarlyReturn',
  'ExpectedContractPrincipalValue',
  'IncorrectArgumentCount',
  'ListTypesMustMatch',
  'MaxStackDepthReached',
  'MemoryBalanceExceeded',
  'NameAlreadyUsed',
  'NoSuchContract',
  'NoSuchPublicFunction',
  'PoxAlreadyLocked',
  'ReturnTypesMustMatch',
  'SupplyOverflow',
  'SupplyUnderflow',
  'TraitMethodUnknown',
  'TraitReferenceUnknown',
  'TypeError',
  'TypeSignatureTooDeep',
  'TypeValueError',
  'UndefinedFunction',
  'UnionTypeValueError',
  'UnknownBlockHeaderHash',
  'UnwrapFailure',
  'ValueOutOfBounds',
  'ValueTooLarge',
]);

export function invalidatesAtRunTime(error: ClarityError): boolean {
  return !MINED_AT_RUN_TIME.has(error.kind);
}

/** Whether a fault found by parsing or analysis keeps the deploy out of a block. */
export function invalidatesAtAnalysis(error: ClarityError, epoch: Epoch): boolean {
  switch (error.kind) {
    case 'CostBalanceExceeded':
    case 'MemoryBalanceExceeded':
    case 'ReadOnlyCheckerRecursionLimitExceeded':
    case 'TraitReferenceChainTooDeep':
    case 'Unreachable':
      return true;
    case 'ExpressionStackDepthTooDeep':
    case 'VaryExpressionStackDepthTooDeep':
    case 'SupertypeTooLarge':
      return !epoch.minesOversizedSource;
    default:
      return false;
  }
}
