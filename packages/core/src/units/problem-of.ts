import { CLEAN, type Plant, type PlantMachine, type PlantProduct } from "../problem/plant.ts";
import type { Changeover, Lot, Machine, Problem, Product } from "../problem/problem.ts";
import { inStatedUnits } from "./rescale.ts";

type Figures = Omit<Plant, "problem">;

const ifFinite = (value: number): number | undefined => (value < Infinity ? value : undefined);

function productOf(product: PlantProduct): Product {
  const { id, demand, holdingCost, backlogCost, initialNet, batchSize, safetyStock, shortfallCost } = product;
  return {
    id,
    demand,
    holdingCost,
    backlogCost: ifFinite(backlogCost),
    initialStock: Math.max(0, initialNet),
    initialBacklog: Math.max(0, -initialNet),
    batchSize: batchSize || undefined,
    safetyStock,
    shortfallCost,
  };
}

function changeoversOf({ changeoverTime, changeoverCost }: PlantMachine, ids: string[]): Changeover[] {
  return ids.flatMap((from, a) =>
    ids.flatMap((to, b): Changeover | [] => {
      if (a === b) return [];
      const cost = changeoverCost[a][b];
      return cost < Infinity ? { from, to, time: changeoverTime[a][b], cost } : { from, to, forbidden: true };
    }),
  );
}

function machineOf(plant: Figures, machine: PlantMachine): Machine {
  const ids = machine.routes.map(({ product }) => plant.products[product].id);
  return {
    id: machine.id,
    capacity: machine.capacity,
    overtime: { limit: machine.overtimeLimit, cost: machine.overtimeCost },
    initialProduct: machine.initialRoute === CLEAN ? undefined : ids[machine.initialRoute],
    carryover: machine.carryover,
    mustStart: machine.mustStart,
    maxLotsPerPeriod: ifFinite(machine.maxLots),
    products: machine.routes.map(({ unitTime, unitCost, minLot, setupTime, setupCost }, route) => ({
      product: ids[route],
      unitTime,
      unitCost,
      minLot,
      setupTime,
      setupCost,
    })),
    changeovers: changeoversOf(machine, ids),
  };
}

function pinsOf({ products, machines, periodIds }: Figures): Lot[] {
  return machines.flatMap(({ id: machine, routes }) =>
    routes.flatMap(({ product, pinned }) =>
      pinned.flatMap((quantity, t) =>
        quantity > 0 ? { machine, period: periodIds[t], product: products[product].id, quantity } : [],
      ),
    ),
  );
}

/** A continuous-time plant as the checker reads it: the way back from `compilePlant`. */
export function problemOf(scaled: Figures): Problem {
  const plant = inStatedUnits(scaled);
  const { periodIds, products } = plant;
  return {
    version: 1,
    periods: periodIds,
    warehouseCapacity: plant.warehouseCapacity.some(Number.isFinite) ? plant.warehouseCapacity : undefined,
    products: products.map(productOf),
    machines: plant.machines.map((machine) => machineOf(plant, machine)),
    orders: plant.orders.map(({ id, lines, first, last, revenue, required }) => ({
      id,
      lines: lines.map(({ product, quantity }) => ({ product: products[product].id, quantity })),
      from: periodIds[first],
      to: periodIds[last],
      revenue,
      required,
    })),
    pinnedLots: pinsOf(plant),
  };
}
