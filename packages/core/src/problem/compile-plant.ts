import {
  CLEAN,
  indexById,
  type Plant,
  type PlantMachine,
  type PlantOrder,
  type PlantProduct,
  type PlantResource,
  type PlantRoute,
  type ProductAmount,
} from "./plant.ts";
import {
  idleRuleOf,
  type IdleRule,
  type Machine,
  type PerPeriod,
  periodIds,
  type Problem,
  type Product,
  valueAt,
} from "./problem.ts";

function spread(value: PerPeriod | undefined, periods: number, fallback = 0): number[] {
  return Array.isArray(value) ? value.slice(0, periods) : new Array<number>(periods).fill(value ?? fallback);
}

function upToBatches(amount: number, batchSize: number): number {
  return batchSize && amount ? batchSize * Math.ceil(amount / batchSize - 1e-9) : amount;
}

type Matrices = Pick<PlantMachine, "changeoverTime" | "changeoverCost">;

function changeoverMatrices(machine: Machine, idle: IdleRule): Matrices {
  const states: (string | null)[] = machine.products.map((route) => route.product);
  if (idle === "reset") states.push(null);
  const fallback = machine.defaultChangeover === "forbidden" ? { cost: Infinity } : machine.defaultChangeover;
  const { time = 0, cost = 0 }: { time?: number; cost?: number } = fallback ?? {};
  const filled = (value: number): number[][] =>
    states.map((_, a) => spread(value, states.length).fill(0, a, a + 1));
  const [changeoverTime, changeoverCost] = [filled(time), filled(cost)];
  const indexOf = new Map(states.map((state, index) => [state, index]));
  for (const rule of machine.changeovers ?? []) {
    const from = indexOf.get(rule.from);
    const to = indexOf.get(rule.to);
    if (from === undefined || to === undefined) continue;
    changeoverTime[from][to] = rule.forbidden ? 0 : (rule.time ?? 0);
    changeoverCost[from][to] = rule.forbidden ? Infinity : (rule.cost ?? 0);
  }
  return { changeoverTime, changeoverCost };
}

type Start = Pick<
  PlantMachine,
  "initialRoute" | "startUpTime" | "startUpCost" | "changeoverDone" | "runOwed"
>;

function startOf(machine: Machine, { changeoverTime, changeoverCost }: Matrices, plant: Plant): Start {
  const { products, initialProduct, initialRun = Infinity, initialChangeover } = machine;
  const routeOf = indexById(products.map((route) => route.product));
  const [startUpTime, startUpCost] = [products.map(() => 0), products.map(() => 0)];
  for (const { from, to, time = 0, cost = 0, forbidden } of machine.changeovers ?? []) {
    const route = from === null && !plant.discrete ? routeOf.get(to!) : undefined;
    if (route !== undefined)
      [startUpTime[route], startUpCost[route]] = forbidden ? [0, Infinity] : [time, cost];
  }
  const initialRoute = initialProduct === undefined ? CLEAN : routeOf.get(initialProduct)!;
  const lacking = Math.max(0, (products[initialRoute]?.minLot ?? 0) - initialRun);
  const runOwed =
    lacking && upToBatches(lacking, plant.products.find(({ id }) => id === initialProduct)!.batchSize);
  if (!initialChangeover) return { initialRoute, startUpTime, startUpCost, changeoverDone: 0, runOwed };
  const to = routeOf.get(initialChangeover.to)!;
  const [time, cost] = [
    changeoverTime[initialRoute] ?? startUpTime,
    changeoverCost[initialRoute] ?? startUpCost,
  ].map((row) => row[to]);
  const changeoverDone = Math.min(time, initialChangeover.done);
  return {
    initialRoute: CLEAN,
    startUpTime: products.map(() => 0).with(to, time - changeoverDone),
    startUpCost: products.map(() => Infinity).with(to, cost),
    changeoverDone,
    runOwed: 0,
  };
}

/** What the parts of a plant look up, and the rows that nearly all of them share. */
interface Shared {
  productIndex: Map<string, number>;
  periodIndex: Map<string, number>;
  zeros: number[];
  unlimited: number[];
}

