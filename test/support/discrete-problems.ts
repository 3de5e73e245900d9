import {
  checkPlan,
  type Delivery,
  type Lot,
  type Machine,
  type Problem,
  Random,
  range,
  valueAt,
} from "@lotsmith/core";

function randomMachine(id: string, ids: string[], periods: number, random: Random): Machine {
  const sometimes = <T>(chance: number, value: T) => (random.chance(chance) ? value : undefined);
  const idle = random.pick(["keep", "reset"] as const);
  const states = idle === "reset" ? [...ids, null] : ids;
  const longest = random.below(3);
  const changeovers = states.flatMap((from) =>
    states
      .filter((to) => to !== from)
      .map((to) =>
        random.chance(0.1)
          ? { from, to, forbidden: true }
          : { from, to, time: random.integer(0, longest), cost: random.pick([0, 1, 4, 9, 30]) },
      ),
  );
  const initialProduct = sometimes(0.6, random.pick(ids));
  return {
    id,
    idle,
    initialProduct,
    idleBefore: initialProduct === undefined ? undefined : sometimes(0.4, random.integer(1, 3)),
    carryover: sometimes(0.12, false),
    mustStart: sometimes(0.15, true),
    maxLotsPerPeriod: sometimes(0.08, random.below(3)),
    products: ids.map((product) => ({
      product,
      perPeriod: random.chance(0.25)
        ? range(periods).map(() => random.below(4))
        : random.pick([1, 1, 2, 2.5]),
      unitCost: sometimes(0.3, random.below(3)),
      setupCost: sometimes(0.3, random.below(4)),
      minLot: sometimes(0.12, 2),
    })),
    changeovers,
  };
}

/** A discrete problem that mixes every feature. By default it is small enough for `bruteForce`. */
export function randomDiscreteProblem(
  seed: number,
  size?: { machines: number; products: number; periods: number },
): Problem {
  const random = new Random(seed);
  const sometimes = <T>(chance: number, value: T) => (random.chance(chance) ? value : undefined);
  const [machineCount, productCount, periods] = size
    ? [size.machines, size.products, size.periods]
    : random.pick([
        [1, 2, 6],
        [1, 3, 5],
        [1, 2, 6],
        [2, 2, 3],
        [1, 2, random.integer(1, 3)],
      ]);
  const ids = range(productCount).map((p) => `p${p}`);
  const machines = range(machineCount).map((m) => randomMachine(`m${m}`, ids, periods, random));
  const orders = range(random.chance(0.3) ? Math.max(1, Math.floor(periods / 3)) : 0).map((k) => {
    const from = random.integer(1, periods);
    return {
      id: `o${k}`,
      lines: random
        .shuffled(ids)
        .slice(0, random.integer(1, 2))
        .map((product) => ({ product, quantity: random.integer(1, 2) })),
      from: String(from),
      to: String(Math.min(periods, from + random.below(2))),
      revenue: random.integer(5, 40),
      required: sometimes(0.15, true),
    };
  });
  const [route, pinned] = [random.pick(machines[0].products), random.below(periods)];
  const pin = {
    machine: "m0",
    period: String(pinned + 1),
    product: route.product,
    quantity: valueAt(route.perPeriod, pinned) || 1,
  };
  const demandChance = (0.6 * machineCount) / productCount;
  const problem: Problem = {
    version: 1,
    timeModel: "discrete",
    periods,
    warehouseCapacity: sometimes(
      0.2,
      range(periods).map(() => productCount + random.below(2 * productCount)),
    ),
    products: ids.map((id) => ({
      id,
      demand: range(periods).map((t) =>
        t > 0 && random.chance(demandChance) ? random.pick([1, 1, 1.5, 2]) : 0,
      ),
      holdingCost: random.below(4),
      backlogCost: sometimes(0.5, random.below(15)),
      initialStock: sometimes(0.3, random.below(3)),
      initialBacklog: sometimes(0.07, 1),
      batchSize: sometimes(0.08, 2),
      ...sometimes(0.2, {
        safetyStock: range(periods).map(() => random.below(3)),
        shortfallCost: random.below(9),
      }),
    })),
    machines,
    orders,
    pinnedLots: sometimes(0.15, [pin]),
  };
  return JSON.parse(JSON.stringify(problem));
}

function* combinations<T>(choices: T[][], chosen: T[] = []): Generator<T[]> {
  if (choices.length === 0) return yield chosen;
  yield* combinations(choices.slice(1), chosen);
  for (const choice of choices[0]) yield* combinations(choices.slice(1), [...chosen, choice]);
}

/** The least cost over every assignment of periods and deliveries, priced by the checker. Null if none is valid. */
export function bruteForce(problem: Problem): number | null {
  const periods = range(problem.periods as number);
  const lotChoices = problem.machines.flatMap(({ id, products }) =>
    periods.map((t) =>
      products.map(({ product, perPeriod }): Lot => ({
        machine: id,
        period: String(t + 1),
        product,
        quantity: valueAt(perPeriod, t),
      })),
    ),
  );
  const deliveryChoices = (problem.orders ?? []).map(({ id, from, to }) =>
    periods.slice(Number(from) - 1, Number(to)).map((t): Delivery => ({ order: id, period: String(t + 1) })),
  );
  let best: number | null = null;
  for (const lots of combinations(lotChoices)) {
    for (const deliveries of combinations(deliveryChoices)) {
      const { faults, objective } = checkPlan(problem, { lots, deliveries });
      if (faults.length === 0) best = Math.min(best ?? Infinity, objective);
    }
  }
  return best;
}
