import { attempt, fail } from '../../vm/errors.js';
import { type Balance, readBalance } from '../../vm/runtime/accounts.js';
import type { Execution } from '../../vm/runtime/execution.js';
import type { FinishedCall } from '../../vm/runtime/host.js';
import { entryKey, variableKey } from '../../vm/runtime/keys.js';
import { decodeStored } from '../../vm/runtime/storage.js';
import { optionalType, UINT } from '../../vm/types/type.js';
import { encode } from '../../vm/values/encode.js';
import { asPrincipal, asUint } from '../../vm/values/expect.js';
import { ascii, ok, optional, principal, tupleOf, type Value } from '../../vm/values/value.js';
import { fieldOf } from './locks.js';

// The print event that the node adds to a successful pox-4 call, for indexers.

type Fields = Record<string, Value>;

const inside = (value: Value | undefined): Value | undefined =>
  typeof value === 'object' && (value.kind === 'some' || value.kind === 'ok')
    ? value.data
    : undefined;

/** A call, and the contract's state just after it. */
class Scene {
  readonly sender: Value;
  readonly stacker: Value;
  readonly account: Balance;
  readonly nextCycle: bigint;
  /** A call in the prepare phase is too late for the next cycle. */
  readonly firstCycle: bigint;
  private readonly first: bigint;
  private readonly length: bigint;

  constructor(
    private readonly run: Execution,
    readonly call: FinishedCall,
  ) {
    this.sender = principal(run.sender);
    this.stacker = call.name.startsWith('delegate-stack-') ? call.args[0] : this.sender;
    this.account = readBalance(run, asPrincipal(this.stacker));
    this.first = this.setting('first-burnchain-block-height');
    this.length = this.setting('pox-reward-cycle-length');
    const height = BigInt(run.host.burnHeight);
    const rewardPhase = this.length - this.setting('pox-prepare-cycle-length');
    this.nextCycle = this.cycleAt(height) + 1n;
    this.firstCycle = this.nextCycle + BigInt((height - this.first) % this.length >= rewardPhase);
  }

  private setting(name: string): bigint {
    const stored = this.run.read(variableKey(this.call.contract.principal, name));
    return asUint(decodeStored(stored ?? '', UINT, name));
  }

  entry(map: string, key: Fields): Value | undefined {
    const { principal: contract, maps } = this.call.contract;
    const stored = this.run.read(entryKey(contract, map, encode(tupleOf(key))));
    const type = maps.get(map)?.value;
    return inside(stored && type ? decodeStored(stored, optionalType(type), map) : undefined);
  }

  cycleAt(height: bigint): bigint {
    if (height < this.first || this.length === 0n) fail('Arithmetic', 'no such cycle');
    return (height - this.first) / this.length;
  }

  /** For a lock that ends when `cycle` starts. */
  ending(cycle: bigint): Fields {
    return { 'unlock-burn-height': this.first + cycle * this.length, ...this.span(cycle) };
  }

  span(end: bigint | undefined, start = this.firstCycle): Fields {
    return { 'start-cycle-id': start, 'end-cycle-id': optional(end) };
  }
}

interface Layout {
  /** What the event calls each argument. */
  readonly names: readonly string[];
  readonly derive: (scene: Scene, given: Fields) => Fields;
}

const SIGNER = ['signer-sig', 'signer-key', 'max-amount', 'auth-id'];
const STACK = ['lock-amount', 'pox-addr', 'start-burn-height', 'lock-period'];

const stacked: Layout['derive'] = (scene, given) =>
  scene.ending(scene.nextCycle + asUint(given['lock-period']));

const extended: Layout['derive'] = (scene, given) => {
  const ends = scene.cycleAt(scene.account.unlockHeight);
  const hasEnded = ends < scene.nextCycle;
  return scene.ending((hasEnded ? scene.nextCycle : ends) + asUint(given['extend-count']));
};

const increased: Layout['derive'] = (scene, given) => ({
  'total-locked': scene.account.locked + asUint(given['increase-by']),
  'pox-addr':
    given['pox-addr'] ??
    fieldOf(scene.entry('stacking-state', { stacker: scene.sender }), 'pox-addr'),
  ...scene.span(scene.cycleAt(scene.account.unlockHeight)),
});

const committed: Layout['derive'] = (scene, given) => {
  const cycle = asUint(given['reward-cycle']);
  const key = { 'pox-addr': given['pox-addr'], sender: scene.sender, 'reward-cycle': cycle };
  return {
    'amount-ustx': fieldOf(scene.entry('logged-partial-stacked-by-cycle', key), 'stacked-amount'),
    delegator: scene.sender,
    ...scene.span(cycle + 1n, cycle === scene.nextCycle ? scene.firstCycle : cycle),
  };
};

const delegated: Layout['derive'] = (scene, given) => {
  const until = inside(given['unlock-burn-height']);
  return scene.span(until === undefined ? undefined : scene.cycleAt(asUint(until)));
};

const revoked: Layout['derive'] = (scene) => ({
  'delegate-to': fieldOf(inside(inside(scene.call.result)), 'delegated-to'),
  ...scene.span(undefined, scene.nextCycle),
});

function byOperator(names: readonly string[], derive: Layout['derive']): Layout {
  return {
    names: ['stacker', ...names],
    derive: (scene, given) => ({ delegator: scene.sender, ...derive(scene, given) }),
  };
}

const COMMIT: Layout = { names: ['pox-addr', 'reward-cycle', ...SIGNER], derive: committed };

const LAYOUTS: ReadonlyMap<string, Layout> = new Map(
  Object.entries({
    'stack-stx': { names: [...STACK, ...SIGNER], derive: stacked },
    'stack-extend': { names: ['extend-count', 'pox-addr', ...SIGNER], derive: extended },
    'stack-increase': { names: ['increase-by', ...SIGNER], derive: increased },
    'delegate-stack-stx': byOperator(STACK, stacked),
    'delegate-stack-extend': byOperator(['pox-addr', 'extend-count'], extended),
    'delegate-stack-increase': byOperator(['pox-addr', 'increase-by'], increased),
    'stack-aggregation-commit': COMMIT,
    'stack-aggregation-commit-indexed': COMMIT,
    'stack-aggregation-increase': {
      names: ['pox-addr', 'reward-cycle', 'reward-cycle-index', ...SIGNER],
      derive: committed,
    },
    'delegate-stx': {
      names: ['amount-ustx', 'delegate-to', 'unlock-burn-height', 'pox-addr'],
      derive: delegated,
    },
    'revoke-delegate-stx': { names: [], derive: revoked },
  }),
);

/** Undefined if the call has no such event. The node also drops one that it cannot work out. */
export function pox4Announcement(run: Execution, call: FinishedCall): Value | undefined {
  const layout = LAYOUTS.get(call.name);
  if (!layout || inside(call.result) === undefined || call.args.length < layout.names.length)
    return undefined;
  return attempt(() => {
    const scene = new Scene(run, call);
    const given = Object.fromEntries(layout.names.map((name, index) => [name, call.args[index]]));
    return ok(
      tupleOf({
        name: ascii(call.name),
        stacker: scene.stacker,
        balance: scene.account.unlocked,
        locked: scene.account.locked,
        'burnchain-unlock-height': scene.account.unlockHeight,
        data: tupleOf({ ...given, ...layout.derive(scene, given) }),
      }),
    );
  });
}
