import type { ClarityVersion } from '../epochs.js';
import type { BuiltIn } from './native.js';

/** Looks a name up among the built-ins that one version of Clarity has. */
export function finder<T extends BuiltIn>(
  builtIns: readonly T[],
): (name: string, version: ClarityVersion) => T | undefined {
  const byName = new Map(builtIns.map((each) => [each.name, each]));
  return (name, version) => {
    const found = byName.get(name);
    return found && version >= (found.since ?? version) && version <= (found.until ?? version)
      ? found
      : undefined;
  };
}
