import type { ClarityAbi, ContractAST, ParseContractRequest } from '../api/ast.js';
import { OPERATIONS, SimulationError } from '../api/errors.js';
import { quote } from '../api/text.js';
import { abiOf } from '../vm/analysis/abi.js';
import { analyse } from '../vm/analysis/analyse.js';
import { EPOCHS, type Epoch, epochId } from '../vm/epochs.js';
import { attempt } from '../vm/errors.js';
import { issuerOf } from '../vm/values/principal.js';
import { astOf } from './ast.js';
import type { Chain } from './chain.js';
import { outcomeOf, reject } from './faults.js';
import { contractIdFrom, deployedContract, versionFrom } from './inputs.js';

/** These have the syntax of epoch 3.0. Before them the node had another parser. */
const OLDER_EPOCHS = /^Epoch2[1-5]$/;

async function answer(
  chain: Chain,
  operation: string,
  at: string,
  work: () => ContractAST,
): Promise<ContractAST> {
  const outcome = await chain.settle(() => outcomeOf(chain, at, work));
  if ('Ok' in outcome) return outcome.Ok;
  const status = outcome.Err.startsWith(`${at}: NoSuchContract`) ? 404 : 400;
  throw new SimulationError(operation, status, outcome.Err);
}

export function deployedAst(chain: Chain, contractId: string): Promise<ContractAST> {
  return answer(chain, OPERATIONS.ast, 'contract', () => {
    const { principal, source, declarations } = deployedContract(chain, contractId);
    return {
      ...astOf(source, principal, chain.epoch),
      contract_id: principal.id,
      source_code: source,
      abi: abiOf(declarations) as ClarityAbi,
    };
  });
}

function epochNamed(name: string): Epoch {
  return (
    Object.values(EPOCHS).find((epoch) => epochId(epoch) === name) ??
    reject(`epoch: expected one from Epoch21 to Epoch40, got ${quote(name)}`)
  );
}

/** The ABI is there only if the source passes analysis against the chain's contracts. */
export function parsedAst(chain: Chain, request: ParseContractRequest): Promise<ContractAST> {
  const { source_code: source, clarity_version: asked, epoch: name } = request;
  return answer(chain, OPERATIONS.parse, 'source', () => {
    const principal = contractIdFrom(request.contract_id);
    if (OLDER_EPOCHS.test(name ?? '')) return astOf(source, principal, EPOCHS['3.0']);
    const epoch = name === undefined ? chain.epoch : epochNamed(name);
    const version = versionFrom(asked === undefined ? undefined : Number(asked), epoch);
    const ast = astOf(source, principal, epoch);
    const { meter, state } = chain.begin(issuerOf(principal));
    const analysed = attempt(() =>
      analyse(
        { principal, source, version },
        epoch,
        meter,
        (id) => state.contract(id)?.declarations,
      ),
    );
    return analysed ? { ...ast, abi: abiOf(analysed.declarations) as ClarityAbi } : ast;
  });
}
