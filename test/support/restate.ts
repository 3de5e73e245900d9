import { type PerPeriod, type Problem, Random } from "@lotsmith/core";

export interface Factors {
  quantity: Record<string, number>;
  time: number;
  money: number;
}

const QUANTITIES = [1e-5, 1e-3, 0.1, 1, 1e3, 1e6, 1e7, 1e8, 1e9];

/** Products that share a warehouse are counted in the same unit, so they keep one factor. */
export function drawFactors(problem: Problem, seed: number): Factors {
  const random = new Random(seed);
  const common = random.pick(QUANTITIES);
  const isMixed = problem.warehouseCapacity === undefined && random.chance(0.6);
  const factors = {
    quantity: Object.fromEntries(
      problem.products.map(({ id }) => [id, isMixed ? random.pick(QUANTITIES) : common]),
    ),
    time: random.pick([1 / 24, 1, 60, 3600]),
    money: random.pick([1e-6, 1e-3, 1, 1e3, 1e6]),
  };
  // A problem may hold no number above 1e12.
  if (problem.products.some(({ components }) => components))
    for (const { id } of problem.products) factors.quantity[id] = Math.max(1e-2, factors.quantity[id]);
  return { ...factors, money: Math.min(factors.money, 1e10 * Math.min(...Object.values(factors.quantity))) };
}

/** A copy with the named fields multiplied, where it has them. */
function times<Entry extends object>(entry: Entry, factors: Partial<Record<keyof Entry, number>>): Entry {
  const scaled = (value: PerPeriod, factor: number) =>
    Array.isArray(value) ? value.map((each) => each * factor) : value * factor;
  return Object.fromEntries(
    Object.entries(entry).map(([key, value]) => {
      const factor = factors[key as keyof Entry];
      return [key, factor === undefined || value === undefined ? value : scaled(value, factor)];
    }),
  ) as Entry;
}

/** The same plant in other units. Each plan of it costs `money` times as much. */
export function restate(problem: Problem, { quantity, time, money }: Factors): Problem {
  const amount = <Line extends { product: string; quantity: number }>(line: Line) =>
    times<Line>(line, { quantity: quantity[line.product] } as never);
  return {
    ...times(problem, { warehouseCapacity: quantity[problem.products[0].id] }),
    products: problem.products.map((product) => {
      const [units, perUnit] = [quantity[product.id], money / quantity[product.id]];
      const amounts = {
        demand: units,
        initialStock: units,
        initialBacklog: units,
        batchSize: units,
        safetyStock: units,
        receipts: units,
        maxStock: units,
      };
      const components = product.components?.map((part) =>
        times(part, { quantity: quantity[part.product] / units }),
      );
      return times(
        { ...product, ...(components && { components }) },
        {
          ...amounts,
          lostSaleCost: perUnit,
          holdingCost: perUnit,
          backlogCost: perUnit,
          shortfallCost: perUnit,
        },
      );
    }),
    machines: problem.machines.map(({ overtime, products, changeovers, defaultChangeover, ...machine }) => ({
      ...times(machine, { capacity: time, initialRun: quantity[machine.initialProduct!] }),
      initialChangeover: machine.initialChangeover && times(machine.initialChangeover, { done: time }),
      overtime: overtime && times(overtime, { limit: time, cost: money / time }),
      products: products.map((route) => {
        const units = quantity[route.product];
        const perUnit = { unitTime: time / units, unitCost: money / units };
        return times(route, {
          ...perUnit,
          minLot: units,
          maxLot: units,
          perPeriod: units,
          setupTime: time,
          setupCost: money,
        });
      }),
      changeovers: changeovers?.map((rule) => times(rule, { time, cost: money })),
      defaultChangeover:
        typeof defaultChangeover === "object"
          ? times(defaultChangeover, { time, cost: money })
          : defaultChangeover,
    })),
    orders: problem.orders?.map((order) => ({
      ...times(order, { revenue: money }),
      lines: order.lines.map(amount),
    })),
    resources: problem.resources?.map((resource) => times(resource, { capacity: time })),
    pinnedLots: problem.pinnedLots?.map(amount),
  };
}
