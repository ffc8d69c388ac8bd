import { Cl, type ClarityValue } from '@stacks/transactions';
import { embedded } from '../engine/index.js';
import {
  BatchProcessor,
  batchRead,
  callReadonly,
  getFtBalance,
  getNonce,
  getStxBalance,
  type ReadStep,
  readDataVar,
  readMap,
  readVariable,
  SimulationBuilder,
  simulationBatchReads,
} from '../index.js';

const alice = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM';
const contract = `${alice}.club`;
const source = `
(define-fungible-token point)
(define-data-var dues uint u25)
(define-map ranks principal uint)
(define-read-only (dues-for (months uint)) (* months (var-get dues)))
(map-set ranks tx-sender u3)
(try! (ft-mint? point u40 tx-sender))
(try! (ft-mint? point u60 current-contract))`;

const abi = {
  functions: [
    {
      name: 'dues-for',
      access: 'read_only',
      args: [{ name: 'months', type: 'uint128' }],
      outputs: { type: 'uint128' },
    },
  ],
  variables: [{ name: 'dues', access: 'variable', type: 'uint128' }],
  maps: [{ name: 'ranks', key: 'principal', value: 'uint128' }],
} as const;

const show = (value: ClarityValue | Error): string =>
  value instanceof Error ? `failed: ${value.message}` : Cl.stringify(value);

const backend = embedded({ accounts: { [alice]: 500n }, contracts: [{ id: contract, source }] });
const key = Cl.principal(alice);

// As steps, which see what the steps before them did.
const reads: ReadStep[] = [
  { DataVar: [contract, 'dues'] },
  { MapEntry: [contract, 'ranks', Cl.serialize(key)] },
  { EvalReadonly: [alice, '', contract, '(dues-for u12)'] },
  { StxBalance: alice },
  { FtBalance: [contract, 'point', alice] },
  { FtSupply: [contract, 'point'] },
  { Nonce: alice },
];
const { id, steps } = await SimulationBuilder.new({ backend })
  .addSTXTransfer({ sender: alice, recipient: contract, amount: 25n })
  .addReads(reads)
  .addVarRead(contract, 'dues')
  .addMapRead(contract, 'ranks', key)
  .simulate();
for (const [index, read] of reads.entries()) {
  console.log(`${Object.keys(read)}: ${steps[1].reads?.[index].text}`);
}
console.log(`addVarRead and addMapRead: ${steps[2].text} ${steps[3].text}`);

// From a session, with no step added to it.
const { stx, ft_supply } = await simulationBatchReads(id, {
  stx: [contract],
  ft_supply: [`${contract}::point`],
});
console.log(`simulationBatchReads: ${JSON.stringify([stx, ft_supply])}`);
console.log(`getStxBalance: ${await getStxBalance(id, alice)}`);
console.log(`getFtBalance: ${await getFtBalance(id, `${contract}::point`, alice)}`);
console.log(`getNonce: ${await getNonce(id, alice)}`);
console.log(`readDataVar: ${show(await readDataVar(id, contract, 'dues'))}`);

// From the chain, with no session. Without `backend`, these read mainnet.
const { vars, maps, readonly } = await batchRead(
  {
    variables: [{ contract, variableName: 'dues' }],
    maps: [{ contract, mapName: 'ranks', mapKey: Cl.principal(contract) }],
    readonly: [{ contract, functionName: 'dues-for', functionArgs: [Cl.uint(2)] }],
  },
  { backend },
);
console.log(`batchRead: ${[...vars, ...maps, ...readonly].map(show).join(' ')}`);

// With an ABI, arguments and results are typed JavaScript. Reads made together share a request.
const shared = { contract, batchProcessor: new BatchProcessor({ backend }) };
const typed = await Promise.all([
  readVariable({ ...shared, abi: abi.variables, variableName: 'dues' }),
  readMap({ ...shared, abi: abi.maps, mapName: 'ranks', key: alice }),
  callReadonly({ ...shared, abi: abi.functions, functionName: 'dues-for', args: { months: 3n } }),
]);
console.log(`readVariable, readMap and callReadonly: ${typed.join(' ')}`);
