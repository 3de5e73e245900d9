import {
  type Changeover,
  type Machine,
  type Order,
  type Problem,
  type Product,
  Random,
  range,
  type Route,
} from "@lotsmith/core";

export const TINY_FEATURES = [
  "backlog",
  "initialStock",
  "batches",
  "safetyStock",
  "warehouse",
  "orders",
  "pinned",
  "overtime",
  "initialProduct",
  "noCarryover",
  "mustStart",
  "maxLots",
  "minLot",
  "setups",
  "zeroUnitTime",
  "nonTriangular",
  "forbidden",
] as const;

export type TinyFeature = (typeof TINY_FEATURES)[number];

/** A feature is on if true and off if false; the seed decides the rest, and any size that is left out. */
export interface TinyOptions extends Partial<Record<TinyFeature, boolean>> {
  products?: number;
  machines?: number;
  periods?: number;
  /** Limits the features that the seed may turn on. */
  only?: readonly TinyFeature[];
}

interface Draw {
  random: Random;
  has: Record<TinyFeature, boolean>;
  periods: number;
}

/** As products, machines, periods: sizes that `bruteForce` solves in a moment. */
const SHAPES = [
  [3, 1, 2],
  [2, 1, 3],
  [2, 2, 2],
  [4, 1, 1],
  [3, 2, 1],
];

function drawProduct({ random, has, periods }: Draw, id: string): Product {
  const product: Product = {
    id,
    demand: range(periods).map(() => (random.chance(0.7) ? random.integer(1, 4) : 0)),
    holdingCost: random.integer(0, 3),
  };
  if (has.backlog && random.chance(0.8)) product.backlogCost = random.integer(2, 25);
  if (has.initialStock)
    product[random.chance(0.7) ? "initialStock" : "initialBacklog"] = random.integer(0, 3);
  if (has.batches && random.chance(0.7)) product.batchSize = random.pick([1, 1.5, 2, 3]);
  if (has.safetyStock && random.chance(0.6)) {
    product.safetyStock = range(periods).map(() => random.integer(0, 3));
    product.shortfallCost = random.integer(1, 8);
  }
  return product;
}

function drawRoute({ random, has }: Draw, product: string): Route {
  return {
    product,
    unitTime: has.zeroUnitTime && random.chance(0.4) ? 0 : random.pick([0.5, 1, 1]),
    unitCost: random.integer(0, 2),
    ...(has.minLot && { minLot: random.integer(0, 4) }),
    ...(has.setups && { setupTime: random.integer(0, 1), setupCost: random.integer(0, 5) }),
  };
}

/** Triangular because no changeover is twice another; non-triangular because those of one product are cheap. */
function drawChangeovers({ random, has }: Draw, ids: string[]): Changeover[] {
  const cleanser = random.pick(ids);
  const drawPair = (from: string, to: string): Changeover => {
    if (has.forbidden && random.chance(0.25)) return { from, to, forbidden: true };
    if (!has.nonTriangular) return { from, to, time: random.integer(1, 2), cost: random.integer(4, 8) };
    if (from === cleanser || to === cleanser)
      return { from, to, time: random.integer(0, 1), cost: random.integer(0, 2) };
    return { from, to, time: random.integer(0, 4), cost: random.integer(1, 30) };
  };
  return ids.flatMap((from) => ids.filter((to) => to !== from).map((to) => drawPair(from, to)));
}

function drawMachine(draw: Draw, id: string, ids: string[]): Machine {
  const { random, has, periods } = draw;
  return {
    id,
    capacity: range(periods).map(() => random.integer(2 * ids.length, 6 * ids.length)),
    products: ids.map((product) => drawRoute(draw, product)),
    changeovers: drawChangeovers(draw, ids),
    ...(has.overtime && { overtime: { limit: random.integer(1, 5), cost: random.integer(0, 4) } }),
    ...(has.initialProduct && { initialProduct: random.pick(ids) }),
    ...(has.noCarryover && { carryover: false }),
    ...(has.mustStart && { mustStart: true }),
    ...(has.maxLots && { maxLotsPerPeriod: random.integer(Math.max(1, ids.length - 1), ids.length + 1) }),
  };
}

function drawOrder({ random, periods }: Draw, id: string, ids: string[]): Order {
  const first = random.integer(1, periods);
  const last = random.integer(first, Math.min(periods, first + 1));
  const products = random.shuffled(ids).slice(0, random.integer(1, 2));
  return {
    id,
    lines: products.map((product) => ({ product, quantity: random.integer(1, 4) })),
    from: String(first),
    to: String(last),
    revenue: range(last - first + 1).map(() => random.integer(0, 30)),
    required: random.chance(0.2),
  };
}

/** Pins a lot that the machine may make as a new lot. */
function pinLot({ random, periods }: Draw, { machines, products }: Problem): Problem["pinnedLots"] {
  const machine = random.pick(machines);
  const { product, minLot = 0 } = random.pick(machine.products);
  const unit = products.find(({ id }) => id === product)!.batchSize ?? 1;
  const quantity = unit * (Math.ceil(minLot / unit) + random.integer(minLot ? 0 : 1, 2));
  return [{ machine: machine.id, period: String(random.integer(1, periods)), product, quantity }];
}

/** A small continuous-time problem, the same for the same seed. Some have no valid plan. */
export function tinyProblem(seed: number, options: TinyOptions = {}): Problem {
  const random = new Random(seed);
  const shape = random.pick(SHAPES);
  const { products = shape[0], machines = shape[1], periods = shape[2], only = TINY_FEATURES } = options;
  const isOn = (feature: TinyFeature) => {
    const drawn = random.chance(feature === "backlog" || feature === "nonTriangular" ? 0.65 : 0.35);
    return options[feature] ?? (drawn && only.includes(feature));
  };
  const has = Object.fromEntries(TINY_FEATURES.map((feature) => [feature, isOn(feature)])) as Draw["has"];
  const draw = { random, has, periods };
  const ids = range(products).map((k) => `P${k + 1}`);
  const madeOn = (machine: number) =>
    machine === 0 ? ids : random.shuffled(ids).slice(0, random.integer(1, products));
  const problem: Problem = {
    version: 1,
    periods,
    products: ids.map((id) => drawProduct(draw, id)),
    machines: range(machines).map((k) => drawMachine(draw, `M${k + 1}`, madeOn(k))),
  };
  if (has.warehouse) problem.warehouseCapacity = random.integer(products, 3 * products);
  if (has.orders) problem.orders = range(2).map((k) => drawOrder(draw, `O${k + 1}`, ids));
  if (has.pinned) problem.pinnedLots = pinLot(draw, problem);
  return problem;
}
