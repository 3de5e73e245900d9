import {
  checkPlan,
  type Decisions,
  type Lot,
  periodIds,
  type Problem,
  Random,
  range,
  valueAt,
} from "@lotsmith/core";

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

/**
 * As `randomPlan`, with fewer lots so that machines stand idle. `isStated` also says what is lost and how changeovers
 * cross periods: within the rules on those two, but with no regard for stock or capacity.
 */
export function randomWholePlan(problem: Problem, seed: number, isStated: boolean): Decisions {
  const random = new Random(seed + 1);
  const periods = periodIds(problem);
  const { lots: all, deliveries } = randomPlan(problem, seed);
  const kept = random.pick([0.25, 0.5, 1]);
  const lots = all.filter(() => random.chance(kept));
  if (!isStated) return { lots, deliveries };
  const assessed = checkPlan(problem, { lots }).lots;
  lots.forEach((lot, k) => {
    const { spanPeriods, initialChangeover } = problem.machines.find(({ id }) => id === lot.machine)!;
    const previous = lots[k - 1]?.machine === lot.machine ? lots[k - 1] : undefined;
    if (!spanPeriods || previous?.period === lot.period) return;
    const earlier = periods.slice(
      periods.indexOf(previous?.period ?? periods[0]),
      periods.indexOf(lot.period),
    );
    const isRivalled = !previous && initialChangeover && initialChangeover.to !== lot.product;
    const done = previous ? 0 : (initialChangeover?.done ?? 0);
    const time = isRivalled ? 0 : Math.max(0, (assessed[k].changeover?.time ?? 0) - done);
    const shares = earlier.map((period) => [period, (time * random.below(3)) / 2 / earlier.length] as const);
    lot.changeoverIn = Object.fromEntries(shares.filter(([, share]) => share > 0));
  });
  const lostSales = problem.products.flatMap(({ id, demand, lostSaleCost }) =>
    periods
      .map((period, t) => ({ product: id, period, quantity: (valueAt(demand, t) * random.below(3)) / 2 }))
      .filter(({ quantity }) => lostSaleCost !== undefined && quantity > 0),
  );
  return { lots, deliveries, lostSales };
}
