import {
  type AssessedLot,
  type Assessment,
  checkPlan,
  COST_KINDS,
  type CostKind,
  emptyAssessment,
  formatNumber,
  formatPercent,
  holdsNoPlan,
  indexById,
  type Load,
  type Order,
  OPTIMALITY_GAP,
  periodIds,
  plainProblem,
  type PlanFile,
  type Problem,
  relativeGap,
  sum,
  Timeline,
  unmetDemandNotes,
  valueAt,
  withPeriodNames,
  withProvenClaims,
} from "@lotsmith/core";

/** A machine with less than this share of its time to spare counts as full. */
const SPARE = 0.01;

export interface LateProduct {
  product: string;
  /** Indices of the periods that end with backlog. */
  periods: number[];
  peak: number;
  cost: number;
  /** The backlog left when the last period ends. */
  unmet: number;
  /** The machines that can make it, each with those of `periods` in which it was full. */
  makers: { machine: string; full: number[] }[];
}

export interface OrderOutcome {
  order: Order;
  /** Undefined when it is declined. */
  deliveredIn: string | undefined;
  /** What it earns; for a declined order, the most that it could have. */
  revenue: number;
}

/** A plan with everything that the checker works out about it: what every writer shows. */
export interface Review extends Assessment {
  /** Without its calendar. */
  problem: Problem;
  /** The problem as it was given. */
  written: Problem;
  /** With a calendar: the plan in real time. */
  timeline: Timeline | undefined;
  /** With periods for dates, and only the claims that were proved for this problem. */
  plan: PlanFile;
  /** Whether the file claimed more than that. */
  lostClaims: boolean;
  periods: string[];
  discrete: boolean;
  /** False for a run that ended without a plan; then only `plan.status` and `plan.notes` mean anything. */
  hasPlan: boolean;
  /** As `[machine][period]`, in running order. */
  grid: AssessedLot[][][];
  /** The costliest first. */
  late: LateProduct[];
  orders: OrderOutcome[];
}

export const timeUsed = (load: Load): number => load.production + load.setup + load.changeover;

export const isFull = (load: Load): boolean => timeUsed(load) >= (1 - SPARE) * load.capacity;

/** The share of capacity that is used; undefined where there is none. */
export function utilisation(loads: Load[]): number | undefined {
  const capacity = sum(loads.map((load) => load.capacity));
  return capacity > 0 ? sum(loads.map(timeUsed)) / capacity : undefined;
}

export function formatLoad(loads: Load[]): string {
  const share = utilisation(loads);
  return share === undefined ? "–" : `${Math.round(100 * share)}%`;
}

function lateProducts(problem: Problem, { netStock, load }: Assessment): LateProduct[] {
  const made = problem.machines.map(({ products }) => new Set(products.map((route) => route.product)));
  const late = problem.products.flatMap(({ id, backlogCost = 0 }, p): LateProduct[] => {
    // Less than this would print as a backlog of 0.
    const backlog = netStock[p].map((net) => (net < -5e-4 ? -net : 0));
    const periods = backlog.flatMap((units, t) => (units > 0 ? [t] : []));
    if (periods.length === 0) return [];
    const makers = problem.machines.flatMap((machine, m) =>
      made[m].has(id) ? [{ machine: machine.id, full: periods.filter((t) => isFull(load[m][t])) }] : [],
    );
    const cost = backlogCost * sum(backlog);
    return [{ product: id, periods, peak: Math.max(...backlog), cost, unmet: backlog.at(-1)!, makers }];
  });
  return late.sort((a, b) => b.cost - a.cost);
}

function orderOutcomes(problem: Problem, plan: PlanFile, periodOf: Map<string, number>): OrderOutcome[] {
  const delivered = new Map(plan.deliveries?.toReversed().map(({ order, period }) => [order, period]));
  return (problem.orders ?? []).map((order) => {
    const deliveredIn = delivered.get(order.id);
    if (deliveredIn === undefined)
      return { order, deliveredIn, revenue: Math.max(...[order.revenue ?? 0].flat()) };
    const [period, first, last] = [deliveredIn, order.from, order.to].map((id) => periodOf.get(id) ?? -1);
    const inWindow = period >= first && period <= last;
    return { order, deliveredIn, revenue: inWindow ? valueAt(order.revenue, period - first) : 0 };
  });
}

/** A workbook or CSV plan may have been edited, so it states only a bound, and its status follows from that. */
function withStatus(plan: PlanFile, { faults, objective }: Assessment): PlanFile {
  const { status, bound } = plan;
  if (status !== undefined || typeof bound !== "number" || faults.length > 0) return plan;
  return { ...plan, status: relativeGap(objective, bound) <= OPTIMALITY_GAP ? "optimal" : "feasible" };
}

/** A run explains its own plan. One that was typed, edited or made for other data is explained here, if it is valid. */
function withUnmetDemand(written: Problem, plan: PlanFile, assessment: Assessment): PlanFile {
  const isExplained = plan.notes !== undefined && typeof plan.objective === "number";
  if (isExplained || assessment.faults.length > 0) return plan;
  const causes = unmetDemandNotes(written, assessment, plan.deliveries ?? []);
  return causes.length > 0 ? { ...plan, notes: [...new Set([...(plan.notes ?? []), ...causes])] } : plan;
}

