import {
  type Backend,
  checkPlan,
  type Decisions,
  type Delivery,
  type Machine,
  ModelBuilder,
  openSession,
  periodIds,
  type Problem,
  sum,
  sumOf,
  type Term,
  valueAt,
} from "@lotsmith/core";
import wasm from "@lotsmith/solver-wasm";

/** One way to fill a machine's period. `time` and `cost` leave out what depends on quantities. */
interface Sequence {
  lots: { product: string; minLot: number }[];
  end: string | undefined;
  time: number;
  cost: number;
}

interface Choice {
  machine: Machine;
  period: number;
  sequence: Sequence;
}

export interface Optimum {
  objective: number;
  decisions: Required<Omit<Decisions, "lostSales">>;
}

function extended(machine: Machine, sequence: Sequence, route: Machine["products"][number]): Sequence[] {
  const { product, minLot = 0, setupTime = 0, setupCost = 0 } = route;
  const { end } = sequence;
  if (end === product && sequence.lots.length > 0) return [];
  const listed = machine.changeovers?.find(({ from, to }) => from === end && to === product);
  const rule = end === undefined || end === product ? {} : (listed ?? machine.defaultChangeover ?? {});
  if (rule === "forbidden" || ("forbidden" in rule && rule.forbidden)) return [];
  return [
    {
      lots: [...sequence.lots, { product, minLot: end === product ? 0 : minLot }],
      end: product,
      time: sequence.time + (rule.time ?? 0) + setupTime,
      cost: sequence.cost + (rule.cost ?? 0) + setupCost,
    },
  ];
}

/** Whether `a` allows every choice of quantities that `b` does, at no more cost. */
function isAsGood(a: Sequence, b: Sequence): boolean {
  const least = ({ lots }: Sequence, product: string) =>
    sum(lots.map((lot) => (lot.product === product ? lot.minLot : 0)));
  const products = ({ lots }: Sequence) => [...new Set(lots.map((lot) => lot.product))].sort().join();
  if (a.end !== b.end || a.time > b.time || a.cost > b.cost || products(a) !== products(b)) return false;
  return a.lots.every(({ product }) => least(a, product) <= least(b, product));
}

/** Every sequence that no shorter or equally long one matches. Loops only add, so the search ends. */
function sequencesFrom(machine: Machine, period: number, setup: string | undefined): Sequence[] {
  const available = valueAt(machine.capacity, period) + valueAt(machine.overtime?.limit, period);
  const found: Sequence[] = [{ lots: [], end: setup, time: 0, cost: 0 }];
  for (const sequence of found) {
    if (sequence.lots.length >= (machine.maxLotsPerPeriod ?? Infinity)) continue;
    for (const longer of machine.products.flatMap((route) => extended(machine, sequence, route)))
      if (longer.time <= available && !found.some((other) => isAsGood(other, longer))) found.push(longer);
  }
  return machine.mustStart && period === 0 ? found.slice(1) : found;
}

function machineChoices(machine: Machine, periods: number, period: number, setup?: string): Choice[][] {
  if (period === periods) return [[]];
  return sequencesFrom(machine, period, setup).flatMap((sequence) => {
    const carried = machine.carryover === false ? undefined : sequence.end;
    const later = machineChoices(machine, periods, period + 1, carried);
    return later.map((rest) => [{ machine, period, sequence }, ...rest]);
  });
}

/** Every way to take one list from each group, joined. */
function combinations<T>(groups: T[][][]): T[][] {
  return groups.reduce((all, group) => all.flatMap((some) => group.map((more) => [...some, ...more])), [[]]);
}

function deliveryChoices(problem: Problem, periods: string[]): Delivery[][] {
  return combinations(
    (problem.orders ?? []).map(({ id, from, to, required }) => [
      ...periods
        .slice(periods.indexOf(from), periods.indexOf(to) + 1)
        .map((period) => [{ order: id, period }]),
      ...(required ? [] : [[]]),
    ]),
  );
}

type SizedLot = { machine: string; period: number; product: string; column: number; unit: number };

function addLots(builder: ModelBuilder, problem: Problem, { machine, period, sequence }: Choice): SizedLot[] {
  const limit = valueAt(machine.overtime?.limit, period);
  const cost = valueAt(machine.overtime?.cost, period);
  const time: Term[] = [[builder.continuous({ kind: "overtime" }, { upper: limit, cost }), -1]];
  const lots = sequence.lots.map(({ product, minLot }) => {
    const { unitTime = 0, unitCost = 0 } = machine.products.find((route) => route.product === product)!;
    const { batchSize } = problem.products.find(({ id }) => id === product)!;
    const unit = batchSize ?? 1;
    const lower = batchSize ? Math.ceil(minLot / unit - 1e-9) : minLot;
    const column = builder[batchSize ? "integer" : "continuous"](
      { kind: "lot" },
      { cost: unitCost * unit, lower },
    );
    time.push([column, unitTime * unit]);
    return { machine: machine.id, period, product, column, unit };
  });
  builder.atMost({ kind: "time" }, time, valueAt(machine.capacity, period) - sequence.time);
  return lots;
}

