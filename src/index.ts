export type { Backend } from './api/backend.js';
export { DEFAULT_STXER_API, STXER_API_MAINNET, STXER_API_TESTNET } from './api/constants.js';
export { NetworkError, SimulationError, type SimulationErrorMarker } from './api/errors.js';
export {
  type FtBurnEventData,
  type FtMintEventData,
  type FtTransferEventData,
  type NftBurnEventData,
  type NftMintEventData,
  type NftTransferEventData,
  parseSimulationEvent,
  type SimulationEvent,
  type SmartContractEventData,
  type StxBurnEventData,
  type StxLockEventData,
  type StxMintEventData,
  type StxTransferEventData,
} from './api/events.js';
export { type RemoteOptions, remote } from './api/remote.js';
export type {
  AdvanceBlocksStepEcho,
  AdvanceBlocksStepSummary,
  AdvancedBlockSummary,
  CreateSimulationResponse,
  EvalStepSummary,
  ExecutionCost,
  InstantSimulationResponse,
  ReadErrResult,
  ReadOkResult,
  ReadResult,
  ReadsStepSummary,
  SetContractCodeStepSummary,
  SimulationBatchReadsResponse,
  SimulationMetadata,
  SimulationResult,
  SimulationStepResult,
  SimulationStepSummary,
  SimulationTipResponse,
  SubmitSimulationStepsResponse,
  TenureExtendStepSummary,
  TransactionErrResult,
  TransactionOkResult,
  TransactionReceipt,
  TransactionStepSummary,
} from './api/replies.js';
export type {
  AdvanceBlocksRequest,
  CreateSessionOptions,
  CreateSimulationRequest,
  DataVarStep,
  EvalReadonlyStep,
  FtBalanceStep,
  FtSupplyStep,
  InstantSimulationRequest,
  MapEntryStep,
  NonceStep,
  PoxAddrInput,
  ReadStep,
  SimulationBatchReadsRequest,
  SimulationStepInput,
  StxBalanceStep,
  SubmitSimulationStepsRequest,
  TenureExtendCause,
  U64,
  U128,
} from './api/requests.js';
export type { SimulationApiOptions } from './api/routing.js';
export {
  closeSimulationSession,
  createSimulationSession,
  getSimulationResult,
  getSimulationTip,
  instantSimulation,
  simulationBatchReads,
  submitSimulationSteps,
} from './api/sessions.js';
export {
  type Costs,
  type DecodedRead,
  type DecodedStep,
  decodeStep,
  type StepKind,
  type StepStatus,
} from './builder/decode.js';
export {
  type CallContractResult,
  callContract,
  getFtBalance,
  getNonce,
  getStxBalance,
  readDataVar,
} from './builder/helpers.js';
export type {
  ContractCallParams,
  ContractDeployParams,
  EvalOptions,
  SetContractCodeParams,
  SimulationBuilderOptions,
  SimulationEval,
  STXTransferParams,
  StepOptions,
} from './builder/options.js';
export { type Simulation, SimulationBuilder } from './builder/simulation-builder.js';
export {
  buildUnsignedContractCallHex,
  type ContractCallTxArgs,
  ftPrincipal,
  setSender,
} from './builder/transactions.js';
export { formatSimulationHtml, type HtmlReportOptions } from './report/html/page.js';
export { formatSimulation, type TerminalReportOptions } from './report/terminal.js';
