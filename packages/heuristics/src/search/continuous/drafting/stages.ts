import { billOf, hasRepeats, onceFor, paysForRepeats, type Plant, sum, usesFeature } from "@lotsmith/core";
import { STAGED_DRAFTS } from "../../tuning/drafts.ts";

/** By product: 0 if it is no component, and otherwise one more than its deepest parent. */
export function depthsOf({ products }: Plant): number[] {
  const depths = products.map(() => 0);
  for (const parent of billOf(products).parentsFirst)
    for (const { product } of products[parent].components)
      depths[product] = Math.max(depths[product], depths[parent] + 1);
  return depths;
}

/** The plant as a draft sees it, with one lot a choice: the setups that a largest lot brings are spread over its units. */
export const withoutRepeats = onceFor((plant: Plant): Plant => {
  if (!plant.machines.some(hasRepeats)) return plant;
  const machines = plant.machines.map((machine) => ({
    ...machine,
    routes: machine.routes.map((route) => {
      const { unitCost, unitTime, setupCost, setupTime, maxLot } = route;
      if (!paysForRepeats(machine, route) || maxLot === 0) return route;
      // On average, the last lot is half full.
      return {
        ...route,
        unitCost: unitCost + setupCost / maxLot,
        unitTime: unitTime + setupTime / maxLot,
        setupCost: setupCost / 2,
        setupTime: setupTime / 2,
      };
    }),
  }));
  return Object.create(plant, { machines: { value: machines } }) as Plant;
});

export function choiceCount({ periods, machines }: Plant): number {
  return periods * sum(machines.map(({ routes }) => routes.length));
}

/** Such a plant cannot be cut into parts, and is too large to anneal from the melt. */
export function isLargeAndStaged(plant: Plant): boolean {
  return choiceCount(plant) >= STAGED_DRAFTS.leastChoices && usesFeature(plant, "components");
}
