import { Cl } from '@stacks/transactions';

// Types are in the form that ABIs use, so that values can be made for real contracts too.

export const [INT, UINT, BOOL, PRINCIPAL, TRAIT] = [
  'int128',
  'uint128',
  'bool',
  'principal',
  'trait_reference',
];
export const sequence = (kind, length, type?) => ({ [kind]: type ? { type, length } : { length } });
export const buffer = (length) => sequence('buffer', length);
export const ascii = (length) => sequence('string-ascii', length);
export const list = (length, type) => sequence('list', length, type);
export const optional = (type) => ({ optional: type });
export const response = (ok, error = UINT) => ({ response: { ok, error } });
export const tuple = (fields) => ({
  tuple: Object.entries(fields).map(([name, type]) => ({ name, type })),
});

export const kindOf = (type) => (typeof type === 'string' ? type : Object.keys(type)[0]);
export const lengthOf = (type) =>
  type.tuple || type.optional ? undefined : type[kindOf(type)]?.length;
export const resized = (type, length) => sequence(kindOf(type), length, type.list?.type);
export const elementOf = (type) => type.list?.type ?? resized(type, 1);
export const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

const FIELD_NAMES = ['a', 'B', 'c-d', 'id', 'x!'];

export function randomSequence(random, depth = 2) {
  const kind = random.pick(['buffer', 'string-ascii', 'string-utf8', 'list', 'list']);
  if (kind === 'list') return list(random.between(1, 5), randomType(random, depth - 1));
  return sequence(kind, random.pick([1, 2, 5, 16, 20, 32, 64, 600]));
}

export function randomType(random, depth = 2) {
  if (depth <= 0 || random.chance(0.45)) return random.pick([UINT, UINT, INT, BOOL, PRINCIPAL]);
  const inner = () => randomType(random, depth - 1);
  return random.pick([
    () => randomSequence(random, depth),
    () => randomSequence(random, depth),
    () => optional(inner()),
    () => response(inner(), random.chance(0.7) ? UINT : inner()),
    () =>
      tuple(Object.fromEntries(random.several(1, 4, () => [random.pick(FIELD_NAMES), inner()]))),
  ])();
}

export function typeSource(type) {
  const kind = kindOf(type);
  if (typeof type === 'string') return type === TRAIT ? '<api>' : type.replace('128', '');
  if (kind === 'optional') return `(optional ${typeSource(type.optional)})`;
  if (kind === 'response')
    return `(response ${typeSource(type.response.ok)} ${typeSource(type.response.error)})`;
  if (kind === 'tuple')
    return `{ ${type.tuple.map((field) => `${field.name}: ${typeSource(field.type)}`).join(', ')} }`;
  if (kind === 'list') return `(list ${type.list.length} ${typeSource(type.list.type)})`;
  return `(${kind === 'buffer' ? 'buff' : kind} ${lengthOf(type)})`;
}

function randomInteger(random, isSigned) {
  if (random.chance(0.88))
    return BigInt(random.between(isSigned ? -4 : 0, random.pick([3, 3, 12, 300])));
  const edge = 2n ** BigInt(random.pick([7, 32, 64, 126, 127, 128])) - BigInt(random.below(3));
  if (!isSigned) return BigInt.asUintN(128, edge);
  return BigInt.asIntN(128, random.chance(0.5) ? edge : -edge);
}

const TEXTS = [
  '',
  '7',
  '-12',
  '+5',
  '007',
  '-0',
  'gold',
  '*',
  'a-b',
  '340282366920938463463374607431768211456',
  ' 1',
  'A"\\\n',
];

function randomText(random, length, isUnicode) {
  const alphabet = [...`abZ09 -_~${isUnicode ? 'é€😀\uffff' : ''}`];
  if (random.chance(0.5)) return random.pick(TEXTS).slice(0, length);
  return random.several(0, Math.min(length, 40), () => random.pick(alphabet)).join('');
}

/** `world` has the `principals` and the `traits` (contracts) to choose from. */
export function randomValue(random, type, world) {
  const inner = (each) => randomValue(random, each, world);
  const length = lengthOf(type);
  switch (kindOf(type)) {
    case INT:
      return Cl.int(randomInteger(random, true));
    case UINT:
      return Cl.uint(randomInteger(random, false));
    case PRINCIPAL:
      return Cl.principal(random.pick(world.principals));
    case TRAIT:
      return Cl.principal(random.pick(world.traits));
    case 'buffer':
      return Cl.buffer(
        random.bytes(Math.min(random.chance(0.6) ? length : random.between(0, length), 700)),
      );
    case 'string-ascii':
      return Cl.stringAscii(randomText(random, length, false));
    case 'string-utf8':
      return Cl.stringUtf8(randomText(random, length, true));
    case 'optional':
      return random.chance(0.2) ? Cl.none() : Cl.some(inner(type.optional));
    case 'response':
      return random.chance(0.75)
        ? Cl.ok(inner(type.response.ok))
        : Cl.error(inner(type.response.error));
    case 'list':
      return Cl.list(
        random.several(random.chance(0.85) ? Math.min(length, 1) : 0, Math.min(length, 5), () =>
          inner(type.list.type),
        ),
      );
    case 'tuple':
      return Cl.tuple(
        Object.fromEntries(type.tuple.map((field) => [field.name, inner(field.type)])),
      );
    default:
      return Cl.bool(random.chance(0.6));
  }
}

/** A value that is nearly of its type: a field too many or too few, or a part of another type. */
export function spoiledValue(random, value, world) {
  const other = () => randomValue(random, randomType(random, 1), world);
  if (value.type === 'list' && random.chance(0.8)) {
    return Cl.list(
      value.value.map((item) => (random.chance(0.6) ? spoiledValue(random, item, world) : item)),
    );
  }
  if (value.value?.type && random.chance(0.8))
    return { ...value, value: spoiledValue(random, value.value, world) };
  if (value.type !== 'tuple') return other();
  const [[name, first], ...rest] = Object.entries(value.value);
  return Cl.tuple(
    random.pick([
      { ...value.value, extra: other() },
      { ...value.value, [name]: spoiledValue(random, first, world) },
      rest.length > 0 ? Object.fromEntries(rest) : value.value,
    ]),
  );
}
