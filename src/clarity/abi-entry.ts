import { refuse } from './names.js';

/** The function, variable or map of that name in one list of an ABI. */
export function entryOf<Entry extends { name: string }>(
  abi: readonly unknown[],
  list: string,
  field: string,
  name: string,
): Entry {
  if (!Array.isArray(abi)) refuse('abi', `the array of an ABI's ${list}`, abi);
  return abi.find((each) => each?.name === name) ?? refuse(field, `one of the ABI's ${list}`, name);
}
