import { ANALYSIS } from '../costs/language.js';
import { linear, type Price, price } from '../costs/price.js';
import { fail } from '../errors.js';
import { nftOwnerKey } from '../runtime/keys.js';
import { decodeStored } from '../runtime/storage.js';
import { expectCount, expectName } from '../syntax/expression.js';
import { optionalType, PRINCIPAL, type Type } from '../types/type.js';
import { encode } from '../values/encode.js';
import { asOptional, asPrincipal, expectType } from '../values/expect.js';
import type { Principal } from '../values/principal.js';
import { err, OK_TRUE, optional, principal, type Value } from '../values/value.js';
import type { Native } from './native.js';
import { ledgerPrice, OUTCOME } from './stx.js';

const OWNER = optionalType(PRINCIPAL);

/** One token, as a native finds it. */
interface Token {
  readonly owner: Principal | undefined;
  /** Gives it to `recipient`, or burns it. */
  moveTo(recipient?: Principal): Value;
}

interface Operation {
  readonly name: string;
  /** How many principals follow the token's id. */
  readonly parties: number;
  readonly cost: Price;
  /** Also pays for an empty id, before anything else. */
  readonly paysTwice?: true;
  readonly apply: (token: Token, parties: Value[]) => Value;
}

function idType(tokens: ReadonlyMap<string, Type>, name: string): Type {
  return tokens.get(name) ?? fail('NoSuchNFT', `no non-fungible token is named ${name}`);
}

const ownerValue = (owner: Principal | undefined): Value => optional(owner && principal(owner));

function tokenNative({ name, parties, cost, paysTwice, apply }: Operation): Native {
  return {
    name,
    writes: parties > 0 || undefined,
    check: (checker, args) => {
      expectCount(args, parties + 2);
      const type = idType(checker.declared.nonFungibles, expectName(args[0], 'BadTokenName'));
      checker.meter.charge(ANALYSIS.lookUpType, type.typeSize);
      checker.expectEach(args.slice(1), [type, PRINCIPAL, PRINCIPAL]);
      return parties > 0 ? OUTCOME : OWNER;
    },
    compile: (compiler, args) => {
      expectCount(args, parties + 2);
      const { principal: contract, nonFungibles } = compiler.contract;
      const token = expectName(args[0]);
      const type = idType(nonFungibles, token);
      const codes = args.slice(1).map((arg) => compiler.borrowed(arg));
      const copyId = compiler.copier(args[1]);
      return (frame) => {
        const { run, meter } = frame;
        if (paysTwice) meter.charge(cost);
        const [id, ...rest] = codes.map((code) => code(frame));
        const hex = encode(id);
        meter.charge(cost, hex.length / 2);
        expectType(type, id);
        const key = nftOwnerKey(contract, token, hex);
        const stored = run.read(key);
        const held =
          stored === undefined ? undefined : asOptional(decodeStored(stored, OWNER, token)).data;
        const owner = held === undefined ? undefined : asPrincipal(held);
        const moveTo = (recipient?: Principal): Value => {
          meter.keep(PRINCIPAL.size + hex.length / 2);
          run.write(key, encode(ownerValue(recipient)));
          copyId(frame, id);
          run.emit({
            kind: 'nft',
            asset: `${contract.id}::${token}`,
            sender: owner,
            recipient,
            value: id,
          });
          return OK_TRUE;
        };
        return apply({ owner, moveTo }, rest);
      };
    },
  };
}

function send({ owner, moveTo }: Token, sender: Principal, recipient?: Principal): Value {
  if (sender.id === recipient?.id) return err(2n);
  if (!owner) return err(3n);
  return owner.id === sender.id ? moveTo(recipient) : err(1n);
}

const SEND = ledgerPrice(price(linear(9, 572)), 1, 1);

export const NON_FUNGIBLE_TOKENS: readonly Native[] = [
  tokenNative({
    name: 'nft-get-owner?',
    parties: 0,
    cost: ledgerPrice(price(linear(9, 795)), 1),
    apply: ({ owner }) => ownerValue(owner),
  }),
  tokenNative({
    name: 'nft-mint?',
    parties: 1,
    cost: ledgerPrice(price(linear(9, 575)), 1, 1),
    apply: ({ owner, moveTo }, [to]) => {
      const recipient = asPrincipal(to);
      return owner ? err(1n) : moveTo(recipient);
    },
  }),
  tokenNative({
    name: 'nft-transfer?',
    parties: 2,
    cost: SEND,
    apply: (token, [from, to]) =>
      send(token, asPrincipal(from, 'BadTokenArguments'), asPrincipal(to, 'BadTokenArguments')),
  }),
  tokenNative({
    name: 'nft-burn?',
    parties: 1,
    cost: SEND,
    paysTwice: true,
    apply: (token, [from]) => send(token, asPrincipal(from)),
  }),
];
