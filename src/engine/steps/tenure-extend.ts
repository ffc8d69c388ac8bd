import type { TenureExtendStepSummary } from '../../api/replies.js';
import type { TenureExtendCause } from '../../api/requests.js';
import { type Cost, NO_COST } from '../../vm/costs/meter.js';
import type { Chain } from '../chain.js';
import { costOnWire } from '../transactions/receipt.js';

const RESETS: Readonly<Record<TenureExtendCause, Partial<Cost>>> = {
  Extended: NO_COST,
  ExtendedRuntime: { runtime: 0 },
  ExtendedReadCount: { readCount: 0 },
  ExtendedReadLength: { readLength: 0 },
  ExtendedWriteCount: { writeCount: 0 },
  ExtendedWriteLength: { writeLength: 0 },
};

export function causeOf(step: [] | { cause: TenureExtendCause }): TenureExtendCause {
  return Array.isArray(step) ? 'Extended' : step.cause;
}

/** The result is what the tenure had used before the reset. */
export function extendTenure(chain: Chain, cause: TenureExtendCause): TenureExtendStepSummary {
  const used = chain.tenureCost;
  chain.tenureCost = { ...used, ...RESETS[cause] };
  return { TenureExtend: { cause }, Result: { TenureExtend: costOnWire(used) } };
}
