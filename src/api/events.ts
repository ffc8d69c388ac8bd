import { quote } from './text.js';

// Amounts are decimal text, and an `asset_identifier` is `contract::token`.

interface CarriesValue {
  /** A serialised Clarity value, behind `0x`. */
  raw_value: string;
  /** The node's internal JSON for the value. Current nodes and the embedded engine leave it out. */
  value?: unknown;
}

export interface SmartContractEventData extends CarriesValue {
  contract_identifier: string;
  topic: string;
}

export interface StxMintEventData {
  recipient: string;
  amount: string;
}
export interface StxBurnEventData {
  sender: string;
  amount: string;
}
export interface StxTransferEventData extends StxMintEventData, StxBurnEventData {
  /** Hex. */
  memo: string;
}
export interface StxLockEventData {
  locked_amount: string;
  unlock_height: string;
  locked_address: string;
  contract_identifier: string;
}

export interface FtMintEventData extends StxMintEventData {
  asset_identifier: string;
}
export interface FtBurnEventData extends StxBurnEventData {
  asset_identifier: string;
}
export interface FtTransferEventData extends FtMintEventData, FtBurnEventData {}

export interface NftMintEventData extends CarriesValue {
  asset_identifier: string;
  recipient: string;
}
export interface NftBurnEventData extends CarriesValue {
  asset_identifier: string;
  sender: string;
}
export interface NftTransferEventData extends NftMintEventData, NftBurnEventData {}

interface Payloads {
  contract_event: SmartContractEventData;
  stx_transfer_event: StxTransferEventData;
  stx_mint_event: StxMintEventData;
  stx_burn_event: StxBurnEventData;
  stx_lock_event: StxLockEventData;
  ft_transfer_event: FtTransferEventData;
  ft_mint_event: FtMintEventData;
  ft_burn_event: FtBurnEventData;
  nft_transfer_event: NftTransferEventData;
  nft_mint_event: NftMintEventData;
  nft_burn_event: NftBurnEventData;
}

/** An event in the node's shape. Its payload is under the key that `type` names. */
export type SimulationEvent = {
  [Type in keyof Payloads]: {
    /** Behind `0x`. */
    txid: string;
    event_index: number;
    /** False if a post-condition undid the transaction. */
    committed: boolean;
    type: Type;
  } & Pick<Payloads, Type>;
}[keyof Payloads];

/**
 * Parses one entry of a receipt's `events`.
 *
 * @example
 * const event = parseSimulationEvent(receipt.events[0]);
 * if (event.type === 'ft_transfer_event') console.log(event.ft_transfer_event.amount);
 */
export function parseSimulationEvent(raw: string): SimulationEvent {
  let cause: unknown;
  try {
    const event: SimulationEvent = JSON.parse(raw);
    if (typeof event.type === 'string' && event.type in event) return event;
  } catch (error) {
    cause = error;
  }
  throw new TypeError(`expected the JSON text of an event, got ${quote(raw)}`, { cause });
}
