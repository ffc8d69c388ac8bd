import type { ReadResult, SimulationBatchReadsResponse } from '../../api/replies.js';
import type { ReadStep, SimulationBatchReadsRequest } from '../../api/requests.js';
import { quote } from '../../api/text.js';
import type { Contract } from '../../vm/contract.js';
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
  principalFrom,
  sponsorFrom,
  valueFrom,
} from '../inputs.js';
import { evaluate } from './eval.js';

const READ_ONLY = { forbidWrites: true };

const missing = ({ principal }: Contract, what: string, name: string): never =>
  reject(`${principal.id} has no ${what} ${quote(name)}`);

function variable(chain: Chain, contractId: string, name: string): string {
  const contract = deployedContract(chain, contractId);
  const stored =
    contract.variables.has(name) && chain.view().read(variableKey(contract.principal, name));
  return stored || missing(contract, 'variable', name);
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

function splitAsset(asset: string): [contractId: string, token: string] {
  const parts = asset.split('::');
  return parts.length === 2
    ? [parts[0], parts[1]]
    : reject(`expected contract::token, got ${quote(asset)}`);
}

function read(chain: Chain, step: ReadStep): string {
  if ('DataVar' in step) return variable(chain, ...step.DataVar);
  if ('MapEntry' in step) return mapEntry(chain, ...step.MapEntry);
  if ('FtBalance' in step) return tokenAmount(chain, ...step.FtBalance);
  if ('FtSupply' in step) return tokenAmount(chain, ...step.FtSupply);
  if ('EvalReadonly' in step) return encode(evaluate(chain, step.EvalReadonly, READ_ONLY).result);
  if ('Nonce' in step)
    return String(readCount(chain.view(), nonceKey(principalFrom(step.Nonce, 'account'))));
  return String(readBalance(chain.view(), principalFrom(step.StxBalance, 'account')).unlocked);
}

export function readOne(chain: Chain, step: ReadStep, at: string): ReadResult {
  return outcomeOf(at, () => read(chain, step));
}

function callReadOnly(
  chain: Chain,
  [sender, sponsor, contractId, name, ...args]: readonly string[],
): string {
  const run = chain.begin(principalFrom(sender, 'sender'), sponsorFrom(sponsor), READ_ONLY);
  if (!isClarityName(name)) reject(`${quote(name)} is not the name of a function`);
  const values = args.map((arg, index) => valueFrom(arg, `argument ${index}`));
  const result = callContract(run, contractIdFrom(contractId), name, values);
  run.meter.checkLimit();
  return encode(result);
}

export function readBatch(
  chain: Chain,
  request: SimulationBatchReadsRequest,
): SimulationBatchReadsResponse {
  const response: SimulationBatchReadsResponse = {};
  const answer = <Kind extends keyof SimulationBatchReadsRequest>(
    kind: Kind,
    readEntry: (entry: NonNullable<SimulationBatchReadsRequest[Kind]>[number]) => string,
  ): void => {
    const results = request[kind]?.map((entry, index) =>
      outcomeOf(`${kind}[${index}]`, () => readEntry(entry)),
    );
    if (results?.length) response[kind] = results;
  };
  answer('vars', (DataVar) => read(chain, { DataVar }));
  answer('maps', (MapEntry) => read(chain, { MapEntry }));
  answer('readonly', (call) => callReadOnly(chain, [contractIdFrom(call[0]).address, '', ...call]));
  answer('readonly_with_sender', (call) => callReadOnly(chain, call));
  answer('stx', (StxBalance) => read(chain, { StxBalance }));
  answer('nonces', (Nonce) => read(chain, { Nonce }));
  answer('ft_balance', ([asset, owner]) => tokenAmount(chain, ...splitAsset(asset), owner));
  answer('ft_supply', (asset) => tokenAmount(chain, ...splitAsset(asset)));
  return response;
}
