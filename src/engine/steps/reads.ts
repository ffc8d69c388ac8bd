import type { ReadResult, SimulationBatchReadsResponse } from '../../api/replies.js';
import type { ReadStep, SimulationBatchReadsRequest } from '../../api/requests.js';
import { quote } from '../../api/text.js';
import { readBalance } from '../../vm/runtime/accounts.js';
import { callContract } from '../../vm/runtime/call-contract.js';
import {
  entryKey,
  nonceKey,
  supplyKey,
  tokenBalanceKey,
  variableKey,
} from '../../vm/runtime/keys.js';
import { decodeStored, readCount } from '../../vm/runtime/storage.js';
import { optionalType } from '../../vm/types/type.js';
import { encode } from '../../vm/values/encode.js';
import { expectType } from '../../vm/values/expect.js';
import { isClarityName } from '../../vm/values/principal.js';
import { NONE } from '../../vm/values/value.js';
import type { Chain } from '../chain.js';
import { outcomeOf, reject } from '../faults.js';
import {
  contractIdFrom,
  deployedContract,
  missing,
  principalFrom,
  splitAsset,
  sponsorFrom,
  valueFrom,
} from '../inputs.js';
import { visitsOfCall } from '../transactions/visits.js';
import { evaluate } from './eval.js';

const READ_ONLY = { forbidWrites: true };

function variable(chain: Chain, contractId: string, name: string): string {
  const stored = chain.view().read(variableKey(contractIdFrom(contractId), name));
  const contract = deployedContract(chain, contractId);
  return (contract.variables.has(name) && stored) || missing(contract, 'variable', name);
}

function mapEntry(chain: Chain, contractId: string, name: string, keyHex: string): string {
  const contract = deployedContract(chain, contractId);
  const map = contract.maps.get(name) ?? missing(contract, 'map', name);
  const key = valueFrom(keyHex, 'key');
  expectType(map.key, key);
  const stored = chain.view().read(entryKey(contract.principal, name, encode(key)));
  return encode(stored === undefined ? NONE : decodeStored(stored, optionalType(map.value), name));
}

/** An owner's balance, or with no owner the supply. */
function tokenAmount(chain: Chain, contractId: string, token: string, owner?: string): string {
  const contract = deployedContract(chain, contractId);
  if (!contract.fungibles.has(token)) missing(contract, 'fungible token', token);
  const key =
    owner === undefined
      ? supplyKey(contract.principal, token)
      : tokenBalanceKey(contract.principal, token, principalFrom(owner, 'owner'));
  return String(readCount(chain.view(), key));
}

function read(chain: Chain, step: ReadStep): string {
  if ('DataVar' in step) return variable(chain, ...step.DataVar);
  if ('MapEntry' in step) return mapEntry(chain, ...step.MapEntry);
  if ('FtBalance' in step) return tokenAmount(chain, ...step.FtBalance);
  if ('FtSupply' in step) return tokenAmount(chain, ...step.FtSupply);
  if ('EvalReadonly' in step) return encode(evaluate(chain, step.EvalReadonly, READ_ONLY).result);
  if ('Nonce' in step)
    return String(readCount(chain.view(), nonceKey(principalFrom(step.Nonce, 'account'))));
  return String(readBalance(chain.accounts(), principalFrom(step.StxBalance, 'account')).unlocked);
}

export function readOne(chain: Chain, step: ReadStep, at: string): ReadResult {
  return outcomeOf(chain, at, () => read(chain, step));
}

/** `at` names the list in errors. */
export function readAll(
  chain: Chain,
  steps: readonly ReadStep[],
  at: string,
): Promise<ReadResult[]> {
  return chain.base.settle(
    steps.map((step, index) => () => readOne(chain, step, `${at}[${index}]`)),
  );
}

function callReadOnly(
  chain: Chain,
  [sender, sponsor, contractId, name, ...args]: readonly string[],
  timeoutMs: number,
): string {
  const run = chain.begin(principalFrom(sender, 'sender'), sponsorFrom(sponsor), {
    ...READ_ONLY,
    timeoutMs,
  });
  if (!isClarityName(name)) reject(`${quote(name)} is not the name of a function`);
  const values = args.map((arg, index) => valueFrom(arg, `argument ${index}`));
  chain.base.foresee(() => visitsOfCall(contractIdFrom(contractId), name, values));
  const result = callContract(run, contractIdFrom(contractId), name, values);
  run.meter.checkLimit();
  return encode(result);
}

/** With `timeoutMs`, the reads share that much running time, and those that overrun it fail. */
export async function readBatch(
  chain: Chain,
  request: SimulationBatchReadsRequest,
  timeoutMs = Number.POSITIVE_INFINITY,
): Promise<SimulationBatchReadsResponse> {
  let timeLeft = timeoutMs;
  const call = (parts: readonly string[]): string => {
    const start = Date.now();
    try {
      return callReadOnly(chain, parts, Math.min(Math.max(timeLeft, 0), chain.stepTimeoutMs));
    } finally {
      timeLeft -= Date.now() - start;
    }
  };
  const kinds: (keyof SimulationBatchReadsRequest)[] = [];
  const works: (() => ReadResult)[] = [];
  const answer = <Kind extends keyof SimulationBatchReadsRequest>(
    kind: Kind,
    readEntry: (entry: NonNullable<SimulationBatchReadsRequest[Kind]>[number]) => string,
  ): void => {
    request[kind]?.forEach((entry, index) => {
      kinds.push(kind);
      works.push(() => outcomeOf(chain, `${kind}[${index}]`, () => readEntry(entry)));
    });
  };
  answer('vars', (DataVar) => read(chain, { DataVar }));
  answer('maps', (MapEntry) => read(chain, { MapEntry }));
  answer('readonly', (parts) => call([contractIdFrom(parts[0]).address, '', ...parts]));
  answer('readonly_with_sender', call);
  answer('stx', (StxBalance) => read(chain, { StxBalance }));
  answer('nonces', (Nonce) => read(chain, { Nonce }));
  answer('ft_balance', ([asset, owner]) => tokenAmount(chain, ...splitAsset(asset), owner));
  answer('ft_supply', (asset) => tokenAmount(chain, ...splitAsset(asset)));
  const response: SimulationBatchReadsResponse = {};
  for (const [index, result] of (await chain.base.settle(works)).entries()) {
    response[kinds[index]] ??= [];
    response[kinds[index]]?.push(result);
  }
  return response;
}
