import type { ClarityEpoch, ContractAST, ParseContractRequest } from '../api/ast.js';
import { emptyChain, namedBackend, type ReadOptions, readBackend } from '../api/routing.js';
import { checkContractId, refuse } from './names.js';

export type AstOptions = ReadOptions;

export interface GetContractAstOptions extends AstOptions {
  contractId: string;
}

export interface ParseContractOptions extends AstOptions {
  sourceCode: string;
  /** The id that it would have. `.name` in the source stands for a contract at its address. */
  contractId: string;
  clarityVersion?: ParseContractRequest['clarity_version'];
  epoch?: ClarityEpoch;
}

/**
 * A deployed contract's syntax tree, with its source and ABI: from the hosted service, unless
 * `options` names somewhere else.
 *
 * @example
 * const { source_code, abi } = await getContractAST({ contractId });
 */
export async function getContractAST(options: GetContractAstOptions): Promise<ContractAST> {
  checkContractId(options?.contractId, 'contractId');
  const backend = await readBackend(options);
  return backend.getContractAST(options.contractId, options.sessionId, options);
}

/**
 * The syntax tree of source that need not be deployed. With no backend, endpoint, network or
 * session, it is parsed in this process, so the source is sent nowhere.
 *
 * @example
 * const { expressions } = await parseContract({ contractId, sourceCode: '(define-data-var n uint u0)' });
 */
export async function parseContract(options: ParseContractOptions): Promise<ContractAST> {
  checkContractId(options?.contractId, 'contractId');
  const { contractId, sourceCode, clarityVersion, epoch, sessionId } = options;
  if (typeof sourceCode !== 'string')
    refuse('sourceCode', 'Clarity source, as a string', sourceCode);
  const backend =
    (sessionId ?? options.network) === undefined
      ? (namedBackend(options) ?? (await emptyChain()))
      : await readBackend(options);
  return backend.parseContract(
    { contract_id: contractId, source_code: sourceCode, clarity_version: clarityVersion, epoch },
    sessionId,
    options,
  );
}
