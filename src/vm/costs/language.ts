import { BY_SIZE, linear, logarithmic, nLogN, price, withTraffic } from './price.js';

/** Prices of parsing and analysing a contract. They are the same in every supported epoch. */
export const ANALYSIS = {
  parse: price(linear(27, 81)),
  order: price(linear(141, 72)),
  store: withTraffic(price(linear(2, 94)), { read: [1, 1], write: [1, BY_SIZE] }),
  visit: price(1),
  annotate: price(linear(1, 9)),
  compare: price(linear(113, 1)),
  lookUpType: price(linear(1, 4)),
  lookUpName: price(15),
  lookUpLocal: price(nLogN(1, 12)),
  lookUpFunction: price(18),
  lookUpMethod: price(linear(1, 26)),
  bind: price(linear(1, 59)),
  sequence: price(linear(2, 14)),
  listItem: price(linear(2, 4)),
  wrap: price(5),
  unwrap: price(4),
  let: price(linear(1, 10)),
  tuple: price(nLogN(3, 5)),
  tupleField: price(linear(1, 28)),
  tupleGet: price(logarithmic(1, 2)),
  tupleMerge: price(nLogN(45, 49)),
  loadTrait: withTraffic(price(linear(9, 698)), { read: [1, BY_SIZE], write: [0, BY_SIZE] }),
  localTrait: price(linear(9, 698)),
  loadContract: withTraffic(price(linear(1, 1516)), { read: [1, BY_SIZE] }),
  loadFunction: withTraffic(price(linear(78, 1307)), { read: [1, BY_SIZE] }),
} as const;

/** Prices of evaluation that belong to no single native. */
export const EVALUATION = {
  findFunction: price(16),
  findVariable: price(linear(1, 1)),
  copyVariable: price(linear(2, 1)),
  call: price(linear(26, 5)),
  checkArgument: price(linear(2, 5)),
  parseType: price(4),
  loadContract: withTraffic(price(linear(1, 80)), { read: [3, BY_SIZE] }),
} as const;

/** Prices of storing a contract and creating what it defines. */
export const DEPLOYMENT = {
  source: withTraffic(price(linear(11, 7165)), { write: [1, BY_SIZE] }),
  name: price(216),
  variable: withTraffic(price(linear(7, 2025)), { write: [2, BY_SIZE] }),
  map: withTraffic(price(linear(1, 1564)), { write: [1, BY_SIZE] }),
  fungibleToken: withTraffic(price(1831), { write: [2, 1] }),
  nonFungibleToken: withTraffic(price(linear(1, 1570)), { write: [1, BY_SIZE] }),
} as const;
