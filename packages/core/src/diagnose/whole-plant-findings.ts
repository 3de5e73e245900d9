import { exceeds } from "../check/assessment.ts";
import { billOf } from "../problem/bill-of-materials.ts";
import { CLEAN, type Plant } from "../problem/plant.ts";
import type { Product } from "../problem/problem.ts";
import { type Finding, idsWhere, isPositive, routesWhere } from "./findings.ts";
import { openPeriods } from "./least-needs.ts";

function productFindings(plant: Plant): Finding[] {
  const { problem, products, periods } = plant;
  const { usedIn } = billOf(products);
  const where = (test: (product: Product, p: number) => unknown): string[] =>
    idsWhere(problem.products, test);
  const isMade = (p: number): boolean => products[p].machines.length > 0;
  const opensAt = (p: number): number => openPeriods(plant, p)[0];
  return [
    [
      "Nothing supplies these components, as they have no route, stock or receipts, so what needs them cannot be made",
      where(
        ({ receipts }, p) =>
          !isMade(p) &&
          products[p].initialNet <= 0 &&
          !isPositive(receipts) &&
          usedIn[p].some(({ product }) => isMade(product)),
      ),
    ],
    [
      "The lead time of these products is so long that nothing made arrives by the last period",
      where(({ leadTime = 0 }, p) => opensAt(p) < periods && opensAt(p) + leadTime >= periods),
    ],
    [
      "These products have demand, and none of their routes is open in any period",
      where((_, p) => isMade(p) && opensAt(p) === Infinity && isPositive(products[p].demand)),
    ],
    [
      "A lead time has no effect on what no machine makes (give its receipts in the periods in which they arrive)",
      where(({ leadTime }, p) => leadTime && !isMade(p)),
    ],
    [
      "Components have no effect on what no machine makes",
      where((_, p) => products[p].components.length > 0 && !isMade(p)),
    ],
    [
      "A lost sale cost of 0 lets demand be given up for free (leave it out if it must be met)",
      where(({ lostSaleCost, demand }) => lostSaleCost === 0 && isPositive(demand)),
    ],
    [
      "The safety stock is above the largest stock, so it cannot be reached",
      idsWhere(products, ({ safetyStock, maxStock }) => maxStock.some((most, t) => safetyStock[t] > most)),
    ],
  ];
}

function machineFindings(plant: Plant): Finding[] {
  const { machines, resources } = plant;
  const used = resources.filter(({ uses }) => uses.some((use) => use.changeover > 0 || use.production > 0));
  return [
    [
      "The largest lot is under one batch, so nothing can be made",
      routesWhere(plant, ({ maxLot }) => maxLot === 0),
    ],
    [
      "The largest lot is under the minimum lot, so a new lot can never start (with spanPeriods, the minimum is that of the run)",
      routesWhere(plant, ({ minLot, maxLot }, { spans }) => !spans && maxLot > 0 && exceeds(minLot, maxLot)),
    ],
    [
      "These machines can never start, as each changeover that they could begin with is forbidden",
      idsWhere(
        machines,
        ({ routes, initialRoute, startUpCost }) =>
          routes.length > 0 && initialRoute === CLEAN && !startUpCost.some(Number.isFinite),
      ),
    ],
    [
      "No machine takes any of these resources (give a number for changeover or production)",
      idsWhere(resources, (resource) => !used.includes(resource)),
    ],
    ["These resources have no time in any period", idsWhere(used, ({ capacity }) => !isPositive(capacity))],
  ];
}

/** Likely mistakes in stages, materials, largest lots and resources. */
export function wholePlantFindings(plant: Plant): Finding[] {
  return [...productFindings(plant), ...machineFindings(plant)];
}
