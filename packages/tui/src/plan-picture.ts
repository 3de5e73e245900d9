import {
  type AssessedLot,
  checkPlan,
  type AllCosts,
  indexById,
  type Load,
  type LostSale,
  periodIds,
  momentText,
  type Plan,
  plainProblem,
  type Problem,
  sum,
  Timeline,
  valueAt,
} from "@lotsmith/core";

/** Backlog below this is rounding noise. */
const LEAST_BACKLOG = 5e-4;
/** The share of its capacity from which a resource counts as full. */
export const FULL = 0.99;

/** A stretch of one machine's time, in periods from the start of the horizon. */
export interface Stretch {
  from: number;
  to: number;
  /** Absent for a changeover. */
  product?: number;
  quantity: number;
  /** With a calendar: when a lot starts, such as "Mon 2 Mar 06:00". */
  starts?: string;
}

export interface MachinePicture {
  id: string;
  /** In time order. Lots of one product that follow each other without a break are one stretch. */
  stretches: Stretch[];
  /** The share of its capacity that is used. */
  load: number;
}

export interface LateProduct {
  id: string;
  /** Such as "W1–W3, W7". */
  when: string;
  peak: number;
  cost: number;
}

export interface ResourcePicture {
  id: string;
  /** The share of its capacity that is used: by period, and overall. */
  shares: number[];
  load: number;
  /** The periods in which it is full, such as "W1–W3, W7". */
  full: string;
}

export interface LostProduct {
  id: string;
  when: string;
  total: number;
}

/** What the dashboard shows of a plan. */
export interface PlanPicture {
  periods: string[];
  products: string[];
  machines: MachinePicture[];
  resources: ResourcePicture[];
  costs: AllCosts;
  /** The costliest first. */
  late: LateProduct[];
  /** The most first. */
  lost: LostProduct[];
  /** `deliveredIn` is undefined for a declined order. */
  orders: { id: string; deliveredIn: string | undefined }[];
}

const timeUsed = (load: Load): number => load.production + load.setup + load.changeover;

/** Makes one of neighbouring stretches of the same product that are less than `gap` apart. */
export function joined(stretches: Stretch[], gap = 1e-4): Stretch[] {
  const result: Stretch[] = [];
  for (const stretch of stretches.toSorted((a, b) => a.from - b.from)) {
    const last = result.at(-1);
    if (last && last.product === stretch.product && stretch.from - last.to < gap)
      [last.to, last.quantity] = [stretch.to, last.quantity + stretch.quantity];
    else result.push({ ...stretch });
  }
  return result;
}

/** Where a lot's changeover lies in the time of its periods. What it spends ahead of its lot ends with each period. */
function changeoverTimes(
  lot: AssessedLot,
  loads: Load[],
  index: Indices,
): [t: number, start: number, end: number][] {
  const { period, start, changeover, changeoverIn = {} } = lot;
  if (!changeover) return [];
  const ahead = Object.entries(changeoverIn).map(([name, time]): [number, number, number] => {
    const t = index.period.get(name)!;
    const end = Math.max(loads[t].capacity, timeUsed(loads[t]));
    return [t, end - time, end];
  });
  return [
    ...ahead.sort(([a], [b]) => a - b),
    [index.period.get(period)!, Math.max(0, start - changeover.time), start],
  ];
}

function stretchesOf(problem: Problem, lots: AssessedLot[], loads: Load[], index: Indices): Stretch[] {
  const isDiscrete = problem.timeModel === "discrete";
  const wholePeriods = loads.flatMap((load, t) =>
    isDiscrete && load.changeover ? [{ from: t, to: t + 1, quantity: 0 }] : [],
  );
  // Overtime lengthens a period, which is drawn no wider for it.
  const at = (t: number, time: number): number =>
    t + time / (Math.max(loads[t].capacity, timeUsed(loads[t])) || 1);
  const within = lots.flatMap((lot) => {
    const { period, product, quantity, start, end } = lot;
    const t = index.period.get(period)!;
    return [
      ...changeoverTimes(lot, loads, index).map(([u, from, to]) => ({
        from: at(u, from),
        to: at(u, to),
        quantity: 0,
      })),
      { from: at(t, start), to: at(t, end), product: index.product.get(product), quantity },
    ];
  });
  return joined([...wholePeriods, ...within]);
}

