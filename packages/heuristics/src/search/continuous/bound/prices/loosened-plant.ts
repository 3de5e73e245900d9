import {
  billOf,
  compilePlant,
  type Plant,
  type PlantMachine,
  type PlantProduct,
  type PlantRoute,
  sum,
  timeAvailable,
} from "@lotsmith/core";
import { echelonDemand, orderedProducts } from "../net-demand.ts";

/** The most time of a period's first changeover that may be spent in earlier periods. */
export function mostTimeAhead({ spans, startUpTime, changeoverTime }: PlantMachine): number {
  return spans ? [startUpTime, ...changeoverTime].reduce((most, row) => Math.max(most, ...row), 0) : 0;
}

/**
 * A period has at least one lot if it makes any, and at least its quantity over the largest lot. The second says more of
 * a product that needs much in each period, whose setups then count by the unit. Resources tell the two kinds of time apart.
 */
function withoutLargestLot(plant: Plant, route: PlantRoute, usesResources: boolean): PlantRoute {
  const { product, maxLot, unitCost, unitTime, setupCost, setupTime } = route;
  if (maxLot === Infinity) return route;
  const isBusy = maxLot > 0 && sum(echelonDemand(plant)[product].due) >= (plant.periods * maxLot) / 2;
  return {
    ...route,
    maxLot: Infinity,
    ...(isBusy && { unitCost: unitCost + setupCost / maxLot, setupCost: 0 }),
    ...(isBusy && !usesResources && { unitTime: unitTime + setupTime / maxLot, setupTime: 0 }),
  };
}

/** Where runs span periods, no lot has a minimum. Each period then has room for a whole changeover more, and `TimePrices` has the real limit. */
function loosenedMachine(plant: Plant, machine: PlantMachine, index: number): PlantMachine {
  const { spans, routes } = machine;
  if (!spans && routes.every(({ maxLot }) => maxLot === Infinity)) return machine;
  const usesResources = plant.resources.some(({ uses }) => uses.some((use) => use.machine === index));
  const ahead = mostTimeAhead(machine);
  return {
    ...machine,
    spans: false,
    runOwed: 0,
    routes: routes.map((route) => ({
      ...withoutLargestLot(plant, route, usesResources),
      ...(spans && { minLot: 0 }),
    })),
    ...(ahead > 0 && {
      capacity: machine.capacity.map(
        (_, period) => timeAvailable(machine, period) + (period > 0 ? ahead : 0),
      ),
      overtimeLimit: machine.overtimeLimit.map(() => 0),
    }),
  };
}

/** A product that takes a unit of a component for each of its own, and the machine that makes it for nothing. */
function outletFor(
  plant: Plant,
  component: number,
  product: number,
  machine: number,
): [PlantProduct, PlantMachine] {
  const { id, holdingCost, room } = plant.products[component];
  const { products, machines } = compilePlant({
    version: 1,
    periods: plant.periods,
    products: [{ id, holdingCost }],
    machines: [{ id, capacity: 1, carryover: false, products: [{ product: id, unitTime: 0 }] }],
  });
  return [
    { ...products[0], room, machines: [machine], components: [{ product: component, quantity: 1 }] },
    {
      ...machines[0],
      routes: [{ ...machines[0].routes[0], product }],
      routeOf: new Int32Array(product + 1).fill(-1).with(product, 0),
    },
  ];
}

/**
 * A plant that has all the plans of this one, at no more cost, with no largest lots and no runs across periods. Orders take
 * no component: they take a new product that is made of it. New products and machines come last.
 */
export function loosenedPlant(plant: Plant): Plant {
  const products = [...plant.products];
  const machines = plant.machines.map((machine, index) => loosenedMachine(plant, machine, index));
  const outlets = new Map<number, number>();
  for (const ordered of orderedProducts(plant)) {
    if (billOf(plant.products).usedIn[ordered].length === 0) continue;
    const [product, machine] = outletFor(plant, ordered, products.length, machines.length);
    outlets.set(ordered, products.length);
    products.push(product);
    machines.push(machine);
  }
  const orders = plant.orders.map((order) => ({
    ...order,
    lines: order.lines.map((line) => ({ ...line, product: outlets.get(line.product) ?? line.product })),
  }));
  return { ...plant, products, machines, orders };
}
