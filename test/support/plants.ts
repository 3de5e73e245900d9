import { type Problem, Random, range } from "@lotsmith/core";

/** Making both in one period needs a changeover; the optimum makes A early and pays 10 + 5. */
export const SMALL_PLANT: Problem = {
  version: 1,
  periods: ["W1", "W2"],
  products: [
    { id: "A", demand: [5, 5], holdingCost: 1, backlogCost: 50 },
    { id: "B", demand: [0, 8], holdingCost: 1, backlogCost: 50 },
  ],
  machines: [
    {
      id: "L1",
      capacity: 11,
      products: [
        { product: "A", unitTime: 1 },
        { product: "B", unitTime: 1 },
      ],
      defaultChangeover: { time: 3, cost: 10 },
    },
  ],
};
export const SMALL_OPTIMUM = 15;

/** Valid wherever all demand may be late. */
export const MAKE_NOTHING = { lots: [] };

/** Too hard for any method to prove optimal while a test runs. */
export function hardPlant(machines = 4): Problem {
  const random = new Random(7);
  const ids = range(14).map((p) => `P${p + 1}`);
  return {
    version: 1,
    name: "Hard plant",
    periods: 10,
    products: ids.map((id) => ({
      id,
      demand: range(10).map(() => random.integer(0, 12 * machines)),
      holdingCost: random.integer(1, 4),
      backlogCost: random.integer(10, 30),
    })),
    machines: range(machines).map((m) => ({
      id: `Line ${m + 1}`,
      capacity: 100,
      products: ids.map((product) => ({ product, unitTime: random.integer(7, 13) / 10 })),
      changeovers: ids.flatMap((from) =>
        ids
          .filter((to) => to !== from)
          .map((to) => ({ from, to, time: random.integer(3, 12), cost: random.integer(100, 600) })),
      ),
    })),
  };
}