export function reviewPlan(written: Problem, saved: PlanFile): Review {
  const problem = plainProblem(written);
  const hasPlan = !holdsNoPlan(saved);
  // With no plan every demand would be a fault: millions, on the largest problems.
  const assessment = hasPlan ? checkPlan(written, saved) : emptyAssessment();
  const proven = withStatus(withPeriodNames(written, withProvenClaims(written, saved)), assessment);
  const plan = hasPlan ? withUnmetDemand(written, proven, assessment) : proven;
  const periods = periodIds(problem);
  const [machineOf, periodOf] = [indexById(problem.machines), indexById(periods)];
  const grid = hasPlan ? problem.machines.map(() => periods.map((): AssessedLot[] => [])) : [];
  for (const lot of assessment.lots) grid[machineOf.get(lot.machine)!][periodOf.get(lot.period)!].push(lot);
  return {
    ...assessment,
    problem,
    written,
    timeline: written.calendar && new Timeline(written, assessment.lots),
    plan,
    lostClaims: plan.bound !== saved.bound || (saved.status !== undefined && plan.status !== saved.status),
    periods,
    discrete: problem.timeModel === "discrete",
    hasPlan,
    grid,
    late: hasPlan ? lateProducts(problem, assessment) : [],
    orders: orderOutcomes(problem, plan, periodOf),
  };
}

export const capitalized = (word: string): string => word[0].toUpperCase() + word.slice(1);

export const costLabel = (kind: CostKind | "revenue"): string =>
  kind === "lostSales" ? "Lost sales" : capitalized(kind);

/** A bare number says too little as a name, so it gets its kind in front: "Machine 3". */
export const named = (kind: string, id: string): string => (/^\d{1,3}$/.test(id) ? `${kind} ${id}` : id);

/** The objective as people see it: profit where there are orders, cost otherwise. */
export function resultOf({ orders, objective }: Review): [label: string, amount: number] {
  return orders.length > 0 ? ["Profit", 0 - objective] : ["Total cost", objective];
}

/** Explains a loss that would otherwise alarm: demand outside orders costs money, and earns none here. */
export function lossNote({ problem, orders, objective }: Review): string | undefined {
  const hasDemand = problem.products.some(({ demand = 0 }) => sum([demand].flat()) > 0);
  if (orders.length === 0 || objective <= 0 || !hasDemand) return undefined;
  return "Profit counts the revenue of orders only, and the costs of all demand.";
}

/** The kinds of cost that the plan pays, and its revenue. */
export function costsPaid({ costs, orders }: Review): [label: string, amount: number][] {
  const kinds = COST_KINDS.filter((kind) => formatNumber(costs[kind]) !== "0");
  return [...kinds, ...(orders.length > 0 ? ["revenue" as const] : [])].map((kind) => [
    costLabel(kind),
    costs[kind],
  ]);
}

/**
 * The proven bound in the terms of `resultOf`, and as the end of "no plan …". A plan that breaks a rule has no gap to
 * speak of.
 */
export function boundOf({
  plan,
  objective,
  orders,
  faults,
}: Review): { bound: number; limit: string; gap: string } | undefined {
  if (typeof plan.bound !== "number" || faults.length > 0) return undefined;
  const [bound, beyond] = orders.length > 0 ? [0 - plan.bound, "earns over"] : [plan.bound, "costs under"];
  return {
    bound,
    limit: `${beyond} ${formatNumber(bound)}`,
    gap: formatPercent(relativeGap(objective, plan.bound)),
  };
}

export function verdictOf({ plan, hasPlan, faults, lostClaims }: Review): string {
  if (!hasPlan) {
    if (lostClaims) return "The file holds no plan, and proves nothing about this problem";
    return plan.status === "infeasible"
      ? "No plan exists: the problem is infeasible"
      : "No plan was found in time (status unknown)";
  }
  if (faults.length > 0) return `Not valid: ${faults.length} broken ${faults.length > 1 ? "rules" : "rule"}`;
  return plan.status === "optimal" && typeof plan.bound === "number"
    ? "Valid plan, proved optimal"
    : "Valid plan";
}

/** How the plan was found, where its file says. */
export function describeRun({ run }: PlanFile): string | undefined {
  if (typeof run?.method !== "string" || typeof run.seconds !== "number") return undefined;
  return `method ${run.method}, backend ${run.backend}, threads ${run.threads}, seed ${run.seed}, ${run.seconds.toFixed(1)} s`;
}

/** Rising period indices as spans, such as "W1–W3, W7". */
export function periodSpans(periods: string[], indices: number[], most = 6): string {
  const spans: [number, number][] = [];
  for (const t of indices) {
    if (spans.at(-1)?.[1] === t - 1) spans.at(-1)![1] = t;
    else spans.push([t, t]);
  }
  const shown = spans.slice(0, most).map(([a, b]) => (a === b ? periods[a] : `${periods[a]}–${periods[b]}`));
  return [...shown, ...(spans.length > most ? ["…"] : [])].join(", ");
}

/** Which of a late product's machines were full while it was late. */
export function fullMachines({ periods }: Review, { makers }: LateProduct, most = 4): string {
  if (makers.length === 0) return "no machine makes it";
  const full = makers.filter((maker) => maker.full.length > 0);
  if (full.length === 0) return "none of its machines was full";
  const shown = full
    .slice(0, most)
    .map((maker) => `${named("machine", maker.machine)} (${periodSpans(periods, maker.full, 3)})`);
  return `full then: ${shown.join(", ")}${full.length > most ? ` and ${full.length - most} more` : ""}`;
}
