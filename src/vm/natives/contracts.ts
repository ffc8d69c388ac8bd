import { sha512_256 } from '@noble/hashes/sha2.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { declarationsOf, exposedFunction } from '../analysis/catalog.js';
import type { Checker } from '../analysis/checker.js';
import { ANALYSIS } from '../costs/language.js';
import { price, withTraffic } from '../costs/price.js';
import { fail, noSuchContract } from '../errors.js';
import { callContract, noSuchPublicFunction } from '../runtime/call-contract.js';
import type { Compiler } from '../runtime/compiler.js';
import type { Execution } from '../runtime/execution.js';
import type { Frame } from '../runtime/frame.js';
import {
  type Expression,
  expectAtLeast,
  expectCount,
  expectName,
  literalContract,
  nameOf,
} from '../syntax/expression.js';
import { describeType } from '../types/describe.js';
import { acceptsParameters, admits } from '../types/relations.js';
import {
  bufferType,
  type FunctionType,
  functionTypeSize,
  PRINCIPAL,
  responseType,
  type TraitId,
  type Type,
  UINT,
} from '../types/type.js';
import { asPrincipal, wrongValue } from '../values/expect.js';
import type { Principal } from '../values/principal.js';
import { narrow } from '../values/sanitize.js';
import { buffer, type CallableValue, err, ok, principal, typeOf } from '../values/value.js';
import { type Arguments, fromArgument, type Native } from './native.js';
import { fixed, wrongType } from './signature.js';

const CALL = price(134);
const CONTRACT_OF = price(13400);
const CONTRACT_HASH = withTraffic(price(188), { read: [1, 32] });
const AS_CONTRACT = price(138);

const BAD_TARGET = 'ContractCallExpectName';
const unknownTrait = (name: string): never =>
  fail('TraitReferenceUnknown', `${name} is not a known trait`);
const unknownMethod = ({ id }: TraitId, name: string): never =>
  fail('TraitMethodUnknown', `${id} has no method ${name}`);

function calledName(args: Arguments): string {
  expectAtLeast(args, 2);
  return expectName(args[1], BAD_TARGET);
}

function signatureIn(checker: Checker, contract: Principal, name: string): FunctionType {
  const found =
    exposedFunction(declarationsOf(checker.catalog, contract), name) ??
    noSuchPublicFunction(contract, name);
  checker.meter.charge(ANALYSIS.loadFunction, functionTypeSize(found));
  return found;
}

function signatureOfCall(checker: Checker, target: Expression, name: string): FunctionType {
  const literal = literalContract(target);
  if (literal) return signatureIn(checker, literal, name);
  const alias = expectName(target, BAD_TARGET);
  const constant = checker.version >= 2 ? checker.declared.constants.get(alias) : undefined;
  if (constant?.kind === 'contract') return signatureIn(checker, constant.contract, name);
  if (constant) wrongType('ExpectedCallableType', 'a contract', constant);
  const { trait } = checker.localTrait(alias) ?? unknownTrait(alias);
  checker.meter.charge(ANALYSIS.lookUpFunction);
  const method =
    (checker.traits.get(trait) ?? unknownTrait(trait.name)).get(name) ?? unknownMethod(trait, name);
  checker.meter.charge(ANALYSIS.lookUpMethod, functionTypeSize(method));
  return method;
}

/** Checks a call through a trait. Gives the type that its result must have, if that is in doubt. */
function checkDispatch(
  run: Execution,
  caller: Principal,
  target: CallableValue,
  name: string,
): Type | undefined {
  const { trait } = target.type;
  if (target.data.id === caller.id) fail('CircularReference', 'a contract cannot call itself');
  const callee = run.state.contract(target.data, name) ?? noSuchContract(target.data.id);
  if (callee.implemented.has(trait.id)) return undefined;

  const definer = run.state.contract(trait.contract) ?? noSuchContract(trait.contract.id);
  const mismatch = (): never =>
    fail('BadTraitImplementation', `${target.data.id} has no ${name} like that of ${trait.id}`);
  const { access, parameters } = callee.functions.get(name) ?? mismatch();
  if (run.readOnly) fail('Unreachable', 'a read-only context cannot call through a trait');
  if (access === 'private') noSuchPublicFunction(target.data, name);
  const method =
    (definer.traits.get(trait.name) ?? unknownTrait(trait.id)).get(name) ??
    unknownMethod(trait, name);
  const accepted = parameters.map(([, type]) => type);
  return acceptsParameters(accepted, method.parameters) ? method.returns : mismatch();
}

