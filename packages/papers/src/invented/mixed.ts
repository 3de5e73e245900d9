import { type Machine, type Order, type Problem, type Product, Random, range, sum } from "@lotsmith/core";
import { everyChangeover, type Recipe } from "../shared/recipe.ts";
import { drinks, heading, lineName, weekName } from "./parts.ts";
import { ANY_SIZE, refuseOversize, type Size, sizeNamed } from "./size.ts";

const SIZES: Record<string, Size> = {
  small: { products: 6, machines: 2, periods: 4 },
  medium: { products: 12, machines: 3, periods: 8 },
  large: { products: 200, machines: 20, periods: 26 },
};
const HOURS = { usual: 100, overhaul: 40 };
/** Units a week for each line, were every product wanted. That takes 70% of the usual hours. */
const DEMAND_PER_LINE = 700;
const WAREHOUSE_WEEKS = 2;
const SECOND_LINE_CHANCE = 0.6;
const ORDERS_PER_WEEK = 2;
const COST_PER_CHANGEOVER_HOUR = 40;

/** Anything may be late, and the first stock fits the warehouse, so there is always a plan. */
function drawProduct(random: Random, weekly: number, periods: number): Omit<Product, "id"> {
  return {
    demand: range(periods).map(() =>
      random.chance(0.2) ? 0 : Math.round(weekly * random.between(0.5, 1.5)),
    ),
    holdingCost: random.integer(1, 5) / 10,
    backlogCost: random.integer(3, 8),
    initialStock: Math.floor(weekly * random.fraction()),
  };
}

function drawLine(random: Random, m: number, made: string[], periods: number): Machine {
  return {
    id: lineName(m),
    capacity: range(periods).map(() => (random.chance(0.1) ? HOURS.overhaul : HOURS.usual)),
    overtime: { limit: 12, cost: 60 },
    // Every third line is cleaned at the weekend.
    carryover: m % 3 !== 2,
    initialProduct: made[0],
    products: made.map((product) => ({
      product,
      unitTime: random.integer(8, 12) / 100,
      unitCost: random.integer(10, 14) / 10,
      minLot: 10 * random.integer(2, 6),
    })),
    changeovers: everyChangeover(made, () => {
      const time = random.integer(1, 7);
      return { time, cost: COST_PER_CHANGEOVER_HOUR * time };
    }),
  };
}

function drawOrder(random: Random, id: string, products: string[], periods: number): Order {
  const wanted = new Set(range(random.integer(1, 3)).map(() => random.pick(products)));
  const lines = Array.from(wanted, (product) => ({ product, quantity: 10 * random.integer(2, 12) }));
  const first = random.below(periods);
  const last = Math.min(periods - 1, first + random.below(3));
  const revenue = random.integer(2, 8) * sum(lines.map(({ quantity }) => quantity));
  return { id, lines, from: weekName(first), to: weekName(last), revenue };
}

function generate(sizeClass: string, seed: number): Problem {
  const size = SIZES[sizeClass] ?? sizeNamed(sizeClass)!;
  refuseOversize(size, 1 + SECOND_LINE_CHANCE);
  const random = new Random(seed);
  const ids = drinks(size.products);
  const weekly = DEMAND_PER_LINE * size.machines;
  const products = ids.map((id, p) => ({
    id,
    ...drawProduct(random, weekly / size.products, size.periods),
    ...(p % 4 === 0 && { batchSize: 10 }),
  }));
  const linesOf = ids.map((_, p) => {
    const others = random.chance(SECOND_LINE_CHANCE) ? [p + 1 + random.below(size.machines - 1)] : [];
    return [p, ...others].map((m) => m % size.machines);
  });
  const machines = range(size.machines).map((m) => {
    const made = ids.filter((_, p) => linesOf[p].includes(m));
    return drawLine(random, m, made, size.periods);
  });
  const orders = range(ORDERS_PER_WEEK * size.periods).map((n) =>
    drawOrder(random, `O${n + 1}`, ids, size.periods),
  );
  const warehouseCapacity = WAREHOUSE_WEEKS * weekly;
  return {
    ...heading("mixed", sizeClass, seed, size.periods),
    warehouseCapacity,
    products,
    machines,
    orders,
  };
}

export const mixed: Recipe = {
  name: "mixed",
  summary: "an invented plant with orders, batches, overtime and a warehouse",
  classes: Object.keys(SIZES),
  otherClasses: ANY_SIZE,
  generate,
};
