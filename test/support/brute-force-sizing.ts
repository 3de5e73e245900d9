import {
  type Backend,
  type Decisions,
  type Delivery,
  ModelBuilder,
  openSession,
  periodIds,
  type Problem,
  type Product,
  sum,
  sumOf,
  type Term,
  valueAt,
} from "@lotsmith/core";
import {
  addMachine,
  amountOf,
  lotsOf,
  type SizedCell,
  type SizedVisit,
  type Sizing,
} from "./brute-force-machines.ts";
import type { Walk } from "./brute-force-walks.ts";

export interface Optimum {
  objective: number;
  decisions: Decisions & { deliveries: Delivery[] };
}

/** The deliveries, and for each machine the walks of its first periods. */
export interface Choices {
  deliveries: Delivery[];
  walks: Walk[][];
}

const times = (terms: Term[], factor: number): Term[] =>
  terms.map(([column, value]) => [column, value * factor]);

/** What lots add to a product's stock in a period, less what they take of it. */
function flowOf(problem: Problem, { id, leadTime = 0 }: Product, visits: SizedVisit[], t: number): Term[] {
  const madeIn = (product: string, period: number) =>
    amountOf(visits.filter((visit) => visit.route.product === product && visit.period === period));
  const used = problem.products.flatMap((parent) =>
    (parent.components ?? []).flatMap((part) =>
      part.product === id ? times(madeIn(parent.id, t), -part.quantity) : [],
    ),
  );
  return [...madeIn(id, t - leadTime), ...used];
}

/** Rules 5, 6 and 9 to 11 for one product. Returns its columns by period. */
function addStock(sizing: Sizing, product: Product, visits: SizedVisit[], deliveries: Delivery[]) {
  const { problem, builder } = sizing;
  const gained: Term[] = [];
  let owed = (product.initialBacklog ?? 0) - (product.initialStock ?? 0);
  return periodIds(problem).map((id, t) => {
    const lines = (problem.orders ?? [])
      .filter((order) => deliveries.some((delivery) => delivery.order === order.id && delivery.period === id))
      .flatMap((order) => order.lines);
    const shipped = sum(lines.map((line) => (line.product === product.id ? line.quantity : 0)));
    const [demand, cost] = [valueAt(product.demand, t), product.lostSaleCost];
    const lost = cost === undefined ? [] : [builder.continuous({ kind: "lost" }, { cost, upper: demand })];
    owed += demand + shipped - valueAt(product.receipts, t);
    gained.push(...flowOf(problem, product, visits, t), ...sumOf(lost));
    const payBelow = (level: number, price: number | undefined) => {
      const slack = price === undefined ? [] : [builder.continuous({ kind: "short" }, { cost: price })];
      builder.atLeast({ kind: "level" }, [...gained, ...sumOf(slack)], owed + level);
    };
    payBelow(0, shipped > 0 ? undefined : product.backlogCost);
    if (valueAt(product.safetyStock, t) > 0) payBelow(valueAt(product.safetyStock, t), product.shortfallCost);
    const upper = valueAt(product.maxStock, t, Infinity);
    const stock = builder.continuous({ kind: "stock" }, { cost: product.holdingCost, upper });
    builder.atMost({ kind: "stock" }, [...gained, [stock, -1]], owed);
    return { stock, lost };
  });
}

/** Rule 15. */
function addResources({ problem, builder }: Sizing, cells: SizedCell[][]): void {
  for (const { capacity, uses } of problem.resources ?? [])
    periodIds(problem).forEach((_, t) => {
      let free = valueAt(capacity, t);
      const taken = uses.flatMap(({ machine, changeover = 0, production = 0 }) => {
        const { setting, making } = cells[problem.machines.findIndex(({ id }) => id === machine)][t];
        free -= changeover * setting[0];
        return [...times(setting[1], changeover), ...times(making, production)];
      });
      builder.atMost({ kind: "resource" }, taken, free);
    });
}

function addCommitments({ problem, builder }: Sizing, visits: SizedVisit[], deliveries: Delivery[]): void {
  const periods = periodIds(problem);
  for (const { machine, period, product, quantity } of problem.pinnedLots ?? []) {
    const pinned = visits.filter(
      (each) =>
        each.machine.id === machine && periods[each.period] === period && each.route.product === product,
    );
    builder.equal({ kind: "pinned" }, amountOf(pinned), quantity);
  }
  for (const { order, period } of deliveries) {
    const { revenue, from } = problem.orders!.find(({ id }) => id === order)!;
    builder.offset -= valueAt(revenue, periods.indexOf(period) - periods.indexOf(from));
  }
}

/**
 * The cheapest quantities for these choices, with no limit on any but those of the rules. Unless every walk is
 * chosen and `isWhole`, the result is only a lower bound, with no decisions.
 */
export async function sizeLots(
  problem: Problem,
  { walks, deliveries }: Choices,
  isWhole: boolean,
  backend: Backend,
): Promise<{ objective: number; decisions?: Optimum["decisions"] }> {
  const periods = periodIds(problem);
  const builder = new ModelBuilder();
  const sizing = { problem, builder, isWhole };
  const cells = problem.machines.map((machine, m) => addMachine(sizing, machine, walks[m]));
  const visits = cells.flat().flatMap((cell) => cell.visits);
  const stocks = problem.products.map((product) => addStock(sizing, product, visits, deliveries));
  periods.forEach((_, t) => {
    const held = sumOf(stocks.map((columns) => columns[t].stock));
    builder.atMost({ kind: "room" }, held, valueAt(problem.warehouseCapacity, t, Infinity));
  });
  addResources(sizing, cells);
  addCommitments(sizing, visits, deliveries);
  const session = openSession(backend, builder.build());
  const { values, objective, reason } = await session
    .solve({ gap: 0, presolve: false })
    .finally(() => session.dispose());
  if (reason !== "optimal" && reason !== "infeasible") throw new Error(`sizing ended as ${reason}`);
  if (!values || !isWhole) return { objective };
  const lots = cells.flat().flatMap((cell) => lotsOf(cell, periods, values));
  const lostSales = problem.products.flatMap(({ id }, p) =>
    stocks[p].flatMap(({ lost }, t) =>
      lost.map((column) => ({ product: id, period: periods[t], quantity: Math.max(0, values[column]) })),
    ),
  );
  return { objective, decisions: { lots, deliveries, ...(lostSales.length > 0 && { lostSales }) } };
}
