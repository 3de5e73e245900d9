import {
  type Lot,
  type Machine,
  type ModelBuilder,
  periodIds,
  type Problem,
  range,
  type Route,
  sumOf,
  type Term,
  valueAt,
} from "@lotsmith/core";
import { hasLargestLot, openRoutes, type Visit, type Walk } from "./brute-force-walks.ts";

export interface Sizing {
  problem: Problem;
  builder: ModelBuilder;
  /** False leaves batches and the number of lots fractional. */
  isWhole: boolean;
}

/** The columns of a visit. Its amount is `unit` times `column`, in `count` lots or else in one. */
export interface SizedVisit extends Visit {
  machine: Machine;
  period: number;
  column: number;
  unit: number;
  count?: number;
  /** The route's largest lot, in whole batches. */
  largest: number;
}

/** A machine's period. */
export interface SizedCell {
  visits: SizedVisit[];
  /** Changeover and setup time as resources count it: a constant and terms. */
  setting: [number, Term[]];
  making: Term[];
  /** By earlier period, the column for the first changeover's time there. */
  ahead: Map<number, number>;
}

export const amountOf = (visits: SizedVisit[]): Term[] => visits.map(({ column, unit }) => [column, unit]);

const timeOf = (visits: SizedVisit[]): Term[] =>
  visits.map(({ column, unit, route }) => [column, unit * route.unitTime!]);

function addVisit(sizing: Sizing, machine: Machine, period: number, visit: Visit): SizedVisit {
  const { problem, builder, isWhole } = sizing;
  const { product, unitCost = 0, minLot = 0, maxLot = Infinity, setupCost } = visit.route;
  const { batchSize = problem.wholeUnits ? 1 : 0 } = problem.products.find(({ id }) => id === product)!;
  const unit = batchSize || 1;
  const largest = batchSize ? unit * Math.floor(maxLot / unit + 1e-9) : maxLot;
  const least = visit.isNew && !machine.spanPeriods ? minLot : 0;
  const lower = batchSize ? Math.ceil(least / unit - 1e-9) : least;
  const kind = batchSize && isWhole ? "integer" : "continuous";
  const column = builder[kind]({ kind: "amount" }, { cost: unitCost * unit, lower });
  const sized = { ...visit, machine, period, column, unit, largest };
  if (!hasLargestLot(visit.route)) return sized;
  const count = builder[isWhole ? "integer" : "continuous"]({ kind: "lots" }, { cost: setupCost, lower: 1 });
  builder.atMost({ kind: "largest" }, [...amountOf([sized]), [count, -largest]], 0);
  // The minimum is that of the first lot alone, so no number of lots makes up for this.
  if (least > largest + 1e-9) builder.atMost({ kind: "impossible" }, [[count, 1]], 0);
  return { ...sized, count };
}

function addWalk(sizing: Sizing, machine: Machine, period: number, walk: Walk, lastBusy: number): SizedCell {
  const { builder } = sizing;
  const visits = walk.visits.map((visit) => addVisit(sizing, machine, period, visit));
  const counted = visits.filter(({ count }) => count !== undefined);
  const spare = (machine.maxLotsPerPeriod ?? Infinity) - (visits.length - counted.length);
  if (counted.length > 0) builder.atMost({ kind: "lots" }, sumOf(counted.map(({ count }) => count!)), spare);
  const earlier = walk.movable > 0 ? range(period).filter((t) => t >= lastBusy) : [];
  const ahead = new Map(earlier.map((t) => [t, builder.continuous({ kind: "ahead" })]));
  if (ahead.size > 0) builder.atMost({ kind: "ahead" }, sumOf(ahead.values()), walk.movable);
  builder.offset += walk.cost;
  const setups = counted.map(({ count, route }): Term => [count!, route.setupTime ?? 0]);
  return { visits, setting: [walk.time + walk.doneBefore, setups], making: timeOf(visits), ahead };
}

/** A period with no walk yet may make anything, and pays for no setup. */
function addUndecided(sizing: Sizing, machine: Machine, period: number): SizedCell {
  const visits = openRoutes(sizing.problem, machine, period).map((route) =>
    addVisit(sizing, machine, period, { route: { ...route, maxLot: undefined }, isNew: false }),
  );
  return { visits, setting: [0, []], making: timeOf(visits), ahead: new Map() };
}

/** `walks` may stop short of the horizon. The last run may then go on into any of the later periods. */
function addMinimumRuns({ builder }: Sizing, machine: Machine, cells: SizedCell[], walks: Walk[]): void {
  const { products, initialProduct, initialRun = Infinity } = machine;
  const first = products.find(({ product }) => product === initialProduct);
  const runs: { route: Route | undefined; made: number; visits: SizedVisit[] }[] = [
    { route: first, made: initialRun, visits: [] },
  ];
  for (const visit of cells.flatMap(({ visits }) => visits)) {
    if (visit.isNew) runs.push({ route: visit.route, made: 0, visits: [] });
    const run = runs.at(-1)!;
    if (visit.period < walks.length || visit.route.product === run.route?.product) run.visits.push(visit);
  }
  for (const { route, made, visits } of runs) {
    const owed = (route?.minLot ?? 0) - made;
    if (owed > 0) builder.atLeast({ kind: "run" }, amountOf(visits), owed);
  }
}

/** Rules 1 to 4 and 12 to 14 for one machine, whose first periods go through `walks`. */
export function addMachine(sizing: Sizing, machine: Machine, walks: Walk[]): SizedCell[] {
  const { builder, problem } = sizing;
  const cells = periodIds(problem).map((_, t) => {
    const lastBusy = walks.slice(0, t).findLastIndex(({ visits }) => visits.length > 0);
    return walks[t] ? addWalk(sizing, machine, t, walks[t], lastBusy) : addUndecided(sizing, machine, t);
  });
  cells.forEach(({ setting, making, ahead }, t) => {
    const [upper, cost] = [machine.overtime?.limit, machine.overtime?.cost].map((each) => valueAt(each, t));
    const relief = sumOf([builder.continuous({ kind: "overtime" }, { upper, cost }), ...ahead.values()], -1);
    const forLater = sumOf(cells.flatMap((later) => later.ahead.get(t) ?? []));
    const free = valueAt(machine.capacity, t) - (walks[t]?.time ?? 0);
    builder.atMost({ kind: "time" }, [...setting[1], ...making, ...forLater, ...relief], free);
  });
  if (machine.spanPeriods) addMinimumRuns(sizing, machine, cells, walks);
  return cells;
}

/** A cell's lots in a solution. Where a visit has several, the first ones are full. */
export function lotsOf({ visits, ahead }: SizedCell, periods: string[], values: Float64Array): Lot[] {
  const lots = visits.flatMap(({ machine, period, route, column, unit, count, largest }) =>
    range(count === undefined ? 1 : values[count]).map((k): Lot => {
      const left = values[column] * unit - (k > 0 ? k * largest : 0);
      const quantity = Math.max(0, Math.min(largest, left));
      return { machine: machine.id, period: periods[period], product: route.product, quantity };
    }),
  );
  const spent = [...ahead].map(([t, column]) => [periods[t], Math.max(0, values[column])]);
  if (spent.length > 0) lots[0].changeoverIn = Object.fromEntries(spent);
  return lots;
}
