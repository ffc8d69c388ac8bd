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

/** Where simulations run. Get one from `embedded()` or `remote()`. */
export interface Backend {
  /** A call costs no round trip. */
  readonly inProcess: boolean;
  createSession(request: CreateSimulationRequest): Promise<string>;
  submitSteps(
    id: string,
    request: SubmitSimulationStepsRequest,
  ): Promise<SubmitSimulationStepsResponse>;
  getResult(id: string): Promise<SimulationResult>;
  getSessionTip(id: string): Promise<SimulationTipResponse>;
  readSession(
    id: string,
    request: SimulationBatchReadsRequest,
  ): Promise<SimulationBatchReadsResponse>;
  closeSession(id: string): Promise<void>;
  simulateInstantly(request: InstantSimulationRequest): Promise<InstantSimulationResponse>;
}
