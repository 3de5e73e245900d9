import {
  type Machine,
  periodIds,
  type Problem,
  type Product,
  Random,
  range,
  type Route,
} from "@lotsmith/core";
import { type TinyOptions, tinyProblem } from "./tiny-problems.ts";

interface Draw {
  random: Random;
  problem: Problem;
  periods: number;
}

const routesOf = ({ machines }: Problem): Route[] => machines.flatMap((machine) => machine.products);

/** At least one of the items. */
function someOf<T>({ random }: Draw, items: T[], chance = 0.5): T[] {
  const sure = random.pick(items);
  return items.filter((item) => item === sure || random.chance(chance));
}

const byPeriod = ({ random, periods }: Draw, least: number, most: number, chance = 1): number[] =>
  range(periods).map(() => (random.chance(chance) ? random.integer(least, most) : 0));

function addComponent({ random }: Draw, parent: Product, part: Product): void {
  (parent.components ??= []).push({ product: part.id, quantity: random.pick([0.5, 1, 1, 2]) });
  delete part.backlogCost;
  delete part.initialBacklog;
}

function addMaterial(draw: Draw, material: Omit<Product, "id">): void {
  const { products } = draw.problem;
  const bought = { id: `R${products.length + 1}`, ...material };
  const made = products.filter(({ id }) => id.startsWith("P"));
  for (const parent of someOf(draw, made, 0.3)) addComponent(draw, parent, bought);
  products.push(bought);
}

function spanningMachines(draw: Draw): Machine[] {
  const machines = someOf(draw, draw.problem.machines);
  for (const machine of machines) {
    delete machine.carryover;
    machine.spanPeriods = true;
  }
  return machines;
}

/** Moves demand out of the first period, so that there is time for what takes several. */
function delayDemand({ problem, periods }: Draw): void {
  if (periods > 1) for (const { demand } of problem.products) if (Array.isArray(demand)) demand[0] = 0;
}

/** Each adds one of the rules, or a case of it in which a limit derived for simpler plants is wrong. */
const TWISTS = {
  components(draw) {
    const { random, problem } = draw;
    const order = random.shuffled(problem.products);
    const pairs = order.flatMap((parent, k) => order.slice(k + 1).map((part) => [parent, part]));
    for (const [parent, part] of someOf(draw, pairs, 0.3)) {
      addComponent(draw, parent, part);
      if (random.chance(0.6)) delete part.demand;
      if (random.chance(0.4)) part.initialStock = random.integer(1, 8);
    }
  },
  scarceMaterial(draw) {
    const { random } = draw;
    const stock = { initialStock: random.integer(2, 10), holdingCost: random.integer(0, 1) };
    addMaterial(draw, { ...stock, receipts: byPeriod(draw, 2, 9, 0.7) });
  },
  /** Parents are made beyond need, to be rid of it. */
  glut(draw) {
    const { random } = draw;
    const burden = random.chance(0.5)
      ? { holdingCost: random.integer(4, 15) }
      : { maxStock: byPeriod(draw, 4, 9) };
    addMaterial(draw, {
      initialStock: random.integer(4, 12),
      receipts: byPeriod(draw, 1, 6, 0.7),
      ...burden,
    });
  },
  dearComponents({ random, problem }) {
    for (const { product } of problem.products.flatMap(({ components = [] }) => components)) {
      const part = problem.products.find(({ id }) => id === product)!;
      part.holdingCost = random.integer(4, 12);
      for (const route of routesOf(problem))
        if (route.product === product) route.minLot = random.integer(2, 7);
    }
  },
  leadTimes(draw) {
    for (const product of someOf(draw, draw.problem.products, 0.3)) {
      product.leadTime = draw.random.pick([1, 1, 1, 2]);
      if (product.backlogCost === undefined) product.initialStock ??= draw.random.integer(2, 8);
    }
  },
  receipts(draw) {
    for (const product of someOf(draw, draw.problem.products, 0.3))
      product.receipts ??= byPeriod(draw, 1, 6, 0.6);
  },
  maxStock(draw) {
    for (const product of someOf(draw, draw.problem.products))
      product.maxStock ??= byPeriod(draw, 0, 4).map((units) => units + (product.initialStock ?? 0));
  },
  lostSales(draw) {
    const { random } = draw;
    for (const product of someOf(draw, draw.problem.products, 0.6)) {
      delete product.backlogCost;
      product.lostSaleCost = random.integer(0, 14);
      if (random.chance(0.3))
        Object.assign(product, { safetyStock: byPeriod(draw, 0, 3), shortfallCost: random.integer(2, 12) });
    }
  },
  longRuns(draw) {
    for (const machine of spanningMachines(draw)) {
      machine.capacity = byPeriod(draw, 3, 7, 0.85);
      for (const route of someOf(draw, machine.products)) route.minLot = draw.random.integer(3, 9);
    }
    delayDemand(draw);
  },
  longChangeovers(draw) {
    const { random } = draw;
    for (const machine of spanningMachines(draw)) {
      machine.capacity = byPeriod(draw, 3, 7, 0.9);
      if (random.chance(0.6)) machine.overtime = { limit: byPeriod(draw, 0, 4), cost: byPeriod(draw, 0, 6) };
      for (const rule of machine.changeovers!) if (!rule.forbidden) rule.time = random.integer(1, 8);
    }
    delayDemand(draw);
  },
  underWay(draw) {
    const { random } = draw;
    for (const machine of spanningMachines(draw)) {
      const [route, other] = random.shuffled(machine.products);
      if (other && random.chance(0.5)) {
        machine.initialProduct = random.chance(0.75) ? route.product : undefined;
        machine.initialChangeover = { to: other.product, done: random.pick([0, 0.5, 1, 1, 3]) };
        const rule = machine.changeovers!.find(
          ({ from, to }) => from === route.product && to === other.product,
        )!;
        Object.assign(rule, { forbidden: undefined, time: random.integer(1, 6) });
      } else {
        route.minLot = random.integer(2, 8);
        Object.assign(machine, { initialProduct: route.product, initialRun: random.integer(0, 4) });
      }
    }
  },
  maxLot(draw) {
    const { random } = draw;
    for (const route of someOf(draw, routesOf(draw.problem), 0.6)) {
      route.maxLot = Math.max(1, (route.minLot ?? 0) + random.pick([-1, 0, 0, 0.5, 1, 1, 2]));
      if (random.chance(0.5)) route.setupCost = random.integer(1, 4);
      if (random.chance(0.3)) route.setupTime = random.pick([0.5, 1]);
    }
  },
  routeDates(draw) {
    const { random, periods } = draw;
    for (const route of someOf(draw, routesOf(draw.problem), 0.25)) {
      const [first, last] = [random.integer(1, periods), random.integer(1, periods)].sort();
      if (random.chance(0.15)) route.retired = true;
      if (random.chance(0.6)) route.from = String(first);
      if (random.chance(0.7)) route.to = String(last);
    }
  },
  startUps(draw) {
    const { random } = draw;
    for (const machine of someOf(draw, draw.problem.machines)) {
      if (!machine.spanPeriods && random.chance(0.3)) machine.carryover = false;
      if (machine.initialRun === undefined && random.chance(0.7)) delete machine.initialProduct;
      for (const { product: to } of someOf(draw, machine.products)) {
        const isForbidden = random.chance(0.25) && machine.initialChangeover?.to !== to;
        const terms = { time: random.integer(0, 5), cost: random.integer(0, 30) };
        machine.changeovers!.push({ from: null, to, ...(isForbidden ? { forbidden: true } : terms) });
      }
    }
  },
  crews(draw) {
    const { random, problem } = draw;
    problem.resources = range(random.pick([1, 1, 2])).map((k) => {
      const [changeover, production] = random.pick([
        [1, 0],
        [2, 0],
        [0, 1],
        [1, 1],
        [1, 0.5],
      ]);
      const uses = someOf(draw, problem.machines, 0.85).map(({ id }) => ({
        machine: id,
        changeover,
        production,
      }));
      return {
        id: `Crew${k + 1}`,
        capacity: production ? byPeriod(draw, 3, 11) : byPeriod(draw, 0, 6),
        uses,
      };
    });
  },
} satisfies Record<string, (draw: Draw) => void>;

