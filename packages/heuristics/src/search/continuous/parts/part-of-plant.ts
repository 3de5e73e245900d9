import {
  CLEAN,
  type Plant,
  type PlantMachine,
  type PlantOrder,
  type Problem,
  problemOf,
  type Schedule,
  roomTaken,
} from "@lotsmith/core";

/** By the whole plant's numbers. A part numbers each kind in the order given here. */
export interface Selection {
  /** They include those of `orders`, and each machine's initial product. */
  products: number[];
  machines: number[];
  orders: number[];
}

/** What stays as it is around a part. */
export interface Surroundings extends Schedule {
  /** Of the whole current schedule, as `[product][period]`. */
  netStock: number[][];
}

type Positions = Map<number, number>;

function machineWithin(machine: PlantMachine, positions: Positions): PlantMachine {
  const kept = machine.routes.flatMap(({ product }, route) => (positions.has(product) ? route : []));
  const routes = kept
    .map((route) => machine.routes[route])
    .map((route) => ({ ...route, product: positions.get(route.product)! }));
  const routeOf = new Int32Array(positions.size).fill(-1);
  routes.forEach(({ product }, route) => (routeOf[product] = route));
  const narrowed = (matrix: number[][]): number[][] =>
    kept.length === matrix.length ? matrix : kept.map((from) => kept.map((to) => matrix[from][to]));
  return {
    ...machine,
    initialRoute: machine.initialRoute === CLEAN ? CLEAN : kept.indexOf(machine.initialRoute),
    routes,
    routeOf,
    changeoverTime: narrowed(machine.changeoverTime),
    changeoverCost: narrowed(machine.changeoverCost),
  };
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
 * so be negative; the deliveries around it become required orders, after the selected ones; and other products keep
 * their warehouse room.
 */
export function partOfPlant(whole: Plant, selection: Selection, around: Surroundings): Plant {
  const positions: Positions = new Map(selection.products.map((product, k) => [product, k]));
  const machines = selection.machines.map((machine) => machineWithin(whole.machines[machine], positions));
  const products = selection.products.map((product, k) => ({
    ...whole.products[product],
    demand: [...whole.products[product].demand],
    machines: machines.flatMap(({ routeOf }, machine) => (routeOf[k] >= 0 ? machine : [])),
  }));
  for (const { product, period, quantity } of around.lots)
    if (positions.has(product)) products[positions.get(product)!].demand[period] -= quantity;
  const taken = roomTaken(
    whole,
    around.netStock.map((nets, product) => (positions.has(product) ? [] : nets)),
  );
  let problem: Problem | undefined;
  return {
    units: { ...whole.units, quantity: selection.products.map((product) => whole.units.quantity[product]) },
    doubt: whole.doubt,
    discrete: whole.discrete,
    periods: whole.periods,
    periodIds: whole.periodIds,
    warehouseCapacity: whole.warehouseCapacity.map((room, period) => Math.max(0, room - taken[period])),
    products,
    machines,
    orders: [
      ...selection.orders.map((order) => orderWithin(whole.orders[order], positions)),
      ...settledOrders(whole, around, positions),
    ],
    get problem(): Problem {
      return (problem ??= problemOf(this));
    },
  };
}
