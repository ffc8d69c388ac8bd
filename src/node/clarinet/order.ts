import type { References } from './references.js';

/**
 * Contract ids, each after those that it needs. Where no circle comes of it, each also follows
 * those that it only mentions, since a mention can reach a trait by a route that is not followed.
 */
export function inDependencyOrder(contracts: ReadonlyMap<string, References>): string[] {
  const known = (ids: Iterable<string>): string[] => [...ids].filter((id) => contracts.has(id));
  const earlier = new Map(
    [...contracts].map(([id, each]) => [id, known(each.needs((other) => contracts.get(other)))]),
  );
  const follows = (id: string, other: string): boolean => {
    const reached = new Set([id]);
    for (const each of reached) for (const next of earlier.get(each) ?? []) reached.add(next);
    return reached.has(other);
  };
  for (const [id, { mentioned }] of contracts) {
    for (const other of known(mentioned)) if (!follows(other, id)) earlier.get(id)?.push(other);
  }

  const ordered = new Set<string>();
  const place = (id: string, waiting: readonly string[]): void => {
    if (ordered.has(id)) return;
    if (waiting.includes(id)) {
      const circle = [...waiting.slice(waiting.indexOf(id)), id].map((each) => each.split('.')[1]);
      throw new Error(
        `these contracts need each other, so none can be first: ${circle.join(' -> ')}`,
      );
    }
    for (const other of earlier.get(id) ?? []) place(other, [...waiting, id]);
    ordered.add(id);
  };
  for (const id of contracts.keys()) place(id, []);
  return [...ordered];
}