export type Twist = keyof typeof TWISTS;

export const WHOLE_PLANT_TWISTS = Object.keys(TWISTS) as Twist[];

/** A twist is on if true and off if false; the seed decides the rest. */
export type WholePlantOptions = TinyOptions & Partial<Record<Twist, boolean>>;

/** As products that are made, machines, periods. */
const SHAPES = [
  [3, 1, 2],
  [2, 1, 3],
  [2, 1, 3],
  [2, 1, 4],
  [2, 2, 2],
  [2, 2, 2],
  [3, 1, 3],
  [3, 2, 1],
];

/** Lets most demand be late or lost, as too many of the problems would otherwise have no plan. */
function soften({ random, problem }: Draw): void {
  const parts = problem.products.flatMap(({ components = [] }) => components.map(({ product }) => product));
  for (const product of problem.products) {
    const isStrict = product.backlogCost === undefined && product.lostSaleCost === undefined;
    if (!isStrict || !product.demand || random.chance(0.25)) continue;
    if (!parts.includes(product.id)) product.backlogCost = random.integer(5, 25);
    else delete product.demand;
  }
}

/** `tinyProblem` with stages, materials, crews and long runs. Some have no valid plan. */
export function tinyWholePlant(seed: number, options: WholePlantOptions = {}): Problem {
  const random = new Random(seed + 7_000_000);
  const [products, machines, periods] = random.pick(SHAPES);
  const seldom = (["pinned", "warehouse", "orders", "mustStart"] as const).flatMap((feature) =>
    random.chance(0.5) ? [[feature, false]] : [],
  );
  const problem = tinyProblem(random.seed(), {
    products,
    machines,
    periods,
    ...Object.fromEntries(seldom),
    ...options,
  });
  const draw = { random, problem, periods: periodIds(problem).length };
  const chance = random.pick([0.1, 0.2, 0.35]);
  const drawn = someOf(draw, WHOLE_PLANT_TWISTS, chance);
  for (const twist of WHOLE_PLANT_TWISTS) if (options[twist] ?? drawn.includes(twist)) TWISTS[twist](draw);
  soften(draw);
  const bought = problem.products.filter(({ id }) => id.startsWith("R"));
  if (bought.length > 0 && typeof problem.warehouseCapacity === "number")
    problem.warehouseCapacity += 6 * bought.length;
  return JSON.parse(JSON.stringify(problem));
}
