import { sum } from "../numbers.ts";
import type { Decisions } from "../plan/plan.ts";
import { type Schedule, toSchedule } from "../plan/schedule.ts";
import type { Plant, PlantRoute } from "../problem/plant.ts";
import type { Problem } from "../problem/problem.ts";

/**
 * An earlier plan to stay near. Each machine, period and product that gains or loses its lots costs `cost`. That steers
 * a search, and is no part of the objective or the bound.
 */
export interface Anchor {
  lots: Decisions["lots"];
  cost: number;
}

/** How an anchor travels to the workers. No file holds one. */
export type AnchoredProblem = Problem & { anchor?: Anchor };

/** Sets the costs of change of a plant that is still in its problem's units. */
export function setAnchor(plant: Plant, anchor: Anchor): void {
  const gaining = plant.periodIds.map(() => anchor.cost);
  for (const { routes } of plant.machines) for (const route of routes) route.changeCost = gaining;
  plant.costOfLosingAll = 0;
  for (const { machine, period, product } of toSchedule(plant, anchor).lots) {
    const route = routeIn(plant, machine, product);
    if (route.changeCost[period] > 0) plant.costOfLosingAll += anchor.cost;
    route.changeCost = route.changeCost.with(period, -anchor.cost);
  }
}

function routeIn({ machines }: Plant, machine: number, product: number): PlantRoute {
  return machines[machine].routes[machines[machine].routeOf[product]];
}

/** 0 without an anchor. */
export function costOfChange(plant: Plant, { lots }: Schedule): number {
  if (plant.costOfLosingAll === undefined) return 0;
  const places = new Map(lots.map((lot) => [`${lot.machine} ${lot.period} ${lot.product}`, lot]));
  return (
    plant.costOfLosingAll +
    sum(
      Array.from(
        places.values(),
        ({ machine, period, product }) => routeIn(plant, machine, product).changeCost[period],
      ),
    )
  );
}
