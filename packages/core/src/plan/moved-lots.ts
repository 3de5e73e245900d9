import type { Decisions } from "./plan.ts";

/** How many places, each a machine, a period and a product, have lots in one plan and none in the other. */
export function countMovedLots(before: Decisions, after: Decisions): number {
  const [had, has] = [before, after].map(
    ({ lots }) =>
      new Set(lots.map(({ machine, period, product }) => JSON.stringify([machine, period, product]))),
  );
  const kept = [...had].filter((place) => has.has(place)).length;
  return had.size + has.size - 2 * kept;
}
