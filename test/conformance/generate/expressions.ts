import { hexToBytes } from '@noble/hashes/utils.js';
import { serializeCV } from '@stacks/transactions';
import { valueSource } from '../../../src/clarity/text.js';
import { BUILT_INS, isBuiltIn } from '../../../src/vm/natives/index.js';
import { nearly } from './material.js';
import { GENERAL, SPECIFIC } from './productions.js';
import { kindOf, lengthOf, randomType, randomValue, same, spoiledValue, TRAIT } from './types.js';

/** Thrown by a production that does not suit the type, the version or the place. */
const UNSUITED = Symbol('unsuited');

/** Writes expressions of a wanted type. With `faultRate` above 0, some are slightly wrong. */
export class Writer {
  locals = [];
  /** Each has a name, parameters, a return type and whether it writes. */
  functions = [];
  /** Definitions that expressions turned out to need. */
  extras = [];
  variables = [];
  maps = [];
  returns;
  mayWrite = true;
  faultRate = 0;
  private depth = 0;
  private names = 0;

  constructor(
    readonly random,
    readonly world,
    readonly version,
  ) {}

  need(condition) {
    if (!condition) throw UNSUITED;
    return condition;
  }

  fresh(prefix) {
    if (!this.random.chance(this.faultRate)) return `${prefix}${this.names++}`;
    return this.random.pick([
      ...this.locals,
      ...this.functions,
      ...this.variables,
      this.random.pick(BUILT_INS),
    ]).name;
  }

  /** Runs `write` with some fields changed, such as the locals. */
  with(changes, write) {
    const before = Object.fromEntries(Object.keys(changes).map((field) => [field, this[field]]));
    Object.assign(this, changes);
    try {
      return write();
    } finally {
      Object.assign(this, before);
    }
  }

  type(depth = 2) {
    return randomType(this.random, depth);
  }

  /** `(name args…)`. An argument is source text, or a type in `[brackets]` to write one for. */
  call(name, ...args) {
    const { random } = this;
    const isNative = BUILT_INS.some((each) => each.name === name);
    this.need(!isNative || isBuiltIn(name, this.version) || random.chance(this.faultRate));
    const parts = [name, ...args.map((arg) => (Array.isArray(arg) ? this.of(arg[0]) : arg))];
    if (random.chance(this.faultRate)) {
      const at = random.below(parts.length + 1);
      random.pick([
        () => parts.splice(at, 1),
        () => parts.push(this.literal(this.type(1))),
        () =>
          parts.splice(at, 1, random.pick([...BUILT_INS, ...this.locals, ...this.functions]).name),
        () =>
          parts.splice(
            at,
            1,
            random.pick(['none', '(list)', '()', '(ok u1)', '(err u1)', '.plain', '<api>']),
          ),
        () => parts.splice(at, 0, ';; note\n'),
        () => parts.splice(0, 1, random.pick(BUILT_INS).name),
      ])();
    }
    return `(${parts.join(' ')})`;
  }

  literal(type) {
    return valueSource(
      randomValue(this.random, type, type === TRAIT ? this.world.literal : this.world),
    );
  }

  /** The bytes of a value of the type, or nearly. */
  encoded(type) {
    const value = randomValue(this.random, type, this.world);
    return nearly(
      this.random,
      hexToBytes(
        serializeCV(
          this.random.chance(0.25) ? spoiledValue(this.random, value, this.world) : value,
        ),
      ),
    );
  }

  local(type) {
    const fitting = this.locals.filter(
      (each) =>
        same(each.type, type) ||
        (!type.list &&
          !type.tuple &&
          kindOf(each.type) === kindOf(type) &&
          lengthOf(each.type) <= lengthOf(type)),
    );
    return this.random.pick(fitting)?.name;
  }

  of(wanted) {
    const { random } = this;
    const type = random.chance(this.faultRate) ? this.type() : wanted;
    const choices = type === TRAIT || this.depth >= 4 || random.chance(0.12 * this.depth) ? 0 : 8;
    for (let attempt = 0; attempt < choices; attempt++) {
      const specific = SPECIFIC[kindOf(type)];
      const production = random.pick(random.chance(0.55) ? specific : GENERAL);
      try {
        return this.with({ depth: this.depth + 1 }, () => production(this, type));
      } catch (error) {
        if (error !== UNSUITED) throw error;
      }
    }
    return (random.chance(0.7) && this.local(type)) || this.literal(type);
  }

  /** An expression whose type is known in full, as `match` and `unwrap!` need. */
  typed(type, source = this.of(type)) {
    if (!type.response && !type.optional) return source;
    const { ok, error } = type.response ?? {};
    const other = ok
      ? `(if true (ok ${this.literal(ok)}) (err ${this.literal(error)}))`
      : `(some ${this.literal(type.optional)})`;
    return `(if true ${source} ${other})`;
  }
}
