import { type Order, type Problem, type Product, Random, range, sum } from "@lotsmith/core";
import { everyChangeover, type Recipe } from "../shared/recipe.ts";

/** Orders, products and periods of the ten classes in Soler's Table 2. */
const SIZES = [
  [30, 15, 5],
  [30, 30, 5],
  [30, 45, 5],
  [50, 15, 5],
  [50, 30, 5],
  [50, 45, 5],
  [60, 45, 10],
  [100, 30, 10],
  [100, 45, 10],
  [150, 30, 15],
];
const CLASSES = SIZES.map(([orders, products, periods]) => `N${orders}J${products}T${periods}`);
const COST_PER_CHANGEOVER_TIME = 500;
const CAPACITY_SHARE = 0.8;

const widestWindow = (periods: number): number => Math.max(3, Math.floor(periods / 3));

function drawOrder(random: Random, id: string, prices: Map<string, number>, periods: number): Order {
  // The width counts the periods after the first. As printed, width 0 is empty and the last period is never used.
  const width = random.integer(0, widestWindow(periods));
  const first = random.integer(1, periods - width);
  const lines = random
    .shuffled(prices.keys())
    .slice(0, random.integer(1, Math.floor(prices.size / 2)))
    .map((product) => ({ product, quantity: random.integer(5, 15) }));
  const revenue = sum(lines.map(({ product, quantity }) => prices.get(product)! * quantity));
  return { id, lines, from: String(first), to: String(first + width), revenue };
}

function capacityFor(orders: Order[], periods: number): number[] {
  return range(periods).map((t) => {
    const open = orders.filter(({ from, to }) => Number(from) <= t + 1 && t + 1 <= Number(to));
    const work = sum(open.flatMap(({ lines }) => lines.map((line) => line.quantity)));
    return Math.round((CAPACITY_SHARE * work) / widestWindow(periods));
  });
}

/** Soler, Poldi and Santos (2019), section 5.1. */
function generate(sizeClass: string, seed: number): Problem {
  const [orderCount, productCount, periods] = SIZES[CLASSES.indexOf(sizeClass)];
  const random = new Random(seed);
  const ids = range(productCount).map((p) => `P${p + 1}`);
  const products = ids.map((id): Product => ({ id, holdingCost: random.integer(2, 9) }));
  const prices = new Map(ids.map((id) => [id, random.integer(50, 100)]));
  const orders = range(orderCount).map((n) => drawOrder(random, `O${n + 1}`, prices, periods));
  const line = {
    id: "Line",
    capacity: capacityFor(orders, periods),
    products: ids.map((product) => ({ product, unitTime: 1 })),
    changeovers: everyChangeover(ids, () => {
      const time = random.integer(2, 10);
      return { time, cost: COST_PER_CHANGEOVER_TIME * time };
    }),
  };
  return { version: 1, name: `soler-${sizeClass}-${seed}`, periods, products, machines: [line], orders };
}

export const soler: Recipe = {
  name: "soler",
  summary: "one line, orders with delivery windows that may be declined",
  classes: CLASSES,
  generate,
};
