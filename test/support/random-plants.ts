import { type Machine, type Problem, type Product, Random, range } from "@lotsmith/core";

interface Shape {
  products?: number;
  machines?: number;
  periods?: number;
  batches?: boolean;
}

/** A middle-sized plant that mixes the features of continuous time, with a warehouse small enough to fill. */
export function randomPlant(
  seed: number,
  { products = 7, machines = 3, periods = 6, batches = false }: Shape = {},
): Problem {
  const random = new Random(seed);
  const ids = range(products).map((p) => `P${p + 1}`);
  const product = (id: string): Product => ({
    id,
    demand: range(periods).map((t) => (t > 0 && random.chance(0.75) ? random.integer(10, 90) : 0)),
    holdingCost: random.integer(1, 5) / 10,
    initialStock: random.integer(0, 30),
    ...(random.chance(0.8) && { backlogCost: random.integer(2, 9) }),
    ...(random.chance(0.3) && { safetyStock: random.integer(5, 25), shortfallCost: random.integer(1, 3) }),
    ...(batches && random.chance(0.5) && { batchSize: random.pick([1, 5, 25]) }),
  });
  const machine = (m: number): Machine => {
    const made = ids.filter((_, p) => p % machines === m || random.chance(2 / products));
    return {
      id: `M${m + 1}`,
      capacity: range(periods).map(() => (random.integer(5, 11) * products) / machines + 10),
      carryover: random.chance(0.75),
      ...(random.chance(0.5) && { overtime: { limit: 4, cost: random.integer(5, 30) } }),
      ...(random.chance(0.5) && { initialProduct: made[0] }),
      ...(random.chance(0.3) && { maxLotsPerPeriod: 4 }),
      products: made.map((id) => ({
        product: id,
        unitTime: random.pick([0.1, 0.1, 0.13, 0.17]),
        unitCost: random.integer(0, 3) / 2,
        minLot: random.pick([0, 0, 10, 20]),
        ...(random.chance(0.2) && { setupTime: 0.5, setupCost: 4 }),
      })),
      changeovers: made.flatMap((from) =>
        made
          .filter((to) => to !== from)
          .map((to) => ({ from, to, time: random.integer(0, 4), cost: random.integer(5, 120) })),
      ),
    };
  };
  const orders = range(4).map((k) => {
    const first = random.integer(1, periods - 1);
    const lines = random
      .shuffled(ids)
      .slice(0, 2)
      .map((id) => ({ product: id, quantity: 5 * random.integer(2, 8) }));
    return {
      id: `O${k + 1}`,
      lines,
      from: String(first),
      to: String(first + 1),
      revenue: random.integer(50, 400),
    };
  });
  const warehouseCapacity = products * random.integer(32, 45);
  return {
    version: 1,
    periods,
    warehouseCapacity,
    products: ids.map(product),
    machines: range(machines).map(machine),
    orders,
  };
}
