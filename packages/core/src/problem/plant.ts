import {
  idleRuleOf,
  type IdleRule,
  type Machine,
  type PerPeriod,
  periodIds,
  type Problem,
} from "./problem.ts";

export interface PlantProduct {
  id: string;
  demand: number[];
  holdingCost: number;
  /** `Infinity` when it must never be late. */
  backlogCost: number;
  /** Initial stock less initial backlog. */
  initialNet: number;
  /** 0 for any amount. */
  batchSize: number;
  safetyStock: number[];
  shortfallCost: number;
  /** The warehouse room that one unit takes. */
  room: number;
  /** The machines that can make it. */
  machines: number[];
}

export interface PlantRoute {
  product: number;
  unitTime: number;
  unitCost: number;
  /** Rounded up to whole batches. */
  minLot: number;
  setupTime: number;
  setupCost: number;
  perPeriod: number[];
  /** By period, exactly how much must be made; 0 where nothing is pinned. */
  pinned: number[];
  /** By period, what having a lot adds to the cost of change; negative where the anchor has one. See `Anchor`. */
  changeCost: number[];
}

export interface PlantMachine {
  id: string;
  capacity: number[];
  overtimeLimit: number[];
  overtimeCost: number[];
  /** An index into `routes`, or `CLEAN`. */
  initialRoute: number;
  idleBefore: number;
  idle: IdleRule;
  carryover: boolean;
  mustStart: boolean;
  /** `Infinity` for no limit. */
  maxLots: number;
  routes: PlantRoute[];
  /** By product: an index into `routes`, or -1. */
  routeOf: Int32Array;
  /** `[from][to]` by route. With `idle: reset`, index `routes.length` is the idle state. */
  changeoverTime: number[][];
  /** As `changeoverTime`; `Infinity` where forbidden. */
  changeoverCost: number[][];
}

export interface PlantOrder {
  id: string;
  /** One line for each product, with a positive quantity. */
  lines: { product: number; quantity: number }[];
  first: number;
  last: number;
  /** By period of the window, from `first`. */
  revenue: number[];
  required: boolean;
}

/** How many of the problem's units one of a plant's stands for. */
export interface Units {
  /** By product. */
  quantity: number[];
  time: number;
  money: number;
  room: number;
}

/** A problem with indices for ids and every default filled in: what formulations and searches read. */
export interface Plant {
  /** Always in the user's units. */
  problem: Problem;
  units: Units;
  /** Why a solver's proofs cannot be trusted on this plant, if so. */
  doubt?: string;
  /** With an anchor: the cost of change of a plan with no lots. */
  costOfLosingAll?: number;
  discrete: boolean;
  periods: number;
  periodIds: string[];
  /** `Infinity` for no limit. */
  warehouseCapacity: number[];
  products: PlantProduct[];
  machines: PlantMachine[];
  orders: PlantOrder[];
}

/** The setup of a machine that needs no changeover before its next lot. */
export const CLEAN = -1;

export function indexById(ids: readonly (string | { id: string })[]): Map<string, number> {
  return new Map(ids.map((entry, index) => [typeof entry === "string" ? entry : entry.id, index]));
}

function spread(value: PerPeriod | undefined, periods: number, fallback = 0): number[] {
  return Array.isArray(value) ? value.slice(0, periods) : new Array<number>(periods).fill(value ?? fallback);
}

function changeoverMatrices(
  machine: Machine,
  idle: IdleRule,
): Pick<PlantMachine, "changeoverTime" | "changeoverCost"> {
  const states: (string | null)[] = machine.products.map((route) => route.product);
  if (idle === "reset") states.push(null);
  const fallback = machine.defaultChangeover === "forbidden" ? { cost: Infinity } : machine.defaultChangeover;
  const { time = 0, cost = 0 }: { time?: number; cost?: number } = fallback ?? {};
  const filled = (value: number): number[][] =>
    states.map((_, a) => spread(value, states.length).fill(0, a, a + 1));
  const [changeoverTime, changeoverCost] = [filled(time), filled(cost)];
  const indexOf = new Map(states.map((state, index) => [state, index]));
  for (const rule of machine.changeovers ?? []) {
    const [from, to] = [indexOf.get(rule.from), indexOf.get(rule.to)];
    if (from === undefined || to === undefined) continue;
    changeoverTime[from][to] = rule.forbidden ? 0 : (rule.time ?? 0);
    changeoverCost[from][to] = rule.forbidden ? Infinity : (rule.cost ?? 0);
  }
  return { changeoverTime, changeoverCost };
}

