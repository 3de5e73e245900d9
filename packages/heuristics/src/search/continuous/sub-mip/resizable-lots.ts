import type { Place, Plant, Random } from "@lotsmith/core";
import { SUB_MIP } from "../../tuning/continuous.ts";

/**
 * Chooses which of the `fixed` places may change their quantity: those nearest to the `open` ones, where a
 * place is next to others of its product, and to others that share its machine and period.
 */
export function resizableAmong(
  plant: Plant,
  fixed: Place[],
  open: Place[],
  size: number,
  random: Random,
): Set<Place> {
  const productDistance = plant.products.map(() => plant.periodIds.map(() => Infinity));
  const spreadFrom = ({ product, period }: Place, distance: number): void => {
    const row = productDistance[product];
    for (let other = 0; other < row.length; other++)
      row[other] = Math.min(row[other], distance + Math.abs(other - period));
  };
  const distanceOf = ({ product, period }: Place): number => productDistance[product][period];
  for (const place of open) spreadFrom(place, 0);
  for (let step = 0; step < 2; step++) {
    const nearest = plant.machines.map(() => plant.periodIds.map(() => Infinity));
    for (const place of fixed)
      nearest[place.machine][place.period] = Math.min(
        nearest[place.machine][place.period],
        distanceOf(place),
      );
    for (const place of fixed)
      spreadFrom(place, nearest[place.machine][place.period] + SUB_MIP.periodsPerStep);
  }
  const ranked = fixed
    .map((place) => ({ place, distance: distanceOf(place) + random.fraction() }))
    .filter(({ distance }) => distance < Infinity)
    .sort((a, b) => a.distance - b.distance)
    .map(({ place }) => place);
  const isBatched = ({ product }: Place): boolean => plant.products[product].batchSize > 0;
  const near = ranked.slice(0, Math.max(SUB_MIP.mostContinuous, 2 * size));
  const batched = near.filter(isBatched).slice(0, Math.max(SUB_MIP.fewestBatched, size / 2));
  return new Set([...near.filter((place) => !isBatched(place)), ...batched]);
}
