import { ANALYSIS } from '../costs/language.js';
import { fail, locate, reportAs } from '../errors.js';
import { type Definition, readDefinition } from '../syntax/definition.js';
import type { Expression } from '../syntax/expression.js';
import { traitId } from '../syntax/reader.js';
import { describeType } from '../types/describe.js';
import { checkParameterCount, readNamedTypes, readTrait, readType } from '../types/read-type.js';
import { settle } from '../types/relations.js';
import { functionTypeSize, type Trait, type TraitId, traitSize, UINT } from '../types/type.js';
import { declarationsOf } from './catalog.js';
import type { Checker } from './checker.js';

function countNodes(expressions: readonly Expression[]): number {
  let count = expressions.length;
  for (const each of expressions) if (each.kind === 'list') count += countNodes(each.items);
  return count;
}

/** Type-checks a contract's top level, and fills in `checker.declared`. */
export function checkDefinitions(checker: Checker, expressions: readonly Expression[]): void {
  checker.meter.charge(ANALYSIS.store, countNodes(expressions));
  for (const expression of expressions) {
    try {
      checkDefinition(checker, readDefinition(expression));
    } catch (error) {
      throw locate(error, expression);
    }
  }
}

function chargeName({ meter }: Checker, name: string, typeSize: number): void {
  meter.charge(ANALYSIS.bind, typeSize);
  meter.keep(name.length + typeSize);
}

function claim(checker: Checker, name: string, typeSize: number): string {
  chargeName(checker, name, typeSize);
  checker.expectUndefined(name);
  return name;
}

function checkFunction(checker: Checker, definition: Definition & { kind: 'function' }): void {
  const { name, access, body } = definition;
  checkParameterCount(definition.parameters.length, checker.epoch);
  const named = readNamedTypes(definition.parameters);
  const returns = checker.inNewScope(() => {
    for (const [parameter, type] of named) {
      checker.expectUndefined(parameter);
      checker.bind(parameter, type, { isParameter: true });
    }
    return settle(checker.inferBody(body));
  });
  const type = { parameters: named.map(([, each]) => each), returns };
  chargeName(checker, name, functionTypeSize(type));
  if (access === 'public' && returns.kind !== 'response') {
    fail(
      'PublicFunctionMustReturnResponse',
      `${name} returns ${describeType(returns)}, not a response`,
    );
  }
  checker.expectUndefined(name);
  checker.declared.functions.set(name, {
    parameters: type.parameters,
    returns,
    access,
    parameterNames: named.map(([each]) => each),
  });
}

function addTrait(checker: Checker, alias: string, id: TraitId, trait: Trait): void {
  chargeName(checker, id.name, traitSize(trait));
  if (checker.version >= 3) checker.expectUndefined(alias);
  checker.traits.add(alias, id, trait);
}

function importTrait(checker: Checker, alias: string, id: TraitId): void {
  const trait = declarationsOf(checker.catalog, id.contract).traits.get(id.name);
  checker.meter.charge(ANALYSIS.loadTrait, trait ? traitSize(trait) : 1);
  if (!trait) fail('TraitReferenceUnknown', `${id.contract.id} has no trait named ${id.name}`);
  addTrait(checker, alias, id, trait);
}

function checkDefinition(checker: Checker, definition: Definition): void {
  const { declared } = checker;
  switch (definition.kind) {
    case 'constant': {
      const type = checker.infer(definition.value);
      declared.constants.set(claim(checker, definition.name, type.typeSize), type);
      break;
    }
    case 'variable': {
      const type = reportAs('DefineVariableBadSignature', () => readType(definition.type));
      checker.expect(definition.value, type);
      declared.variables.set(claim(checker, definition.name, type.typeSize), type);
      break;
    }
    case 'map': {
      const [key, value] = reportAs('BadMapTypeDefinition', () => [
        readType(definition.key),
        readType(definition.value),
      ]);
      declared.maps.set(claim(checker, definition.name, key.typeSize + value.typeSize), {
        key,
        value,
      });
      break;
    }
    case 'fungible':
      if (definition.cap) checker.expect(definition.cap, UINT);
      declared.fungibles.add(claim(checker, definition.name, UINT.typeSize));
      break;
    case 'nonFungible': {
      const type = reportAs('DefineNFTBadSignature', () => readType(definition.type));
      declared.nonFungibles.set(claim(checker, definition.name, type.typeSize), type);
      break;
    }
    case 'function':
      checkFunction(checker, definition);
      break;
    case 'trait': {
      const { name, methods } = definition;
      addTrait(checker, name, traitId(checker.principal, name), readTrait(methods, checker));
      break;
    }
    case 'useTrait':
      importTrait(checker, definition.name, definition.trait);
      break;
    case 'implTrait':
      checker.meter.keep(definition.trait.name.length);
      declared.implemented.set(definition.trait.id, definition.trait);
      break;
    case 'statement':
      checker.infer(definition.value);
  }
}
