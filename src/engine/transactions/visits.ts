import { type Principal, parsePrincipal } from '../../vm/values/principal.js';
import type { Value } from '../../vm/values/value.js';
import type { Visit } from '../base.js';
import type { Payload } from './transaction.js';

// Guesses at the contracts that work will enter. A wrong one costs only a request.

/** The contracts that a value names. */
export function contractsIn(value: Value): Principal[] {
  if (typeof value !== 'object') return [];
  switch (value.kind) {
    case 'principal':
    case 'callable':
      return value.data.name ? [value.data] : [];
    case 'list':
    case 'tuple':
      return value.data.flatMap(contractsIn);
    case 'some':
    case 'ok':
    case 'err':
      return contractsIn(value.data);
    default:
      return [];
  }
}

export function visitsOfCall(contract: Principal, name: string, args: readonly Value[]): Visit[] {
  const passed = args.flatMap(contractsIn).map((each) => ({ contract: each, names: [] }));
  return [{ contract, names: [name] }, ...passed];
}

/** For code that runs inside `host`, or that is analysed to become it. */
export function visitsIn(source: string, host: Principal, { isAnalysed = false } = {}): Visit[] {
  const code = source.replace(/;;.*/g, '');
  const names = isAnalysed ? [] : [...new Set(code.match(/[\w!?+<>=/*-]+/g))];
  const mentioned = [...code.matchAll(/(?:'(S\w{20,40})|[\s(])\.([a-z][\w-]*)/gi)].flatMap(
    ([, address = host.address, name]) => parsePrincipal(`${address}.${name}`) ?? [],
  );
  return [
    { contract: host, names },
    ...mentioned.map((contract) => ({ contract, names, isAnalysed })),
  ];
}

export function visitsOf(payload: Payload): Visit[] {
  if (payload.kind === 'transfer') return [];
  return payload.kind === 'call'
    ? visitsOfCall(payload.contract, payload.name, payload.args)
    : visitsIn(payload.source, payload.contract, { isAnalysed: true });
}
