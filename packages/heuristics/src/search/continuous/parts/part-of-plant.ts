import {
  type Plant,
  type PlantMachine,
  type PlantOrder,
  type PlantProduct,
  type PlantRoute,
  type Problem,
  problemOf,
  type Schedule,
  type ScheduledLot,
} from "@lotsmith/core";

/** By the whole plant's numbers. A part numbers each kind in the order given here. */
export interface Selection {
  /** They include those of `orders`. */
  products: number[];
  /** The machines' other products, numbered after `products`. Their lots may be reordered, but keep their quantities. */
  held?: { products: number[]; lots: ScheduledLot[] };
  machines: number[];
  orders: number[];
}

/** What stays as it is around a part. */
export interface Surroundings extends Schedule {
  /** By period, the warehouse room that is the part's to use. */
  room: number[];
  /** By resource and period, the time that is the part's to use. Absent: it takes none. */
  crewTime?: number[][];
}

type Positions = Map<number, number>;

export const positionsOf = (numbers: number[]): Positions => new Map(numbers.map((number, k) => [number, k]));

function machineWithin(machine: PlantMachine, positions: Positions): PlantMachine {
  const routes = machine.routes.map((route) => ({ ...route, product: positions.get(route.product)! }));
  const routeOf = new Int32Array(positions.size).fill(-1);
  routes.forEach(({ product }, route) => (routeOf[product] = route));
  return { ...machine, routes, routeOf };
}

/** It is due exactly as it is made, so it costs nothing more and takes no room. */
function heldProduct(product: PlantProduct): PlantProduct {
  const none = product.demand.map(() => 0);
  return {
    ...product,
    demand: [...none],
    backlogCost: Infinity,
    initialNet: 0,
    batchSize: 0,
    safetyStock: none,
    leadTime: 0,
    maxStock: product.maxStock.some(Number.isFinite) ? none : product.maxStock,
    losable: none,
  };
}

function pinHeldLots(part: Pick<Plant, "products" | "machines">, lots: ScheduledLot[]): void {
  const pinned = new Set<PlantRoute>();
  for (const { machine, period, product, quantity } of lots) {
    const route = part.machines[machine].routes[part.machines[machine].routeOf[product]];
    // Routes share their arrays until they need their own.
    if (!pinned.has(route)) route.pinned = route.pinned.map(() => 0);
    pinned.add(route);
    route.pinned[period] += quantity;
    part.products[product].demand[period] += quantity;
  }
}

function orderWithin(order: PlantOrder, positions: Positions): PlantOrder {
  const lines = order.lines.filter(({ product }) => positions.has(product));
  return {
    ...order,
    lines: lines.map(({ product, quantity }) => ({ product: positions.get(product)!, quantity })),
  };
}

function settledOrders(whole: Plant, { deliveries }: Surroundings, positions: Positions): PlantOrder[] {
  return deliveries
    .map(({ order, period }) => ({
      ...orderWithin(whole.orders[order], positions),
      first: period,
      last: period,
      revenue: [0],
      required: true,
    }))
    .filter(({ lines }) => lines.length > 0);
}

/**
 * Some products, machines and orders as a plant of their own. The lots around it count against demand, which may
 * so be negative, and the deliveries around it become required orders, after the selected ones.
 */
export function partOfPlant(whole: Plant, selection: Selection, around: Surroundings): Plant {
  const { held = { products: [], lots: [] } } = selection;
  const all = [...selection.products, ...held.products];
  const [free, positions] = [selection.products, all].map(positionsOf);
  const machines = selection.machines.map((machine) => machineWithin(whole.machines[machine], positions));
  const products = all.map((product, k) => ({
    ...(free.has(product)
      ? { ...whole.products[product], demand: [...whole.products[product].demand] }
      : heldProduct(whole.products[product])),
    machines: machines.flatMap(({ routeOf }, machine) => (routeOf[k] >= 0 ? machine : [])),
  }));
  for (const { product, period, quantity } of around.lots) {
    const arrival = period + whole.products[product].leadTime;
    if (free.has(product) && arrival < whole.periods)
      products[free.get(product)!].demand[arrival] -= quantity;
  }
  const ownMachine = positionsOf(selection.machines);
  pinHeldLots(
    { products, machines },
    held.lots.map((lot) => ({
      ...lot,
      machine: ownMachine.get(lot.machine)!,
      product: positions.get(lot.product)!,
    })),
  );
  let problem: Problem | undefined;
  return {
    units: { ...whole.units, quantity: all.map((product) => whole.units.quantity[product]) },
    doubt: whole.doubt,
    // A part's costs are only ever compared with each other.
    costOfLosingAll: whole.costOfLosingAll && 0,
    discrete: whole.discrete,
    periods: whole.periods,
    periodIds: whole.periodIds,
    warehouseCapacity: around.room,
    products,
    machines,
    orders: [
      ...selection.orders.map((order) => orderWithin(whole.orders[order], free)),
      ...settledOrders(whole, around, free),
    ],
    resources: (around.crewTime ?? []).flatMap((capacity, resource) => {
      const { id, uses: all } = whole.resources[resource];
      const uses = all
        .filter(({ machine }) => ownMachine.has(machine))
        .map((use) => ({ ...use, machine: ownMachine.get(use.machine)! }));
      return uses.length > 0 ? { id, capacity, uses } : [];
    }),
    get problem(): Problem {
      return (problem ??= problemOf(this));
    },
  };
}
