import type { Plant, PlantMachine, PlantRoute } from "../problem/plant.ts";
import type { PerPeriod } from "../problem/problem.ts";

/** One kind of likely mistake, and the names of what shows it. */
export type Finding = [mistake: string, names: string[]];

export const isPositive = (value: PerPeriod = 0): boolean => [value].flat().some((entry) => entry > 0);

export function idsWhere<Entry extends { id: string }>(
  entries: Entry[],
  test: (entry: Entry, index: number) => unknown,
): string[] {
  return entries.filter(test).map(({ id }) => id);
}

export function routesWhere(
  plant: Plant,
  test: (route: PlantRoute, machine: PlantMachine) => unknown,
): string[] {
  return plant.machines.flatMap((machine) =>
    machine.routes
      .filter((route) => test(route, machine))
      .map((route) => `${plant.products[route.product].id} on ${machine.id}`),
  );
}
