import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';
import type { StateChange } from '../../api/trace.js';
import type { Contract } from '../../vm/contract.js';
import { attempt } from '../../vm/errors.js';
import { decodeBalance } from '../../vm/runtime/accounts.js';
import type { Execution } from '../../vm/runtime/execution.js';
import { LIQUID_SUPPLY_KEY } from '../../vm/runtime/keys.js';
import { decode } from '../../vm/values/decode.js';
import { spellOut } from '../../vm/values/describe.js';
import { accountPrincipal } from '../../vm/values/principal.js';
import type { Value } from '../../vm/values/value.js';

const MAX_VALUE_TEXT = 2000;

export const traceText = (value: Value): string => spellOut(value, MAX_VALUE_TEXT, '');

type Show = (stored: string) => string | undefined;
type Subject = [Omit<StateChange, 'before' | 'after'>, Show];

const asCount: Show = (stored) => stored;
const asValue = (stored: string): string =>
  attempt(() => traceText(decode(hexToBytes(stored)))) ?? `0x${stored}`;
/** A map's entry is stored inside `some`, and a deleted entry or a burned token as `none`. */
const asEntry: Show = (stored) =>
  stored === '09' ? undefined : asValue(stored.replace(/^0a/, ''));

const asBalance: Show = (stored) => {
  const { unlocked, locked, unlockHeight } = decodeBalance(stored);
  return locked ? `${unlocked}, and ${locked} locked until ${unlockHeight}` : String(unlocked);
};

function ownerFrom(json: string): string {
  const { Standard: account, Contract: contract } = JSON.parse(json);
  const [version, hash] = account ?? contract.issuer;
  const { id } = accountPrincipal(version, bytesToHex(Uint8Array.from(hash)));
  return account ? id : `${id}.${contract.name}`;
}

function subjectOf(key: string): Subject {
  if (key === LIQUID_SUPPLY_KEY)
    return [{ kind: 'stx-supply' }, (stored) => asValue(stored).slice(1)];
  const [space, contract, store, name, item] = key.split('::');
  if (space === 'vm-account') {
    return store === '18'
      ? [{ kind: 'nonce', key: contract }, asCount]
      : [{ kind: 'stx-balance', key: contract }, asBalance];
  }
  switch (store) {
    case '0':
      return [{ kind: 'map', contract, name, key: asValue(item) }, asEntry];
    case '1':
      return [{ kind: 'variable', contract, name }, asValue];
    case '2':
      return [{ kind: 'ft-balance', contract, name, key: ownerFrom(item) }, asCount];
    case '3':
      return [{ kind: 'ft-supply', contract, name }, asCount];
    default:
      return [{ kind: 'nft-owner', contract, name, key: asValue(item) }, asEntry];
  }
}

export function stateDiffOf(
  { writes, host }: Execution,
  deployed: Contract | undefined,
): StateChange[] {
  const changes: StateChange[] = [];
  if (deployed) {
    const after = `Clarity ${deployed.version}, ${deployed.source.length} bytes`;
    changes.push({ kind: 'contract', contract: deployed.principal.id, after });
  }
  for (const [key, stored] of writes) {
    const was = host.state.read(key);
    if (was === stored) continue;
    const [subject, show] = subjectOf(key);
    const [before, after] = [was === undefined ? undefined : show(was), show(stored)];
    const isStillNothing =
      before === undefined &&
      (after === undefined || (subject.kind === 'stx-balance' && after === '0'));
    if (!isStillNothing)
      changes.push({ ...subject, ...(before && { before }), ...(after && { after }) });
  }
  return changes;
}
