import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';
import { price } from '../costs/price.js';
import { expectAtLeast, expectAtMost, expectCount } from '../syntax/expression.js';
import {
  asciiType,
  BOOL,
  bufferType,
  optionalType,
  PRINCIPAL,
  responseType,
  tupleTypeOf,
  UINT,
} from '../types/type.js';
import { asAscii, asBytes, asPrincipal, expectType } from '../values/expect.js';
import {
  accountPrincipal,
  contractPrincipal,
  isContractName,
  isOnNetwork,
  MAX_ADDRESS_VERSION,
  MAX_CONTRACT_NAME_LENGTH,
  type Principal,
} from '../values/principal.js';
import {
  ascii,
  buffer,
  err,
  ok,
  optional,
  principal,
  tupleOf,
  type Value,
} from '../values/value.js';
import { type Arguments, type Native, prepaid } from './native.js';
import { fixed } from './signature.js';

const CONSTRUCT = price(398, 32);
const DESTRUCT = price(314, 32);
const NAME = asciiType(MAX_CONTRACT_NAME_LENGTH);
const PARTS = tupleTypeOf({
  version: bufferType(1),
  'hash-bytes': bufferType(20),
  name: optionalType(NAME),
});
const [OTHER_NETWORK, BAD_BYTES, BAD_NAME] = [0n, 1n, 2n];

function refusal(code: bigint, built?: Principal): Value {
  return err(tupleOf({ error_code: code, value: optional(built && principal(built)) }));
}

function expectTwoOrThree(args: Arguments): void {
  expectAtLeast(args, 2);
  expectAtMost(args, 3);
}

export const PRINCIPALS: readonly Native[] = [
  {
    name: 'is-standard',
    since: 2,
    signature: fixed([PRINCIPAL], BOOL),
    compile: prepaid(1, price(127, 31), ([value], { run }) =>
      isOnNetwork(asPrincipal(value), run.host.network),
    ),
  },
  {
    name: 'principal-destruct?',
    since: 2,
    signature: fixed([PRINCIPAL], responseType(PARTS, PARTS)),
    compile: (compiler, args) => {
      expectCount(args, 1);
      const code = compiler.value(args[0]);
      return (frame) => {
        frame.meter.charge(DESTRUCT);
        const subject = asPrincipal(code(frame));
        const parts = tupleOf({
          version: buffer(Uint8Array.of(subject.version)),
          'hash-bytes': buffer(hexToBytes(subject.hash)),
          name: optional(subject.name === undefined ? undefined : ascii(subject.name)),
        });
        return isOnNetwork(subject, frame.run.host.network) ? ok(parts) : err(parts);
      };
    },
  },
  {
    name: 'principal-construct?',
    since: 2,
    check: (checker, args) => {
      expectTwoOrThree(args);
      checker.expectEach(args, [bufferType(1), bufferType(20), NAME]);
      return responseType(
        PRINCIPAL,
        tupleTypeOf({ error_code: UINT, value: optionalType(PRINCIPAL) }),
      );
    },
    compile: (compiler, args) => {
      expectTwoOrThree(args);
      const copyName = compiler.copier(args[args.length - 1]);
      return prepaid(args.length, CONSTRUCT, (values, frame) => {
        const version = asBytes(values[0], 0, 1).at(0);
        if (version === undefined || version > MAX_ADDRESS_VERSION) return refusal(BAD_BYTES);
        const hash = asBytes(values[1], 0, 20);
        if (hash.length < 20) return refusal(BAD_BYTES);
        let built = accountPrincipal(version, bytesToHex(hash));
        if (values.length === 3) {
          copyName(frame, values[2]);
          expectType(NAME, values[2]);
          const name = asAscii(values[2]);
          if (!isContractName(name)) return refusal(BAD_NAME);
          built = contractPrincipal(built, name);
        }
        return isOnNetwork(built, frame.run.host.network)
          ? ok(principal(built))
          : refusal(OTHER_NETWORK, built);
      })(compiler, args);
    },
  },
];
