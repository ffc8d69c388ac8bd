import { deepStrictEqual as equal, rejects } from 'node:assert';
import { Cl, getAddressFromPrivateKey, Pc, PostConditionMode } from '@stacks/transactions';
import { MAINNET_MULTISIG, SHOP_SOURCE } from '../support/fixtures.js';

const SENDERS = [...'1234']
  .map((digit) => getAddressFromPrivateKey(`${digit.repeat(64)}01`))
  .concat(MAINNET_MULTISIG);
const [OWNER, BUYER] = SENDERS;
const SHOP = `${OWNER}.shop`;

export const CHAIN = {
  accounts: Object.fromEntries(SENDERS.map((sender) => [sender, 10_000])),
  contracts: [{ id: SHOP, source: `${SHOP_SOURCE}\n(map-set names "ann" u7)`, clarityVersion: 3 }],
};

async function useBuilder(sdk, url) {
  const builder = sdk.SimulationBuilder.new({
    network: 'mainnet',
    apiEndpoint: url,
    stacksNodeAPI: `${url}/node`,
  }).withSender(OWNER);
  for (const sender of SENDERS)
    builder.addContractCall({ contract_id: SHOP, function_name: 'bump', sender });
  return builder
    .addContractCall({
      contract_id: SHOP,
      function_name: 'pay',
      function_args: [Cl.uint(5)],
      post_condition_mode: PostConditionMode.Deny,
      post_conditions: [Pc.principal(OWNER).willSendEq(5).ustx()],
      fee: 10,
    })
    .addSTXTransfer({ recipient: BUYER, amount: 100 })
    .addContractDeploy({ contract_name: 'new', source_code: '(define-data-var n int 1)' })
    .addSetContractCode({ contract_id: `${OWNER}.other`, source_code: '(define-data-var n int 2)' })
    .addEvalCode(SHOP, '(bump)')
    .addVarRead(SHOP, 'count')
    .addReads([{ StxBalance: BUYER }])
    .addTenureExtend()
    .addAdvanceBlocks({ bitcoin_blocks: 2, stacks_blocks_per_bitcoin: 2 })
    .run();
}

async function useSessions(sdk, where, built) {
  equal((await sdk.getSimulationResult(built, where)).steps.length, 14);
  equal((await sdk.getSimulationTip(built, where)).stacks_height, 4);
  equal(await sdk.readDataVar(built, SHOP, 'count', where), Cl.uint(7));
  equal(await sdk.getStxBalance(built, OWNER, where), 9885n);
  equal(await sdk.getNonce(built, OWNER, where), 4n);
  equal(await sdk.getFtBalance(built, SHOP, OWNER, where), 100n);

  const id = await sdk.createSimulationSession({ skip_tracing: true }, where);
  const bump = { sender: BUYER, contract: SHOP, functionName: 'bump', functionArgs: [], nonce: 0 };
  equal((await sdk.callContract(id, bump, where)).result, '(ok u1)');
  equal(
    (await sdk.submitSimulationSteps(id, { steps: [{ Eval: [OWNER, '', SHOP, 'true'] }] }, where))
      .steps,
    [{ Eval: { Ok: '03' } }],
  );
  equal(await sdk.simulationBatchReads(id, { stx: [BUYER], ft_supply: [`${SHOP}::gold`] }, where), {
    stx: [{ Ok: '9000' }],
    ft_supply: [{ Ok: '100' }],
  });
  await rejects(sdk.getSimulationTip('unknown', where), { name: 'SimulationError', status: 404 });
  const transaction = await sdk.buildUnsignedContractCallHex(bump);
  equal((await sdk.instantSimulation({ transaction, reads: [{ Nonce: BUYER }] }, where)).reads, [
    { Ok: '1' },
  ]);
}

async function useReads(sdk, where) {
  const { index_block_hash } = await sdk.getTip(where);
  const contract = Cl.principal(SHOP);
  const reads = {
    variables: [{ contract, variableName: 'count' }],
    maps: [{ contract, mapName: 'names', mapKey: Cl.stringAscii('ann') }],
    readonly: [{ contract, functionName: 'get-balance', functionArgs: [Cl.principal(OWNER)] }],
  };
  const expected = {
    index_block_hash,
    vars: [Cl.uint(0)],
    maps: [Cl.some(Cl.uint(7))],
    readonly: [Cl.ok(Cl.uint(100))],
  };
  equal(await sdk.batchRead(reads, where), expected);
  equal(
    await sdk.batchRead({ ...reads, index_block_hash: `0x${index_block_hash}` }, where),
    expected,
  );

  const { abi } = await sdk.getContractAST({ contractId: SHOP, ...where });
  const shop = {
    contract: SHOP,
    batchProcessor: new sdk.BatchProcessor({ stxerAPIEndpoint: where.stxerApi, batchDelayMs: 5 }),
  };
  equal(
    await Promise.all([
      sdk.readVariable({ ...shop, abi: abi.variables, variableName: 'count' }),
      sdk.readMap({ ...shop, abi: abi.maps, mapName: 'names', key: 'ann' }),
      sdk.callReadonly({
        ...shop,
        abi: abi.functions,
        functionName: 'get-balance',
        args: { who: OWNER },
      }),
    ]),
    [0n, 7n, { type: 'success', value: 100n }],
  );
  const parsed = await sdk.parseContract({
    contractId: SHOP,
    sourceCode: '(ok 1)',
    clarityVersion: '4',
    epoch: 'Epoch33',
    ...where,
  });
  equal(parsed.expressions[0].expr.list[0].expr, { atom: 'ok' });
}

/** Makes every kind of call with one SDK. Gives the round trips that its builder made in turn. */
export async function runProgram(sdk, { url, waits }) {
  const built = await useBuilder(sdk, url);
  const builderWaits = waits();
  await useSessions(sdk, { stxerApi: url }, built);
  await useReads(sdk, { stxerApi: url });
  return builderWaits;
}
