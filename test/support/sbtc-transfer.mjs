// A user's script. It runs beside the installed package and the two sBTC contracts.
import { readFileSync } from 'node:fs';
import { Cl, getAddressFromPrivateKey, makeContractCall, Pc } from '@stacks/transactions';
import { getFtBalance, getNonce, getStxBalance, SimulationBuilder } from 'stacksim';
import { embedded } from 'stacksim/engine';

const deployer = 'SM3VDXK3WZZSA84XXFKAFAF15NNZX32CTSG82JFQ4';
const token = `${deployer}.sbtc-token`;
const senderKey = `${'11'.repeat(32)}01`;
const sender = getAddressFromPrivateKey(senderKey);
const recipient = getAddressFromPrivateKey(`${'22'.repeat(32)}01`);

const transfer = (nonce, allowed) =>
  makeContractCall({
    contractAddress: deployer,
    contractName: 'sbtc-token',
    functionName: 'transfer',
    functionArgs: [Cl.uint(400), Cl.principal(sender), Cl.principal(recipient), Cl.none()],
    postConditionMode: 'deny',
    postConditions: [Pc.principal(sender).willSendLte(allowed).ft(token, 'sbtc-token')],
    fee: 300,
    nonce,
    senderKey,
  });
const signed = [await transfer(0, 400), await transfer(1, 399)];

const builder = SimulationBuilder.new({ backend: embedded({ accounts: { [sender]: 10_000n } }) });
for (const contract_name of ['sbtc-registry', 'sbtc-token']) {
  const source_code = readFileSync(`${contract_name}.clar`, 'utf8');
  builder.addContractDeploy({ deployer, contract_name, source_code, clarity_version: 3 });
}
const { id, steps } = await builder
  .addEvalCode(token, `(ft-mint? sbtc-token u1000 '${sender})`)
  .addTransaction(signed[0])
  .addTransaction(signed[1])
  .simulate();

const balances = {
  sender: await getFtBalance(id, token, sender),
  recipient: await getFtBalance(id, `${token}::sbtc-token`, recipient),
  stx: await getStxBalance(id, sender),
  nonce: await getNonce(id, sender),
};
const report = { steps, balances, sender, recipient, txids: signed.map((each) => each.txid()) };
console.log(
  JSON.stringify(report, (_, value) => (typeof value === 'bigint' ? String(value) : value)),
);
