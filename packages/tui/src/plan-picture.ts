import {
  type AssessedLot,
  checkPlan,
  type AllCosts,
  indexById,
  type Load,
  periodIds,
  momentText,
  type Plan,
  plainProblem,
  type Problem,
  sum,
  Timeline,
} from "@lotsmith/core";

/** Backlog below this is rounding noise. */
const LEAST_BACKLOG = 5e-4;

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

/** What the dashboard shows of a plan. */
export interface PlanPicture {
  periods: string[];
  products: string[];
  machines: MachinePicture[];
  costs: AllCosts;
  /** The costliest first. */
  late: LateProduct[];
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

function stretchesOf(problem: Problem, lots: AssessedLot[], loads: Load[], index: Indices): Stretch[] {
  const isDiscrete = problem.timeModel === "discrete";
  const wholePeriods = loads.flatMap((load, t) =>
    isDiscrete && load.changeover ? [{ from: t, to: t + 1, quantity: 0 }] : [],
  );
  const within = lots.flatMap(({ period, product, quantity, start, end, changeover }) => {
    const t = index.period.get(period)!;
    // Overtime lengthens a period, which is drawn no wider for it.
    const at = (time: number): number => t + time / (Math.max(loads[t].capacity, timeUsed(loads[t])) || 1);
    const lot = { from: at(start), to: at(end), product: index.product.get(product), quantity };
    return changeover
      ? [{ from: at(isDiscrete ? 0 : start - changeover.time), to: lot.from, quantity: 0 }, lot]
      : [lot];
  });
  return joined([...wholePeriods, ...within]);
}

/** Real time, in which a lot lasts through the nights and weekends that interrupt it. */
function datedStretches(timeline: Timeline, m: number, lots: AssessedLot[], index: Indices): Stretch[] {
  const stretches = lots.flatMap(({ period, product, quantity, start, end, changeover }) => {
    const t = index.period.get(period)!;
    const [opens, closes] = timeline.cells[m][t].whole;
    const at = (instant: number): number => t + (instant - opens) / (closes - opens);
    const spans = timeline.stretches(m, t, start, end);
    const [first, last] = [spans[0][0], spans.at(-1)![1]];
    const starts = momentText(timeline.zone.wallOf(first));
    const lot = { from: at(first), to: at(last), product: index.product.get(product), quantity, starts };
    if (!changeover) return [lot];
    return [
      { from: at(timeline.stretches(m, t, start - changeover.time, start)[0][0]), to: lot.from, quantity: 0 },
      lot,
    ];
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

type Indices = Record<"period" | "product", Map<string, number>>;

export function picturePlan(problem: Problem, plan: Plan): PlanPicture {
  const { lots, load, netStock, costs } = checkPlan(problem, plan);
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
        ? datedStretches(timeline, m, lotsOf.get(id)!, index)
        : stretchesOf(problem, lotsOf.get(id)!, load[m], index),
      load: sum(load[m].map(timeUsed)) / (sum(load[m].map(({ capacity }) => capacity)) || 1),
    })),
    costs,
    late: lateProducts(problem, periods, netStock),
    orders: (plainProblem(problem).orders ?? []).map(({ id }) => ({ id, deliveredIn: delivered.get(id) })),
  };
}
