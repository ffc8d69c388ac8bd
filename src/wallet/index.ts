export { type PreviewOptions, previewTransaction } from './preview.js';
export { type PreviewRequestOptions, previewRequest } from './request.js';
export type {
  BalanceChange,
  NftMovement,
  Outflow,
  PostConditionReport,
  Preview,
  PreviewJson,
  PreviewWarning,
  TokenInfo,
  WarningCode,
} from './types.js';