/** `zeros` is shared by all the routes that have nothing by period, which is nearly all. */
function compileMachine(
  plant: Plant,
  machine: Machine,
  productIndex: Map<string, number>,
  zeros: number[],
): PlantMachine {
  const { periods } = plant;
  const routeOf = new Int32Array(plant.products.length).fill(-1);
  const routes = machine.products.map((route, r): PlantRoute => {
    const product = productIndex.get(route.product)!;
    const { batchSize } = plant.products[product];
    const { unitTime = 0, unitCost = 0, minLot = 0, setupTime = 0, setupCost = 0 } = route;
    routeOf[product] = r;
    return {
      product,
      unitTime,
      unitCost,
      minLot: batchSize && minLot ? batchSize * Math.ceil(minLot / batchSize - 1e-9) : minLot,
      setupTime,
      setupCost,
      perPeriod: route.perPeriod === undefined ? zeros : spread(route.perPeriod, periods),
      pinned: zeros,
      changeCost: zeros,
    };
  });
  const idle = idleRuleOf(plant.problem, machine);
  return {
    id: machine.id,
    capacity: spread(machine.capacity, periods),
    overtimeLimit: spread(machine.overtime?.limit, periods),
    overtimeCost: spread(machine.overtime?.cost, periods),
    initialRoute:
      machine.initialProduct === undefined ? CLEAN : routeOf[productIndex.get(machine.initialProduct)!],
    idleBefore: machine.idleBefore ?? 0,
    idle,
    carryover: machine.carryover ?? true,
    mustStart: machine.mustStart ?? false,
    maxLots: machine.maxLotsPerPeriod ?? Infinity,
    routes,
    routeOf,
    ...changeoverMatrices(machine, idle),
  };
}

function compileOrders(plant: Plant, productIndex: Map<string, number>): PlantOrder[] {
  const periodIndex = indexById(plant.periodIds);
  return (plant.problem.orders ?? []).map((order) => {
    const totals = new Map<number, number>();
    for (const line of order.lines) {
      const product = productIndex.get(line.product)!;
      if (line.quantity > 0) totals.set(product, (totals.get(product) ?? 0) + line.quantity);
    }
    const [first, last] = [periodIndex.get(order.from)!, periodIndex.get(order.to)!];
    return {
      id: order.id,
      lines: Array.from(totals, ([product, quantity]) => ({ product, quantity })),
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
  const productIndex = indexById(problem.products);
  const plant: Plant = {
    problem,
    units: { quantity: problem.products.map(() => 1), time: 1, money: 1, room: 1 },
    discrete: problem.timeModel === "discrete",
    periods,
    periodIds: ids,
    warehouseCapacity: spread(problem.warehouseCapacity, periods, Infinity),
    products: problem.products.map((product) => ({
      id: product.id,
      demand: spread(product.demand, periods),
      holdingCost: product.holdingCost ?? 0,
      backlogCost: product.backlogCost ?? Infinity,
      initialNet: (product.initialStock ?? 0) - (product.initialBacklog ?? 0),
      batchSize: product.batchSize ?? (problem.wholeUnits ? 1 : 0),
      safetyStock: spread(product.safetyStock, periods),
      shortfallCost: product.shortfallCost ?? 0,
      room: 1,
      machines: [],
    })),
    machines: [],
    orders: [],
  };
  const zeros = spread(0, periods);
  plant.machines = problem.machines.map((machine) => compileMachine(plant, machine, productIndex, zeros));
  plant.machines.forEach(({ routes }, m) =>
    routes.forEach(({ product }) => plant.products[product].machines.push(m)),
  );
  plant.orders = compileOrders(plant, productIndex);
  const [machineIndex, periodIndex] = [indexById(problem.machines), indexById(ids)];
  for (const lot of problem.pinnedLots ?? []) {
    const { routes, routeOf } = plant.machines[machineIndex.get(lot.machine)!];
    const route = routes[routeOf[productIndex.get(lot.product)!]];
    route.pinned = route.pinned.with(periodIndex.get(lot.period)!, lot.quantity);
  }
  return plant;
}