const amountOf = (lots: SizedLot[]): Term[] => lots.map(({ column, unit }) => [column, unit]);

function addStock(builder: ModelBuilder, problem: Problem, lots: SizedLot[], deliveries: Delivery[]): void {
  const owed = problem.products.map(
    ({ initialStock = 0, initialBacklog = 0 }) => initialBacklog - initialStock,
  );
  periodIds(problem).forEach((id, t) => {
    const lines = (problem.orders ?? [])
      .filter((order) => deliveries.some((delivery) => delivery.order === order.id && delivery.period === id))
      .flatMap((order) => order.lines);
    const held = problem.products.map((product, p) => {
      const shipped = sum(lines.map((line) => (line.product === product.id ? line.quantity : 0)));
      owed[p] += valueAt(product.demand, t) + shipped;
      const made = amountOf(lots.filter((lot) => lot.product === product.id && lot.period <= t));
      const payBelow = (level: number, cost: number | undefined) => {
        const slack = cost === undefined ? [] : [builder.continuous({ kind: "short" }, { cost })];
        builder.atLeast({ kind: "level" }, [...made, ...sumOf(slack)], owed[p] + level);
      };
      payBelow(0, shipped > 0 ? undefined : product.backlogCost);
      if (valueAt(product.safetyStock, t) > 0)
        payBelow(valueAt(product.safetyStock, t), product.shortfallCost);
      const stock = builder.continuous({ kind: "stock" }, { cost: product.holdingCost });
      builder.atMost({ kind: "stock" }, [...made, [stock, -1]], owed[p]);
      return stock;
    });
    builder.atMost({ kind: "room" }, sumOf(held), valueAt(problem.warehouseCapacity, t, Infinity));
  });
}

/** The cheapest quantities for these sequences and deliveries. */
async function sizeLots(problem: Problem, choices: Choice[], deliveries: Delivery[], backend: Backend) {
  const periods = periodIds(problem);
  const builder = new ModelBuilder();
  const lots = choices.flatMap((choice) => addLots(builder, problem, choice));
  addStock(builder, problem, lots, deliveries);
  for (const { machine, period, product, quantity } of problem.pinnedLots ?? []) {
    const pinned = lots.filter(
      (lot) => lot.machine === machine && periods[lot.period] === period && lot.product === product,
    );
    builder.equal({ kind: "pinned" }, amountOf(pinned), quantity);
  }
  const session = openSession(backend, builder.build());
  const { values } = await session.solve({ gap: 0, presolve: false }).finally(() => session.dispose());
  if (!values) return undefined;
  return lots.map(({ machine, period, product, column, unit }) => {
    return { machine, period: periods[period], product, quantity: Math.max(0, values[column] * unit) };
  });
}

/** What the demand that comes before each product's first lot costs at least. */
function unavoidableBacklog(problem: Problem, choices: Choice[]): number {
  const costs = problem.products.map(({ id, demand, initialStock = 0, initialBacklog = 0, backlogCost }) => {
    const making = choices.filter(({ sequence }) => sequence.lots.some((lot) => lot.product === id));
    const first = Math.min(periodIds(problem).length, ...making.map(({ period }) => period));
    let [owed, late] = [initialBacklog - initialStock, 0];
    for (let t = 0; t < first; t++) late += Math.max(0, (owed += valueAt(demand, t)));
    return late > 0 ? late * (backlogCost ?? Infinity) : 0;
  });
  return sum(costs);
}

function revenueOf(problem: Problem, deliveries: Delivery[]): number {
  return checkPlan(problem, { lots: [], deliveries }).costs.revenue;
}

/**
 * The optimum of a tiny continuous-time problem, or undefined if it has no valid plan. It tries the sequences
 * and deliveries one by one, sizes each with a small model of its own, and has the checker price the result.
 */
export async function bruteForce(problem: Problem, backend: Backend = wasm): Promise<Optimum | undefined> {
  const periods = periodIds(problem);
  const shipments = deliveryChoices(problem, periods).map((deliveries) => ({
    deliveries,
    revenue: revenueOf(problem, deliveries),
  }));
  const candidates = combinations(
    problem.machines.map((machine) => machineChoices(machine, periods.length, 0, machine.initialProduct)),
  )
    .flatMap((choices) => {
      const cost = sum(choices.map(({ sequence }) => sequence.cost)) + unavoidableBacklog(problem, choices);
      return shipments.map(({ deliveries, revenue }) => ({ choices, deliveries, floor: cost - revenue }));
    })
    .filter(({ floor }) => floor < Infinity)
    .sort((a, b) => a.floor - b.floor);
  let best: Optimum | undefined;
  for (const { choices, deliveries, floor } of candidates) {
    if (best && floor >= best.objective) break;
    const lots = await sizeLots(problem, choices, deliveries, backend);
    if (!lots) continue;
    const { faults, objective } = checkPlan(problem, { lots, deliveries });
    if (faults.length > 0) throw new Error(`brute force made an invalid plan: ${faults[0].message}`);
    if (!best || objective < best.objective) best = { objective, decisions: { lots, deliveries } };
  }
  return best;
}