/** Real time, in which a lot lasts through the nights and weekends that interrupt it. */
function datedStretches(
  timeline: Timeline,
  m: number,
  lots: AssessedLot[],
  loads: Load[],
  index: Indices,
): Stretch[] {
  const at = (t: number, instant: number): number => {
    const [opens, closes] = timeline.cells[m][t].whole;
    return t + (instant - opens) / (closes - opens);
  };
  const stretches = lots.flatMap((assessed) => {
    const { period, product, quantity, start, end } = assessed;
    const t = index.period.get(period)!;
    const spans = timeline.stretches(m, t, start, end);
    const [first, last] = [spans[0][0], spans.at(-1)![1]];
    const starts = momentText(timeline.zone.wallOf(first));
    const lot = {
      from: at(t, first),
      to: at(t, last),
      product: index.product.get(product),
      quantity,
      starts,
    };
    const [begins] = changeoverTimes(assessed, loads, index);
    if (!begins) return [lot];
    return [{ from: at(begins[0], timeline.stretches(m, ...begins)[0][0]), to: lot.from, quantity: 0 }, lot];
  });
  return joined(stretches);
}

function spansOf(periods: string[], holds: (period: number) => boolean): string {
  const firsts = periods.filter((_, t) => holds(t) && !holds(t - 1));
  const lasts = periods.filter((_, t) => holds(t) && !holds(t + 1));
  return firsts.map((first, k) => (first === lasts[k] ? first : `${first}–${lasts[k]}`)).join(", ");
}

function lateProducts(problem: Problem, periods: string[], netStock: number[][]): LateProduct[] {
  const late = problem.products.map(({ id, backlogCost = 0 }, p) => {
    const backlog = netStock[p].map((net) => Math.max(0, -net));
    const when = spansOf(periods, (t) => backlog[t] > LEAST_BACKLOG);
    return { id, when, peak: Math.max(...backlog), cost: backlogCost * sum(backlog) };
  });
  return late.filter((product) => product.peak > LEAST_BACKLOG).sort((a, b) => b.cost - a.cost);
}

function lostProducts(periods: string[], lostSales: LostSale[]): LostProduct[] {
  const byProduct = new Map<string, Map<string, number>>();
  for (const { product, period, quantity } of lostSales)
    if (quantity > LEAST_BACKLOG)
      byProduct.set(product, (byProduct.get(product) ?? new Map()).set(period, quantity));
  return Array.from(byProduct, ([id, lost]) => ({
    id,
    when: spansOf(periods, (t) => lost.has(periods[t])),
    total: sum(lost.values()),
  })).sort((a, b) => b.total - a.total);
}

function resourcePictures(
  { resources = [] }: Problem,
  periods: string[],
  taken: number[][],
): ResourcePicture[] {
  return resources.map(({ id, capacity }, r) => {
    const capacities = periods.map((_, t) => valueAt(capacity, t));
    const shares = taken[r].map((time, t) => time / (capacities[t] || 1));
    return {
      id,
      shares,
      load: sum(taken[r]) / (sum(capacities) || 1),
      full: spansOf(periods, (t) => shares[t] >= FULL),
    };
  });
}

type Indices = Record<"period" | "product", Map<string, number>>;

export function picturePlan(problem: Problem, plan: Plan): PlanPicture {
  const { lots, load, netStock, costs, lostSales, resourceLoad } = checkPlan(problem, plan);
  const periods = periodIds(problem);
  const index = { period: indexById(periods), product: indexById(problem.products) };
  const timeline = problem.calendar && problem.timeModel !== "discrete" && new Timeline(problem, lots);
  const lotsOf = new Map(problem.machines.map(({ id }): [string, AssessedLot[]] => [id, []]));
  for (const lot of lots) lotsOf.get(lot.machine)!.push(lot);
  const delivered = new Map(plan.deliveries.map(({ order, period }) => [order, period]));
  return {
    periods,
    products: problem.products.map(({ id }) => id),
    machines: problem.machines.map(({ id }, m) => ({
      id,
      stretches: timeline
        ? datedStretches(timeline, m, lotsOf.get(id)!, load[m], index)
        : stretchesOf(problem, lotsOf.get(id)!, load[m], index),
      load: sum(load[m].map(timeUsed)) / (sum(load[m].map(({ capacity }) => capacity)) || 1),
    })),
    resources: resourcePictures(problem, periods, resourceLoad),
    costs,
    lost: lostProducts(periods, lostSales),
    late: lateProducts(problem, periods, netStock),
    orders: (plainProblem(problem).orders ?? []).map(({ id }) => ({ id, deliveredIn: delivered.get(id) })),
  };
}
