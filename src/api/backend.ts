import type { ContractAST, ParseContractRequest } from './ast.js';
import type { Controls } from './controls.js';
import type { HttpOptions } from './http-options.js';
import type {
  InstantSimulationResponse,
  SimulationBatchReadsResponse,
  SimulationResult,
  SimulationTipResponse,
  SubmitSimulationStepsResponse,
} from './replies.js';
import type {
  CreateSimulationRequest,
  InstantSimulationRequest,
  SimulationBatchReadsRequest,
  SubmitSimulationStepsRequest,
} from './requests.js';
import type { SidecarBatchRequest, SidecarBatchResponse, SidecarTip } from './sidecar.js';

/** Where simulations run. Get one from `embedded()` or `remote()`: it may gain methods, so do not write your own. */
export interface Backend {
  /** @internal A call costs no round trip. */
  readonly inProcess: boolean;
  /** @internal What only the embedded engine can do. */
  readonly controls?: Controls;
  createSession(request: CreateSimulationRequest, options?: HttpOptions): Promise<string>;
  submitSteps(
    id: string,
    request: SubmitSimulationStepsRequest,
    options?: HttpOptions,
  ): Promise<SubmitSimulationStepsResponse>;
  getResult(id: string, options?: HttpOptions): Promise<SimulationResult>;
  getSessionTip(id: string, options?: HttpOptions): Promise<SimulationTipResponse>;
  readSession(
    id: string,
    request: SimulationBatchReadsRequest,
    options?: HttpOptions,
  ): Promise<SimulationBatchReadsResponse>;
  closeSession(id: string, options?: HttpOptions): Promise<void>;
  simulateInstantly(
    request: InstantSimulationRequest,
    options?: HttpOptions,
  ): Promise<InstantSimulationResponse>;
  readChain(request: SidecarBatchRequest, options?: HttpOptions): Promise<SidecarBatchResponse>;
  // With a session's id, these three answer from its state, and not from the chain's.
  getChainTip(id?: string, options?: HttpOptions): Promise<SidecarTip>;
  getContractAST(contractId: string, id?: string, options?: HttpOptions): Promise<ContractAST>;
  parseContract(
    request: ParseContractRequest,
    id?: string,
    options?: HttpOptions,
  ): Promise<ContractAST>;
}
