import type { Checker } from '../analysis/checker.js';
import { ANALYSIS } from '../costs/language.js';
import { linear, price } from '../costs/price.js';
import type { Epoch } from '../epochs.js';
import { ClarityError, fail, reportAs, uncheckedResponse } from '../errors.js';
import type { Compiler } from '../runtime/compiler.js';
import { type Outflow, outflowsOf } from '../runtime/events.js';
import { type Code, EarlyReturn, type Frame, inSequence } from '../runtime/frame.js';
import { expectAtLeast, itemsOf } from '../syntax/expression.js';
import { PRINCIPAL, responseType, type Type, UINT, UNKNOWN } from '../types/type.js';
import { asPrincipal } from '../values/expect.js';
import type { Principal } from '../values/principal.js';
import { equal, err, ok, type Value } from '../values/value.js';
import { invalidatesAtRunTime } from '../verdict.js';
import { type Allowance, checkAllowance, compileAllowance, memoryOf } from './allowances.js';
import type { Arguments, Native } from './native.js';

/** Also the error code for an asset that no allowance names. */
const MAX_ALLOWANCES = 128;
const RESTRICT = price(linear(125, 750));
const AS_CONTRACT = price(linear(125, 888));

/** The index of the first allowance that the outflow breaks. */
function firstViolation(
  allowances: readonly Allowance[],
  outflow: Outflow,
  epoch: Epoch,
): number | undefined {
  if (allowances.some(({ kind }) => kind === 'all')) return undefined;
  const broken: number[] = [];
  const judge = (
    covers: (each: Allowance) => boolean,
    isBroken: (each: Allowance) => boolean,
  ): void => {
    const index = allowances.findIndex((each) => covers(each) && isBroken(each));
    if (index >= 0) broken.push(index);
    else if (!allowances.some(covers)) broken.push(MAX_ALLOWANCES);
  };
  const spend = (covers: (each: Allowance) => boolean, amount: bigint): void => {
    if (amount > 0n) judge(covers, (each) => 'amount' in each && amount > each.amount);
  };
  const ofKind = (kind: Allowance['kind']) => (each: Allowance) => each.kind === kind;
  const forAsset = (kind: 'ft' | 'nft', asset: string) => (each: Allowance) =>
    each.kind === kind &&
    (each.token === '*'
      ? asset.startsWith(`${each.contract}::`)
      : asset === `${each.contract}::${each.token}`);

  spend(ofKind('stx'), outflow.stxSent);
  spend(ofKind('stx'), outflow.stxBurned);
  spend(ofKind('staking'), outflow.stxStaked);
  if (outflow.actedInPox) judge(ofKind('pox'), () => false);
  for (const [asset, amount] of outflow.tokens) spend(forAsset('ft', asset), amount);
  for (const [asset, moved] of outflow.nfts) {
    const covers = forAsset('nft', asset);
    // Lists for the same token add up, but one for `*` is judged apart from them.
    judge(covers, (each) => {
      const allowed = allowances.flatMap((other) =>
        other.kind === 'nft' && each.kind === 'nft' && covers(other) && other.token === each.token
          ? other.ids
          : [],
      );
      return !moved.every((id) => allowed.some((candidate) => equal(candidate, id)));
    });
  }

  const brokenApart = broken.length;
  spend(ofKind('stx'), outflow.stxSent + outflow.stxBurned);
  if (!epoch.sumsStxAllowance) {
    if (brokenApart === 0 && broken.length > 0)
      fail('Unreachable', 'sent and burned STX together exceed the allowance');
    broken.length = brokenApart;
  }
  return broken.length > 0 ? Math.min(...broken) : undefined;
}

/** Runs `body`, and undoes it if more left `owner` than is allowed, even if it also failed. */
function guard(
  frame: Frame,
  owner: Principal,
  allowances: readonly Allowance[],
  body: Code,
): Value {
  const { run, meter } = frame;
  const { held } = meter;
  const savepoint = run.begin();
  let finish: () => Value;
  try {
    const result = body(frame);
    finish = () => ok(result);
  } catch (error) {
    const isMined = error instanceof ClarityError && !invalidatesAtRunTime(error);
    if (!isMined && !(error instanceof EarlyReturn)) throw error;
    meter.held = held;
    finish = () => {
      throw error;
    };
  }
  const outflow = outflowsOf(run.events.slice(savepoint.events), run.host.epoch).get(owner.id);
  const violation = outflow && firstViolation(allowances, outflow, run.host.epoch);
  if (violation !== undefined) {
    run.rollBack(savepoint);
    return err(BigInt(violation));
  }
  run.commit(savepoint);
  return finish();
}

