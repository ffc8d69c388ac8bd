import type { Catalog, Declarations } from '../contract.js';
import { ANALYSIS } from '../costs/language.js';
import { ClarityError, fail } from '../errors.js';
import { acceptsParameters, admits, typeMismatch } from '../types/relations.js';
import {
  byName,
  type FunctionType,
  fieldType,
  MAX_TYPE_DEPTH,
  type Trait,
  type TraitId,
  type Type,
  traitSize,
} from '../types/type.js';
import { type Principal, sortKey } from '../values/principal.js';
import { declarationsOf, exposedFunction } from './catalog.js';
import type { Checker } from './checker.js';

const noSuchTrait = (id: TraitId, kind = 'NoSuchTrait'): never =>
  fail(kind, `the trait ${id.id} is not deployed`);

function checkImplements(contract: Declarations, id: TraitId, trait: Trait): void {
  for (const [name, method] of trait) {
    const offered = exposedFunction(contract, name);
    const matches =
      offered &&
      acceptsParameters(offered.parameters, method.parameters) &&
      admits(method.returns, offered.returns);
    if (!matches)
      fail('BadTraitImplementation', `${name} is missing, or is not as ${id.id} has it`);
  }
}

/** Holds a contract to each of its `impl-trait`s. */
export function checkImplementedTraits(contract: Declarations, catalog: Catalog): void {
  const ordered = [...contract.implemented.values()]
    .map((id): [string, TraitId] => [`${id.name} ${sortKey(id.contract)}`, id])
    .sort(byName);
  for (const [, id] of ordered) {
    const trait = catalog(id.contract)?.traits.get(id.name);
    checkImplements(contract, id, trait ?? noSuchTrait(id, 'TraitReferenceUnknown'));
  }
}

/** Clarity 1's only way to pass a contract as a trait. */
export function checkLiteralImplements(catalog: Catalog, contract: Principal, id: TraitId): void {
  const offered = declarationsOf(catalog, contract);
  const trait = declarationsOf(catalog, id.contract).traits.get(id.name);
  checkImplements(offered, id, trait ?? noSuchTrait(id));
}

function loadTrait({ traits, meter, epoch, catalog, principal }: Checker, id: TraitId): Trait {
  const local = traits.get(id);
  if (local) {
    if (epoch.chargesLocalTraits) meter.charge(ANALYSIS.localTrait, traitSize(local));
    return local;
  }
  if (id.contract.id === principal.id) noSuchTrait(id);
  const trait = catalog(id.contract)?.traits.get(id.name);
  meter.charge(ANALYSIS.loadTrait, trait ? traitSize(trait) : 1);
  if (!trait) declarationsOf(catalog, id.contract);
  return trait ?? noSuchTrait(id);
}

function checkContractAsTrait(checker: Checker, id: TraitId, contract: Principal): void {
  const functions = checker.catalog(contract)?.functions.values();
  const exposed = functions
    ? [...functions].filter(({ access }) => access !== 'private').length
    : 1;
  checker.meter.charge(ANALYSIS.loadContract, exposed);
  checkImplements(declarationsOf(checker.catalog, contract), id, loadTrait(checker, id));
}

function isCompatible(
  checker: Checker,
  wanted: FunctionType,
  offered: FunctionType,
  depth: number,
): boolean {
  if (wanted.parameters.length !== offered.parameters.length) return false;
  try {
    wanted.parameters.forEach((parameter, index) => {
      checkAssignable(checker, parameter, offered.parameters[index], depth);
    });
    checkAssignable(checker, wanted.returns, offered.returns, depth);
    return true;
  } catch (error) {
    if (!(error instanceof ClarityError) || error.kind === 'CostBalanceExceeded') throw error;
    if (error.kind !== 'TypeSignatureTooDeep' && error.kind !== 'TraitReferenceChainTooDeep')
      return false;
    return fail('TraitReferenceChainTooDeep', 'traits refer to each other too deeply');
  }
}

function checkTraitAsTrait(
  checker: Checker,
  expected: TraitId,
  found: TraitId,
  depth: number,
): void {
  if (expected.id === found.id) return;
  checker.meter.checkpoint();
  const offered = loadTrait(checker, found);
  for (const [name, wanted] of loadTrait(checker, expected)) {
    const method = offered.get(name);
    if (method && isCompatible(checker, wanted, method, depth + 1)) continue;
    fail('IncompatibleTrait', `${found.id} cannot stand for ${expected.id}: see ${name}`);
  }
}

/** Like `admits`, but from Clarity 2 a contract or a wider trait may stand for a trait anywhere. */
export function checkAssignable(checker: Checker, expected: Type, found: Type, depth = 1): void {
  if (depth > MAX_TYPE_DEPTH) fail('TypeSignatureTooDeep', 'the types nest too deeply');
  const inner = (want: Type, have: Type): void => checkAssignable(checker, want, have, depth + 1);
  if (expected.kind === 'optional' && found.kind === 'optional') {
    inner(expected.item, found.item);
  } else if (expected.kind === 'response' && found.kind === 'response') {
    inner(expected.ok, found.ok);
    inner(expected.err, found.err);
  } else if (expected.kind === 'list' && found.kind === 'list') {
    if (found.length > expected.length) typeMismatch(expected, found);
    inner(expected.item, found.item);
  } else if (expected.kind === 'tuple' && found.kind === 'tuple') {
    if (found.names.length !== expected.names.length) typeMismatch(expected, found);
    expected.names.forEach((name, index) => {
      inner(expected.fields[index], fieldType(found, name) ?? typeMismatch(expected, found));
    });
  } else if (expected.kind === 'trait' && found.kind === 'trait') {
    checkTraitAsTrait(checker, expected.trait, found.trait, depth);
  } else if (expected.kind === 'trait' && found.kind === 'contract') {
    checkContractAsTrait(checker, expected.trait, found.contract);
  } else if (expected.kind === 'trait' && found.kind === 'union') {
    for (const member of found.members) inner(expected, member);
  } else if (found.kind !== 'unknown' && !admits(expected, found)) {
    typeMismatch(expected, found);
  }
}