/** The target of a call, if it is known without running anything. */
function fixedTarget(
  { program, version, epoch }: Compiler,
  target: Expression,
): Principal | undefined {
  const alias = nameOf(target);
  if (alias === undefined) return literalContract(target);
  if (version < 2 || !epoch.callsThroughConstants || program.isDeploying) return undefined;
  const value = program.constant(alias);
  return typeof value === 'object' && value.kind === 'principal' && value.data.name
    ? value.data
    : undefined;
}

const CONTRACT_CALL: Native = {
  name: 'contract-call?',
  isReadOnly: (pass, args) => {
    const name = calledName(args);
    const contract = literalContract(args[0]);
    if (!contract) expectName(args[0], BAD_TARGET);
    const access = contract && declarationsOf(pass.catalog, contract).functions.get(name)?.access;
    return pass.areReadOnly(args.slice(2)) && access === 'read_only';
  },
  check: (checker, args) => {
    const name = calledName(args);
    const { parameters, returns } = signatureOfCall(checker, args[0], name);
    expectCount(args.slice(2), parameters.length);
    checker.expectEach(args.slice(2), parameters);
    return returns;
  },
  compile: (compiler, args) => {
    const name = calledName(args);
    const codes = compiler.values(args.slice(2));
    const caller = compiler.contract.principal;
    const known = fixedTarget(compiler, args[0]);
    const readCallable = compiler.callable(nameOf(args[0]) ?? '');
    const resolve = (frame: Frame): [Principal, Type | undefined] => {
      if (known) return [known, undefined];
      const target =
        readCallable(frame) ?? fail(BAD_TARGET, 'the target is neither a contract nor a trait');
      return [target.data, checkDispatch(frame.run, caller, target, name)];
    };
    return (frame) => {
      const { run } = frame;
      frame.meter.charge(CALL);
      const values = codes.map((code) => code(frame));
      const [target, returns] = resolve(frame);
      const depth = frame.depth + compiler.nesting;
      const result = narrow(
        run.as(run.sender, caller, () => callContract(run, target, name, values, depth)),
      );
      if (returns && !admits(returns, typeOf(result)))
        wrongValue(describeType(returns), result, 'ReturnTypesMustMatch');
      return result;
    };
  },
};

function traitAlias(args: Arguments): string {
  expectCount(args, 1);
  return expectName(args[0], 'ContractOfExpectsTrait');
}

export const CONTRACTS: readonly Native[] = [
  CONTRACT_CALL,
  {
    name: 'contract-of',
    check: (checker, args) => {
      const alias = traitAlias(args);
      const { trait } = checker.localTrait(alias) ?? unknownTrait(alias);
      checker.meter.charge(CONTRACT_OF);
      return checker.traits.get(trait) ? PRINCIPAL : unknownTrait(trait.name);
    },
    compile: (compiler, args) => {
      const read = compiler.callable(traitAlias(args));
      return (frame) => {
        frame.meter.charge(CONTRACT_OF);
        const { data } = read(frame) ?? fail('ContractOfExpectsTrait', 'expected a trait');
        return frame.run.state.contract(data) ? principal(data) : noSuchContract(data.id);
      };
    },
  },
  {
    name: 'contract-hash?',
    since: 4,
    signature: fixed([PRINCIPAL], responseType(bufferType(32), UINT)),
    compile: (compiler, args) => {
      expectCount(args, 1);
      const code = compiler.borrowed(args[0]);
      return (frame) => {
        const { run } = frame;
        const subject = asPrincipal(code(frame), 'ExpectedContractPrincipalValue');
        if (!subject.name) return err(1n);
        frame.meter.charge(CONTRACT_HASH);
        const isDeploying =
          run.deploying?.principal.id === subject.id && run.state === run.host.state;
        const contract = isDeploying ? run.deploying : run.state.contract(subject);
        return contract ? ok(buffer(sha512_256(utf8ToBytes(contract.source)))) : err(2n);
      };
    },
  },
  {
    name: 'as-contract',
    until: 3,
    check: fromArgument((type) => type),
    compile: (compiler, args) => {
      expectCount(args, 1);
      const code = compiler.value(args[0]);
      const self = compiler.contract.principal;
      return (frame) => {
        frame.meter.charge(AS_CONTRACT);
        frame.meter.hold(1);
        const result = frame.run.as(self, self, () => code(frame));
        frame.meter.held--;
        return result;
      };
    },
  },
];
