import type { PlantMachine } from "../../problem/plant.ts";

/** Less than this beyond the minimum lots is solver noise. */
const NOISE = 1e-10;

/**
 * The quantities of a period's lots, given their routes in running order and the setup that the period starts with.
 * Each new lot gets its minimum, and a route's last lot gets the rest of `totalOf(route)`. So a lot that only
 * continues the setup is left empty where the route comes again, and can be dropped.
 */
export function splitIntoLots(
  { routes }: PlantMachine,
  opening: number,
  sequence: readonly number[],
  totalOf: (route: number) => number,
): number[] {
  const quantities = sequence.map((route, k) =>
    route === (sequence[k - 1] ?? opening) ? 0 : routes[route].minLot,
  );
  const least = new Map<number, number>();
  sequence.forEach((route, k) => least.set(route, (least.get(route) ?? 0) + quantities[k]));
  for (const [route, taken] of least) {
    const rest = totalOf(route) - taken;
    if (rest > NOISE) quantities[sequence.lastIndexOf(route)] += rest;
  }
  return quantities;
}
