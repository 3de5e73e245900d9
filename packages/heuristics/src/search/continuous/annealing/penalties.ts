import { amountNeeded, billOf, hasRepeats, type Plant, sum } from "@lotsmith/core";
import type { Penalties } from "../sizing/layout.ts";
import { SEVERITY } from "../../tuning/continuous.ts";

const largest = (values: number[]): number =>
  values.reduce((most, value) => (value < Infinity && value > most ? value : most), 0);

/** About the most that one more lot can cost, whatever its size. */
function dearestLot({ machines }: Plant): number {
  return largest(
    machines.map(({ routes, changeoverCost, changeoverTime, startUpCost, startUpTime, overtimeCost }) => {
      const time =
        largest([...changeoverTime, startUpTime].map(largest)) +
        largest(routes.map((route) => route.setupTime));
      const cost =
        largest([...changeoverCost, startUpCost].map(largest)) +
        largest(routes.map((route) => route.setupCost));
      return cost + time * largest(overtimeCost);
    }),
  );
}

/**
 * At `severity` 1, breaking a rule costs a little more than keeping it usually does, so the search can still
 * cross invalid plans. A plant that stays invalid needs more.
 */
export function penaltiesFor(plant: Plant, severity: number): Penalties {
  const amounts = plant.products.map(({ demand }) => demand.filter((due) => due > 0));
  const revenue = plant.products.map(() => 0);
  for (const order of plant.orders) {
    const units = sum(order.lines.map((line) => line.quantity));
    for (const { product, quantity } of order.lines) {
      amounts[product].push(quantity);
      revenue[product] = Math.max(revenue[product], largest(order.revenue) / units);
    }
  }
  const lotCost = dearestLot(plant);
  const worth = plant.products.map(
    ({ holdingCost, backlogCost, shortfallCost, lostSaleCost }, p) =>
      (largest([holdingCost, backlogCost]) + shortfallCost) * plant.periods + revenue[p] + lostSaleCost,
  );
  const { parentsFirst, usedIn } = billOf(plant.products);
  // A component is worth what it lets its parents earn.
  for (const p of parentsFirst) {
    worth[p] += largest(usedIn[p].map(({ product, quantity }) => worth[product] / quantity));
    if (usedIn[p].length > 0) amounts[p].push(amountNeeded(plant, p, 0) / plant.periods);
  }
  const shortage = plant.products.map(({ machines }, p) => {
    const making = machines.map((m) => {
      const { routes, routeOf, overtimeCost } = plant.machines[m];
      return routes[routeOf[p]].unitCost + routes[routeOf[p]].unitTime * largest(overtimeCost);
    });
    const usualAmount = sum(amounts[p]) / amounts[p].length || 1;
    return severity * (largest(making) + worth[p] + (2 * lotCost) / usualAmount || 1);
  });
  const timeWorth = plant.machines.map(({ routes }) =>
    largest(routes.map(({ product, unitTime }) => worth[product] / unitTime)),
  );
  // Where a sequence itself can overrun a limit, the price must be finite, even if time is otherwise of no use.
  const ofAnyTime = (m: number): number => {
    const { capacity, overtimeCost } = plant.machines[m];
    return (
      severity * 2 * ((timeWorth[m] || (lotCost || 1) / (largest(capacity) || 1)) + largest(overtimeCost))
    );
  };
  return {
    shortage,
    overrun: plant.machines.map((machine, m) =>
      timeWorth[m] > 0 || machine.spans || hasRepeats(machine) ? ofAnyTime(m) : Infinity,
    ),
    overwork: plant.resources.map(
      ({ uses }) =>
        largest(uses.map((use) => ofAnyTime(use.machine) / Math.max(use.changeover, use.production))) ||
        severity,
    ),
    overflow: largest(shortage.map((penalty, p) => penalty / plant.products[p].room)),
  };
}

/** Penalties rise fast after a job that ended invalid under severity `used`, and ease slowly otherwise. */
export function nextSeverity(current: number, used: number, endedValid: boolean): number {
  const { rise, ease, most } = SEVERITY;
  return Math.min(most, endedValid ? Math.max(1, current / ease) : Math.max(current, rise * used));
}