/** Splits the arguments around the list of allowances, which is at `index`. */
function partsOf(args: Arguments, index: number): { allowances: Arguments; body: Arguments } {
  expectAtLeast(args, index + 2);
  const allowances =
    itemsOf(args[index]) ??
    fail('ExpectedListOfAllowances', 'expected a list of allowances', args[index]);
  return { allowances, body: args.slice(index + 1) };
}

function chargedParts(
  checker: Checker,
  args: Arguments,
  index: number,
): ReturnType<typeof partsOf> {
  const parts = partsOf(args, index);
  if (parts.allowances.length > MAX_ALLOWANCES)
    fail('TooManyAllowances', `there may be at most ${MAX_ALLOWANCES}`);
  checker.meter.charge(ANALYSIS.listItem, parts.allowances.length + parts.body.length);
  return parts;
}

function inferBody(checker: Checker, body: Arguments): Type {
  let last = UNKNOWN;
  for (const expression of body) {
    last = checker.infer(expression);
    if (last.kind === 'response') uncheckedResponse(expression);
  }
  return responseType(last, UINT);
}

function readOnlyAround(index: number): Native['isReadOnly'] {
  return (pass, args) => {
    const { allowances, body } = partsOf(args, index);
    return pass.areReadOnly([...args.slice(0, index), ...allowances, ...body]);
  };
}

/** `restrict-assets?` names its owner first. `as-contract?` acts as the contract, and guards that. */
function compileGuarded(compiler: Compiler, args: Arguments, index: 0 | 1): Code {
  const parts = partsOf(args, index);
  const self = compiler.contract.principal;
  const named = index === 1 ? compiler.value(args[0]) : undefined;
  const allowances = parts.allowances.map((each) => compileAllowance(compiler, each));
  const body = inSequence(compiler.values(parts.body));
  const asContract: Code = (frame) => {
    frame.meter.hold(1);
    return frame.run.as(self, self, () => body(frame));
  };
  return (frame) => {
    const { meter } = frame;
    const { held } = meter;
    const owner = named ? asPrincipal(named(frame), 'Unreachable') : self;
    meter.charge(named ? RESTRICT : AS_CONTRACT, allowances.length);
    const allowed = allowances.map((build) => {
      const allowance = build(frame);
      const kind = named ? 'RestrictAssetsMemoryExceeded' : 'MemoryBalanceExceeded';
      reportAs(kind, () => meter.hold(memoryOf(allowance)));
      return allowance;
    });
    const result = guard(frame, owner, allowed, named ? body : asContract);
    meter.held = held;
    return result;
  };
}

export const RESTRICTIONS: readonly Native[] = [
  {
    name: 'restrict-assets?',
    since: 4,
    isReadOnly: readOnlyAround(1),
    check: (checker, args) => {
      const { allowances, body } = chargedParts(checker, args, 1);
      checker.expect(args[0], PRINCIPAL);
      if (allowances.some((each) => checkAllowance(checker, each))) {
        fail('WithAllAllowanceNotAllowed', 'with-all-assets-unsafe is only for as-contract?');
      }
      return inferBody(checker, body);
    },
    compile: (compiler, args) => compileGuarded(compiler, args, 1),
  },
  {
    name: 'as-contract?',
    since: 4,
    isReadOnly: readOnlyAround(0),
    check: (checker, args) => {
      const { allowances, body } = chargedParts(checker, args, 0);
      if (allowances.some((each) => checkAllowance(checker, each)) && allowances.length > 1) {
        fail('WithAllAllowanceNotAlone', 'with-all-assets-unsafe must be the only allowance');
      }
      return inferBody(checker, body);
    },
    compile: (compiler, args) => compileGuarded(compiler, args, 0),
  },
];
