import { type Decisions, type Lot, periodIds, type Problem, Random, range, valueAt } from "@lotsmith/core";

/** Arbitrary lots and deliveries under known names. Most such plans break a rule. */
export function randomPlan(problem: Problem, seed: number): Required<Omit<Decisions, "lostSales">> {
  const random = new Random(seed);
  const discrete = problem.timeModel === "discrete";
  const periods = periodIds(problem);
  const lots = problem.machines.flatMap(({ id, products }) =>
    periods.flatMap((period, t) =>
      range(random.below(discrete ? 2 : 4)).map((): Lot => {
        const { product, perPeriod } = random.pick(products);
        const batch = problem.products.find((entry) => entry.id === product)!.batchSize;
        const quantity = discrete
          ? valueAt(perPeriod, t)
          : random.below(5) * (batch ?? random.pick([1, 4 / 3]));
        return { machine: id, period, product, quantity };
      }),
    ),
  );
  const deliveries = (problem.orders ?? [])
    .filter(() => random.chance(0.5))
    .map(({ id, from, to }) => ({ order: id, period: random.pick([from, to]) }));
  return { lots, deliveries };
}
