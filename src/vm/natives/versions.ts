import type { ClarityVersion } from '../epochs.js';
import type { BuiltIn } from './native.js';

/** Looks a name up among the built-ins that one version of Clarity has. */
export function finder<T extends BuiltIn>(
  builtIns: readonly T[],
): (name: string, version: ClarityVersion) => T | undefined {
  const byVersion: Map<string, T>[] = [];
  const namesIn = (version: ClarityVersion): Map<string, T> => {
    const had = builtIns.filter(
      ({ since = version, until = version }) => since <= version && version <= until,
    );
    return new Map(had.map((each) => [each.name, each]));
  };
  return (name, version) => {
    byVersion[version] ??= namesIn(version);
    return byVersion[version].get(name);
  };
}
