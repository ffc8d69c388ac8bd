import {
  type BytesReader,
  deserializePostConditionWire,
  type PostCondition,
  type PostConditionWire,
  StacksWireType,
  serializePostConditionWire,
  wireToPostCondition,
} from '@stacks/transactions';
import { isRecord } from '../api/schema.js';
import { readHex, readValue } from './hex.js';
import { clarityValueFromJson, integerFromJson } from './json.js';
import { checkContractId, checkName, checkPrincipal, refuse } from './names.js';

/** A post-condition: an object of `@stacks/transactions`, its SIP-030 form, or its serialised hex. */
export type PostConditionInput =
  | PostCondition
  | PostConditionWire
  | string
  | {
      type: string;
      address: string;
      condition: string;
      amount?: string | number;
      asset?: string;
      assetId?: unknown;
    };

type Part = 'amount' | 'asset' | 'assetId';

const COMPARISONS = ['eq', 'gt', 'gte', 'lt', 'lte'];

const KINDS: Readonly<Record<PostCondition['type'], { conditions: string[]; parts: Part[] }>> = {
  'stx-postcondition': { conditions: COMPARISONS, parts: ['amount'] },
  'ft-postcondition': { conditions: COMPARISONS, parts: ['asset', 'amount'] },
  'nft-postcondition': {
    conditions: ['sent', 'not-sent', 'maybe-sent'],
    parts: ['asset', 'assetId'],
  },
  'staking-postcondition': { conditions: COMPARISONS, parts: ['amount'] },
  'pox-postcondition': {
    conditions: ['will-not-perform', 'may-perform', 'will-perform'],
    parts: [],
  },
};

function assetFromJson(json: unknown, field: string): string {
  const parts = typeof json === 'string' ? json.split('::') : [];
  if (parts.length !== 2) refuse(field, 'a token, as ADDRESS.contract::token', json);
  checkContractId(parts[0], field);
  checkName(parts[1], field);
  return parts.join('::');
}

const PARTS: Readonly<Record<Part, (json: unknown, field: string) => unknown>> = {
  amount: (json, field) => String(integerFromJson(json, field, 0n, 2n ** 64n - 1n)),
  asset: assetFromJson,
  assetId: clarityValueFromJson,
};

function readCondition(reader: BytesReader): PostCondition {
  const condition = wireToPostCondition(deserializePostConditionWire(reader));
  if (condition.type !== 'nft-postcondition') return condition;
  // The id is read again, strictly. It comes after the kind, the principal and the asset (SIP-005).
  const { source } = reader;
  const afterName = (at: number): number => at + 1 + source[at];
  const asset =
    condition.address === 'origin' ? 2 : condition.address.includes('.') ? afterName(23) : 23;
  reader.consumed = afterName(afterName(asset + 21));
  const assetId = readValue(reader);
  reader.readUInt8();
  return { ...condition, assetId };
}

function wireHex(wire: PostConditionWire, field: string): string {
  try {
    return serializePostConditionWire(wire);
  } catch (cause) {
    throw new TypeError(`${field}: a post-condition in wire form that cannot be serialised`, {
      cause,
    });
  }
}

/** Gives a checked copy of a `PostConditionInput`. Each error starts with the path from `field`. */
export function postConditionFromJson(json: unknown, field: string): PostCondition {
  if (typeof json === 'string')
    return postConditionFromJson(readHex(json, field, 'post-condition', readCondition), field);
  if (!isRecord(json)) refuse(field, 'a post-condition, as hex or as an object', json);
  const { type, address, condition } = json;
  if (type === StacksWireType.PostCondition)
    return postConditionFromJson(wireHex(json as unknown as PostConditionWire, field), field);
  const [, kind] =
    Object.entries(KINDS).find(([name]) => name === type) ??
    refuse(`${field}.type`, `one of ${Object.keys(KINDS).join(', ')}`, type);
  if (address !== 'origin') checkPrincipal(address as string, `${field}.address`);
  if (!kind.conditions.includes(condition as string))
    refuse(`${field}.condition`, `one of ${kind.conditions.join(', ')}`, condition);
  // A token named in an STX condition would otherwise go unprotected without a word.
  for (const part of Object.keys(PARTS) as Part[]) {
    if (!kind.parts.includes(part) && (json[part] ?? undefined) !== undefined)
      refuse(`${field}.${part}`, `nothing with type ${type}`, json[part]);
  }
  const parts = kind.parts.map((part) => [part, PARTS[part](json[part], `${field}.${part}`)]);
  return { type, address, condition, ...Object.fromEntries(parts) };
}

export function postConditionsFromJson(json: unknown, field: string): PostCondition[] {
  if (!Array.isArray(json)) refuse(field, 'an array of post-conditions', json);
  return Array.from(json, (each, index) => postConditionFromJson(each, `${field}[${index}]`));
}
