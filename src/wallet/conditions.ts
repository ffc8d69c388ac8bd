import type { PostCondition } from '@stacks/transactions';
import { quote } from '../api/text.js';
import type { Transaction } from '../builder/read-transaction.js';
import { keyOf, STX } from './movements.js';
import type { Outflow, PostConditionReport, Subject } from './types.js';

type Allowance = PostConditionReport['allows'];
export type Judged = Omit<PostConditionReport, 'text'>;

export interface ConditionCheck {
  readonly conditions: Judged[];
  readonly uncovered: Outflow[];
  /** The first reason to abort, in the node's order. */
  readonly breach?: Judged | Outflow;
}

function allowanceOf(condition: PostCondition): Allowance {
  const amount = 'amount' in condition ? BigInt(condition.amount) : 0n;
  switch (condition.condition) {
    case 'eq':
      return { min: amount, max: amount };
    case 'gt':
      return { min: amount + 1n };
    case 'gte':
      return { min: amount };
    case 'lt':
      return { min: 0n, max: amount - 1n };
    case 'lte':
      return { min: 0n, max: amount };
    case 'sent':
    case 'will-perform':
      return { min: 1n, max: 1n };
    case 'not-sent':
    case 'will-not-perform':
      return { min: 0n, max: 0n };
    case 'maybe-sent':
    case 'may-perform':
      return { min: 0n, max: 1n };
    default:
      throw new TypeError(`expected a post-condition, got ${quote(condition)}`);
  }
}

function subjectOf(condition: PostCondition, origin: string): Subject {
  return {
    kind: condition.type.replace('-postcondition', '') as Subject['kind'],
    principal: condition.address === 'origin' ? origin : condition.address,
    asset: 'asset' in condition ? condition.asset : STX,
    ...('assetId' in condition && { id: condition.assetId }),
  };
}

/** Judges conditions as a node does, given what left each principal. */
export function checkConditions(
  { origin, mode, postConditions }: Pick<Transaction, 'origin' | 'mode' | 'postConditions'>,
  outflows: ReadonlyMap<string, Outflow>,
): ConditionCheck {
  const conditions = postConditions.map((condition): Judged => {
    const subject = subjectOf(condition, origin.address);
    const moved = outflows.get(keyOf(subject))?.moved ?? 0n;
    const allows = allowanceOf(condition);
    const held = moved >= allows.min && moved <= (allows.max ?? moved);
    return { condition, ...subject, allows, moved, held };
  });
  const covered = new Set(conditions.map(keyOf));
  const uncovered = [...outflows].flatMap(([key, outflow]) => (covered.has(key) ? [] : [outflow]));
  const needsCover = ({ principal }: Outflow): boolean =>
    mode === 'deny' || (mode === 'originator' && principal === origin.address);
  const breach = conditions.find(({ held }) => !held) ?? uncovered.find(needsCover);
  return { conditions, uncovered, breach };
}

function overlap(one: Allowance, other: Allowance): Allowance {
  const { min } = one.min > other.min ? one : other;
  const { max } = other.max === undefined || (one.max ?? other.max) < other.max ? one : other;
  return { min, max };
}

/** What all the conditions on each amount or NFT allow together. */
export function combined(conditions: readonly Judged[]): Judged[] {
  const bySubject = new Map<string, Judged>();
  for (const each of conditions) {
    const key = keyOf(each);
    bySubject.set(key, {
      ...each,
      allows: overlap(each.allows, (bySubject.get(key) ?? each).allows),
    });
  }
  return [...bySubject.values()];
}
