import {
  CLEAN,
  costToChange,
  type Plant,
  type PlantMachine,
  type PlantProduct,
  timeToChange,
} from "../problem/plant.ts";
import type { Changeover, Lot, Machine, Problem, Product } from "../problem/problem.ts";
import { inStatedUnits } from "./rescale.ts";

type Figures = Omit<Plant, "problem">;

const ifFinite = (value: number): number | undefined => (value < Infinity ? value : undefined);

function productOf({ products }: Figures, product: PlantProduct): Product {
  const { components, leadTime, maxStock, losable, lostSaleCost } = product;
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
    components: components.map((part) => ({ product: products[part.product].id, quantity: part.quantity })),
    leadTime,
    maxStock: maxStock.some(Number.isFinite) ? maxStock : undefined,
    ...(losable.some((due) => due > 0) && {
      demand: losable,
      receipts: losable.map((due, t) => due - demand[t]),
      lostSaleCost,
    }),
  };
}

function changeoversOf(machine: PlantMachine, ids: string[]): Changeover[] {
  return [null, ...ids].flatMap((from, k) =>
    ids.flatMap((to, b): Changeover | [] => {
      if (from === to) return [];
      const a = from === null ? CLEAN : k - 1;
      const [time, cost] = [timeToChange(machine, a, b), costToChange(machine, a, b)];
      return cost < Infinity
        ? { from, to, time: time + (from === null ? machine.changeoverDone : 0), cost }
        : { from, to, forbidden: true };
    }),
  );
}

function machineOf(plant: Figures, machine: PlantMachine): Machine {
  const ids = machine.routes.map(({ product }) => plant.products[product].id);
  const { initialRoute, runOwed, changeoverDone } = machine;
  const underWay = ids[machine.startUpCost.findIndex(Number.isFinite)];
  return {
    id: machine.id,
    capacity: machine.capacity,
    overtime: { limit: machine.overtimeLimit, cost: machine.overtimeCost },
    initialProduct: initialRoute === CLEAN ? undefined : ids[initialRoute],
    carryover: machine.carryover,
    spanPeriods: machine.spans,
    initialRun: runOwed > 0 ? machine.routes[initialRoute].minLot - runOwed : undefined,
    initialChangeover: changeoverDone > 0 && underWay ? { to: underWay, done: changeoverDone } : undefined,
    mustStart: machine.mustStart,
    maxLotsPerPeriod: ifFinite(machine.maxLots),
    products: machine.routes.map(
      ({ unitTime, unitCost, minLot, maxLot, first, last, setupTime, setupCost }, route) => ({
        product: ids[route],
        unitTime,
        unitCost,
        minLot,
        maxLot: ifFinite(maxLot),
        ...(first <= last ? { from: plant.periodIds[first], to: plant.periodIds[last] } : { retired: true }),
        setupTime,
        setupCost,
      }),
    ),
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
    products: products.map((product) => productOf(plant, product)),
    machines: plant.machines.map((machine) => machineOf(plant, machine)),
    orders: plant.orders.map(({ id, lines, first, last, revenue, required }) => ({
      id,
      lines: lines.map(({ product, quantity }) => ({ product: products[product].id, quantity })),
      from: periodIds[first],
      to: periodIds[last],
      revenue,
      required,
    })),
    resources: plant.resources.map(({ id, capacity, uses }) => ({
      id,
      capacity,
      uses: uses.map((use) => ({ ...use, machine: plant.machines[use.machine].id })),
    })),
    pinnedLots: pinsOf(plant),
  };
}
