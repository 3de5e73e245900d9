import { type Problem, Random, range } from "@lotsmith/core";

/** For `tinyWholePlant`: leaves out what a market refuses. */
export const ONE_STAGE = Object.fromEntries(
  ["components", "scarceMaterial", "glut", "dearComponents", "longRuns", "longChangeovers", "underWay"].map(
    (twist) => [twist, false],
  ),
);

/** More is ordered than fits, and orders share their changeovers. */
export function contested(seed: number, { products = 3, orders = 6, periods = 3 } = {}): Problem {
  const random = new Random(seed);
  const ids = range(products).map((k) => `P${k}`);
  const changeover = (from: string, to: string, time = random.integer(2, 4)) => ({
    from,
    to,
    time,
    cost: 15 * time,
  });
  return {
    version: 1,
    periods,
    products: ids.map((id) => ({ id, holdingCost: random.integer(1, 3) })),
    machines: [
      {
        id: "Line",
        capacity: (8 * orders) / periods,
        products: ids.map((product) => ({ product, unitTime: 1 })),
        changeovers: ids.flatMap((from) => ids.filter((to) => to !== from).map((to) => changeover(from, to))),
      },
    ],
    orders: range(orders).map((k) => {
      const lines = random
        .shuffled(ids)
        .slice(0, random.integer(1, 3))
        .map((product) => ({ product, quantity: random.integer(3, 8) }));
      const from = random.integer(1, periods);
      const revenue = lines.reduce((total, { quantity }) => total + quantity * random.integer(9, 14), 0);
      return { id: `O${k}`, lines, from: `${from}`, to: `${random.integer(from, periods)}`, revenue };
    }),
  };
}
