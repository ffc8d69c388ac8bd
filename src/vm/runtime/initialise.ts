import type { AnalysedContract } from '../analysis/analyse.js';
import type { Contract } from '../contract.js';
import { DEPLOYMENT, EVALUATION } from '../costs/language.js';
import { locate, nameAlreadyUsed } from '../errors.js';
import { isBuiltIn } from '../natives/index.js';
import { type Definition, readDefinition } from '../syntax/definition.js';
import type { Expression } from '../syntax/expression.js';
import { readNamedTypes, readTrait, readType } from '../types/read-type.js';
import type { Type } from '../types/type.js';
import { asUint, expectType } from '../values/expect.js';
import { sizeOf, type Value } from '../values/value.js';
import type { Execution } from './execution.js';
import { supplyKey, variableKey } from './keys.js';
import { Program } from './program.js';
import { decodeStored, store } from './storage.js';

/**
 * Runs a contract's top level. Variables and token supplies that are already stored, which
 * happens only when code is being replaced, stay as they are.
 */
export function initialise(run: Execution, analysed: AnalysedContract): Contract {
  const { principal, version, source, declarations, expressions } = analysed;
  const contract: Contract = {
    principal,
    version,
    source,
    declarations,
    dataSize: 0,
    constants: new Map(),
    functions: new Map(),
    variables: new Map(),
    maps: new Map(),
    fungibles: new Map(),
    nonFungibles: new Map(),
    traits: new Map(),
    implemented: declarations.implemented,
  };
  run.meter.charge(DEPLOYMENT.source, source.length);
  run.meter.hold(source.length);
  run.deploying = contract;
  const initialiser = new Initialiser(run, contract);
  for (const expression of expressions) {
    try {
      const savepoint = run.begin();
      initialiser.define(readDefinition(expression));
      run.commit(savepoint);
    } catch (error) {
      throw locate(error, expression, principal.id);
    }
  }
  return contract;
}

class Initialiser {
  private readonly names = new Set<string>();

  constructor(
    private readonly run: Execution,
    private readonly contract: Contract,
  ) {}

  private readonly chargeTypePart = (): void => this.run.meter.charge(EVALUATION.parseType);

  private readType(expression: Expression): Type {
    return readType(expression, this.chargeTypePart);
  }

  /** Compiled afresh each time, since what a name means changes as the contract grows. */
  private evaluate(expression: Expression, use?: 'borrowed'): Value {
    const { run } = this;
    const program = new Program(this.contract, run.host.epoch, run.tracer !== undefined, true);
    return program.evaluate(run, expression, use);
  }

  private expectFree(name: string): void {
    if (this.names.has(name) || isBuiltIn(name, this.contract.version)) nameAlreadyUsed(name);
  }

  define(definition: Definition): void {
    if (definition.kind === 'statement') this.evaluate(definition.value);
    else if (definition.kind !== 'useTrait' && definition.kind !== 'implTrait') {
      this.expectFree(definition.name);
      this.create(definition);
      this.names.add(definition.name);
    }
  }

  private create(definition: Definition & { name: string }): void {
    const { run, contract } = this;
    const { meter } = run;
    const { name } = definition;
    switch (definition.kind) {
      case 'constant': {
        const value = this.evaluate(definition.value);
        meter.charge(DEPLOYMENT.name);
        meter.keep(sizeOf(value));
        contract.dataSize += sizeOf(value);
        contract.constants.set(name, value);
        break;
      }
      case 'function': {
        const parameters = readNamedTypes(definition.parameters, this.chargeTypePart);
        for (const [parameter] of parameters) this.expectFree(parameter);
        meter.charge(DEPLOYMENT.name);
        contract.functions.set(name, {
          name,
          access: definition.access,
          parameters,
          body: definition.body,
        });
        break;
      }
      case 'variable':
        this.createVariable(name, this.readType(definition.type), definition.value);
        break;
      case 'map': {
        const key = this.readType(definition.key);
        const value = this.readType(definition.value);
        meter.charge(DEPLOYMENT.map, key.size + value.size);
        meter.keep(key.typeSize + value.typeSize);
        contract.maps.set(name, { key, value });
        break;
      }
      case 'fungible': {
        const cap = definition.cap && asUint(this.evaluate(definition.cap, 'borrowed'));
        meter.charge(DEPLOYMENT.fungibleToken);
        meter.keep(1);
        const key = supplyKey(contract.principal, name);
        if (this.stored(key) === undefined) run.write(key, '0');
        contract.fungibles.set(name, cap);
        break;
      }
      case 'nonFungible': {
        const type = this.readType(definition.type);
        meter.charge(DEPLOYMENT.nonFungibleToken, type.size);
        meter.keep(type.typeSize);
        contract.nonFungibles.set(name, type);
        break;
      }
      case 'trait': {
        const rules = { epoch: run.host.epoch, version: contract.version };
        contract.traits.set(name, readTrait(definition.methods, rules, this.chargeTypePart));
      }
    }
  }

  private stored(key: string): string | undefined {
    return this.run.state.contract(this.contract.principal) && this.run.read(key);
  }

  private createVariable(name: string, type: Type, initial: Expression): void {
    const { run, contract } = this;
    const key = variableKey(contract.principal, name);
    const kept = this.stored(key);
    const value = kept === undefined ? this.evaluate(initial) : decodeStored(kept, type, name);
    run.meter.charge(DEPLOYMENT.variable, type.size);
    run.meter.keep(type.typeSize + sizeOf(value));
    expectType(type, value);
    store(run, key, value);
    contract.variables.set(name, type);
  }
}
