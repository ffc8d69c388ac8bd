import { fail } from '../errors.js';

/** How a cost grows with the size of its input. */
export interface Curve {
  readonly growth: 'linear' | 'log' | 'nlog';
  readonly slope: number;
  readonly base: number;
  /** The input is counted in whole units of this size. */
  readonly unit: number;
}

/** Storage traffic. The lengths are curves over the same input as the run time. */
export interface Traffic {
  readonly reads: number;
  readonly readLength: Curve;
  readonly writes: number;
  readonly writeLength: Curve;
}

export interface Price {
  readonly runtime: Curve;
  /** The run time in epochs that are `repriced`. */
  readonly repriced: Curve;
  readonly traffic: Traffic | undefined;
}

const curve = (growth: Curve['growth'], slope: number, base: number, unit = 1): Curve => ({
  growth,
  slope,
  base,
  unit,
});

export const linear = (slope: number, base: number): Curve => curve('linear', slope, base);
export const logarithmic = (slope: number, base: number): Curve => curve('log', slope, base);
export const nLogN = (slope: number, base: number): Curve => curve('nlog', slope, base);
/** `base`, plus `slope` for every whole `unit` of input. */
export const stepped = (unit: number, base: number, slope = 1): Curve =>
  curve('linear', slope, base, unit);

/** One more than the input: how storage lengths are counted. */
export const BY_SIZE: Curve = linear(1, 1);

type Amount = Curve | number;
const toCurve = (amount: Amount): Curve =>
  typeof amount === 'number' ? linear(0, amount) : amount;

export function price(runtime: Amount, repriced: Amount = runtime): Price {
  return { runtime: toCurve(runtime), repriced: toCurve(repriced), traffic: undefined };
}

/** Adds storage traffic to a price, as `[count, length]` in each direction. */
export function withTraffic(
  base: Price,
  {
    read = [0, 0],
    write = [0, 0],
  }: { read?: readonly [number, Amount]; write?: readonly [number, Amount] },
): Price {
  const traffic: Traffic = {
    reads: read[0],
    readLength: toCurve(read[1]),
    writes: write[0],
    writeLength: toCurve(write[1]),
  };
  return { runtime: base.runtime, repriced: base.repriced, traffic };
}

export function amountAt({ growth, slope, base, unit }: Curve, input: number): number {
  if (growth === 'linear') return slope * (unit === 1 ? input : Math.floor(input / unit)) + base;
  if (input < 1) fail('CostComputationFailed', 'the cost of an empty input is undefined');
  const log = 31 - Math.clz32(input);
  return slope * (growth === 'log' ? log : log * input) + base;
}

export function runtimeAt(
  { runtime, repriced }: Price,
  input: number,
  isRepriced: boolean,
): number {
  return amountAt(isRepriced ? repriced : runtime, input);
}

/** The quick way to the run time of a price that is one straight line in every epoch. */
export function onLine({ runtime }: Price, input: number): number {
  return runtime.slope * input + runtime.base;
}