function compileMachine(
  plant: Plant,
  machine: Machine,
  { productIndex, periodIndex, zeros }: Shared,
): PlantMachine {
  const { periods } = plant;
  const routeOf = new Int32Array(plant.products.length).fill(-1);
  const routes = machine.products.map((route, r): PlantRoute => {
    const product = productIndex.get(route.product)!;
    const { batchSize } = plant.products[product];
    const { unitTime = 0, unitCost = 0, minLot = 0, maxLot = Infinity, setupTime = 0, setupCost = 0 } = route;
    routeOf[product] = r;
    return {
      product,
      unitTime,
      unitCost,
      minLot: upToBatches(minLot, batchSize),
      maxLot: batchSize ? batchSize * Math.floor(maxLot / batchSize + 1e-9) : maxLot,
      first: route.from === undefined ? 0 : periodIndex.get(route.from)!,
      last: route.retired ? -1 : route.to === undefined ? periods - 1 : periodIndex.get(route.to)!,
      setupTime,
      setupCost,
      perPeriod: route.perPeriod === undefined ? zeros : spread(route.perPeriod, periods),
      pinned: zeros,
      changeCost: zeros,
    };
  });
  const idle = idleRuleOf(plant.problem, machine);
  const matrices = changeoverMatrices(machine, idle);
  return {
    id: machine.id,
    capacity: spread(machine.capacity, periods),
    overtimeLimit: spread(machine.overtime?.limit, periods),
    overtimeCost: spread(machine.overtime?.cost, periods),
    idleBefore: machine.idleBefore ?? 0,
    idle,
    carryover: machine.carryover ?? true,
    mustStart: machine.mustStart ?? false,
    maxLots: machine.maxLotsPerPeriod ?? Infinity,
    routes,
    routeOf,
    spans: machine.spanPeriods ?? false,
    ...matrices,
    ...startOf(machine, matrices, plant),
  };
}

function totalsByProduct(
  lines: { product: string; quantity: number }[],
  { productIndex }: Shared,
): ProductAmount[] {
  const totals = new Map<number, number>();
  for (const line of lines) {
    const product = productIndex.get(line.product)!;
    if (line.quantity > 0) totals.set(product, (totals.get(product) ?? 0) + line.quantity);
  }
  return Array.from(totals, ([product, quantity]) => ({ product, quantity }));
}

function compileProduct({ wholeUnits }: Problem, product: Product, shared: Shared): PlantProduct {
  const { zeros, unlimited } = shared;
  const demand = spread(product.demand, zeros.length);
  return {
    id: product.id,
    demand: product.receipts ? demand.map((due, t) => due - valueAt(product.receipts, t)) : demand,
    holdingCost: product.holdingCost ?? 0,
    backlogCost: product.backlogCost ?? Infinity,
    initialNet: (product.initialStock ?? 0) - (product.initialBacklog ?? 0),
    batchSize: product.batchSize ?? (wholeUnits ? 1 : 0),
    safetyStock: spread(product.safetyStock, zeros.length),
    shortfallCost: product.shortfallCost ?? 0,
    components: totalsByProduct(product.components ?? [], shared),
    leadTime: product.leadTime ?? 0,
    maxStock: product.maxStock === undefined ? unlimited : spread(product.maxStock, zeros.length),
    losable: product.lostSaleCost === undefined ? zeros : demand,
    lostSaleCost: product.lostSaleCost ?? 0,
    room: 1,
    machines: [],
  };
}

function compileResources({ problem, periods }: Plant): PlantResource[] {
  const machineIndex = indexById(problem.machines);
  return (problem.resources ?? []).map(({ id, capacity, uses }) => ({
    id,
    capacity: spread(capacity, periods),
    uses: uses.map(({ machine, changeover = 0, production = 0 }) => ({
      machine: machineIndex.get(machine)!,
      changeover,
      production,
    })),
  }));
}

function compileOrders(plant: Plant, shared: Shared): PlantOrder[] {
  const { periodIndex } = shared;
  return (plant.problem.orders ?? []).map((order) => {
    const [first, last] = [periodIndex.get(order.from)!, periodIndex.get(order.to)!];
    return {
      id: order.id,
      lines: totalsByProduct(order.lines, shared),
      first,
      last,
      revenue: spread(order.revenue, last - first + 1),
      required: order.required ?? false,
    };
  });
}

/** Compiles a valid problem, in its own units. Frozen periods are not part of a plant: take them off first with `remainderOf`. */
export function compilePlant(problem: Problem): Plant {
  const ids = periodIds(problem);
  const periods = ids.length;
  const [productIndex, periodIndex] = [indexById(problem.products), indexById(ids)];
  const shared = {
    productIndex,
    periodIndex,
    zeros: spread(0, periods),
    unlimited: spread(Infinity, periods),
  };
  const plant: Plant = {
    problem,
    units: { quantity: problem.products.map(() => 1), time: 1, money: 1, room: 1 },
    discrete: problem.timeModel === "discrete",
    periods,
    periodIds: ids,
    warehouseCapacity: spread(problem.warehouseCapacity, periods, Infinity),
    products: problem.products.map((product) => compileProduct(problem, product, shared)),
    machines: [],
    orders: [],
    resources: [],
  };
  plant.machines = problem.machines.map((machine) => compileMachine(plant, machine, shared));
  plant.machines.forEach(({ routes }, m) =>
    routes.forEach(({ product }) => plant.products[product].machines.push(m)),
  );
  plant.orders = compileOrders(plant, shared);
  plant.resources = compileResources(plant);
  const machineIndex = indexById(problem.machines);
  for (const lot of problem.pinnedLots ?? []) {
    const { routes, routeOf } = plant.machines[machineIndex.get(lot.machine)!];
    const route = routes[routeOf[productIndex.get(lot.product)!]];
    route.pinned = route.pinned.with(periodIndex.get(lot.period)!, lot.quantity);
  }
  return plant;
}
