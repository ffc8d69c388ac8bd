export type {
  ClarityAbi,
  ClarityAbiFunction,
  ClarityAbiFungibleToken,
  ClarityAbiMap,
  ClarityAbiNonFungibleToken,
  ClarityAbiType,
  ClarityAbiTypeName,
  ClarityAbiVariable,
  ClarityEpoch,
  ClarityVersion,
  ClarityVersionName,
  ContractAST,
  SymbolicExpression,
  SymbolicExpressionAtom,
  SymbolicExpressionAtomValue,
  SymbolicExpressionField,
  SymbolicExpressionList,
  SymbolicExpressionLiteralValue,
  SymbolicExpressionTraitReference,
} from './api/ast.js';
export type { Backend } from './api/backend.js';
export { DEFAULT_STXER_API, STXER_API_MAINNET, STXER_API_TESTNET } from './api/constants.js';
export type { Snapshot } from './api/controls.js';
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
export type { SidecarTip, TenureCost } from './api/sidecar.js';
export type {
  FailureOrigin,
  SourcePosition,
  StateChange,
  StepTrace,
  TracedCall,
  TracedEvent,
} from './api/trace.js';
export {
  BatchProcessor,
  type BatchProcessorOptions,
  type BatchRequest,
  type QueuedRequest,
} from './batch/batch-processor.js';
export {
  type BatchApiOptions,
  type BatchReads,
  type BatchReadsResult,
  batchRead,
} from './batch/batch-read.js';
export { getTip, type TipOptions } from './batch/tip.js';
export {
  callReadonly,
  type ReadMapRuntimeParameters,
  type ReadonlyCallRuntimeOptions,
  type ReadVariableRuntimeParameterType,
  readMap,
  readVariable,
} from './batch/typed-reads.js';
export {
  type BitcoinBlockOptions,
  type BitcoinHeader,
  type BitcoinTxInput,
  type BitcoinTxOptions,
  type BitcoinTxOutput,
  type BuiltBitcoinHeader,
  buildBitcoinHeader,
  bytesToHex,
  type ForgedBitcoinBlock,
  type ForgedBitcoinTx,
  forgeBitcoinBlock,
  forgeBitcoinTx,
  hexToBytes,
  type MerkleProof,
  type MinedBitcoinTx,
  merkleProof,
  opReturnScript,
  p2pkhScript,
  p2trScript,
  p2wpkhScript,
  p2wshScript,
  sha256,
  sha256d,
  singleTxMerkleRoot,
  verifyMerkleProof,
} from './bitcoin/index.js';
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
export type { TransactionInput } from './builder/read-transaction.js';
export { type Simulation, SimulationBuilder } from './builder/simulation-builder.js';
export {
  buildUnsignedContractCallHex,
  type ContractCallTxArgs,
  ftPrincipal,
  setSender,
} from './builder/transactions.js';
export { decodeAbi, unwrapResponse } from './clarity/abi-decode.js';
export { encodeAbi } from './clarity/abi-encode.js';
export {
  type AstOptions,
  type GetContractAstOptions,
  getContractAST,
  type ParseContractOptions,
  parseContract,
} from './clarity/ast.js';
export type { ClarityValueInput } from './clarity/json.js';
export type { PostConditionInput } from './clarity/json-post-conditions.js';
export { formatSimulationHtml, type HtmlReportOptions } from './report/html/page.js';
export { formatSimulation, type TerminalReportOptions } from './report/terminal.js';
export { advanceToBurnHeight, advanceToRewardCycle } from './session/advance.js';
export type {
  CallOptions,
  CodeOptions,
  DeployOptions,
  SenderOptions,
  SessionOptions,
  TransferOptions,
} from './session/options.js';
export { type Session, startSession } from './session/session.js';
export type { ContractAbi, TypedContract, TypedStep } from './session/typed-contract.js';
