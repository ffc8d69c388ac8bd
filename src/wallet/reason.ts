import { ClarityType } from '@stacks/transactions';
import { printable, shorten } from '../api/text.js';
import type { FailureOrigin } from '../api/trace.js';
import type { DecodedStep } from '../builder/decode.js';
import type { ConditionCheck } from './conditions.js';
import { isCounted } from './movements.js';
import type { Tokens } from './tokens.js';
import { amountText, conditionText, outflowText } from './wording.js';

const QUOTED_LIMIT = 200;

/** The backend's first sentence, without its own name for the step. */
export function gist(error = 'no reason was given'): string {
  const [sentence] = error.replace(/^steps\[\d+\]: /, '').split(/\.(?: |$)|\n/, 1);
  return printable(shorten(sentence, QUOTED_LIMIT));
}

function placeOf(origin: FailureOrigin | undefined): string {
  if (!origin?.contract) return '';
  const within = origin.function ? `${origin.function} in ` : '';
  return ` at line ${origin.line} of ${within}${origin.contract}`;
}

function breachText(breach: NonNullable<ConditionCheck['breach']>, tokens: Tokens): string {
  if (!('condition' in breach))
    return `${breach.principal} would ${outflowText(breach, tokens)}, and no post-condition covers that`;
  const actual = isCounted(breach)
    ? `the amount would be ${amountText(breach.moved, breach.asset, tokens)}`
    : `it would${breach.moved ? '' : ' not'}`;
  return `A post-condition says that ${conditionText(breach, tokens)}, but ${actual}`;
}

export function returnedErr({ status, value }: DecodedStep): boolean {
  return status !== 'runtime_error' && value?.type === ClarityType.ResponseErr;
}

/** An `(err …)` comes first: it moves nothing, which is often why a condition fails too. */
export function reasonFor(
  step: DecodedStep,
  origin: FailureOrigin | undefined,
  { breach }: ConditionCheck,
  tokens: Tokens,
): string | undefined {
  if (step.status === 'success') return undefined;
  if (step.status === 'rejected') return `No block would accept it: ${gist(step.error)}.`;
  if (step.status === 'runtime_error')
    return `The code fails${placeOf(origin)}: ${gist(step.error)}.`;
  if (returnedErr(step)) {
    const constant = origin?.constant ? `, which is ${origin.constant},` : '';
    const returned = shorten(step.text ?? '', QUOTED_LIMIT);
    return `The contract returns ${returned}${constant}${placeOf(origin)}.`;
  }
  return breach ? `${breachText(breach, tokens)}.` : `A post-condition fails: ${gist(step.error)}.`;
}
