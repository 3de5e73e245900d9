import type { Assessment } from "../../check/assessment.ts";
import { type Delivery, type Problem, valueAt } from "../../problem/problem.ts";
import { type ExtraTime, extraTimeFor } from "./extra-time.ts";
import { type PlanFacts, planFacts } from "./plan-facts.ts";
import { type Obstacle, Trial, type TrialStyle } from "./trial.ts";

/** These two keep the work small on any plant, as it is done for each better plan. */
const MOST_TRACED = 12;
const MOST_CAUSES = 5;

/** A cure is of use only if it is short enough to be named whole. */
const MOST_CHANGES = 4;

/** A limit is a cause only if it keeps out even this share of what is short. Otherwise the plan chose to be short. */
const SMALL_SHARE = 0.01;

/** A product's worst period, or an order in the last period of its window. */
export type Unmet = { period: number; cost: number } & (
  | { kind: "late" | "lost"; product: number; quantity: number }
  | { kind: "declined"; order: number }
);

export interface Cause {
  unmet: Unmet;
  obstacles: Obstacle[];
  /** A plan that meets it, and is valid with the trial's supplies and this time. Absent if none was found. */
  cure?: { trial: Trial; times: ExtraTime[] };
}

function shortProducts({ problem, assessment, periodOf, productOf, frozenCount }: PlanFacts): Unmet[] {
  const worst = new Map<number, Unmet & { quantity: number }>();
  const count = (
    kind: "late" | "lost",
    product: number,
    period: number,
    quantity: number,
    price = 0,
  ): void => {
    if (period < frozenCount) return;
    const known = worst.get(product);
    const cost = (known?.cost ?? 0) + quantity * price;
    if (known && quantity <= known.quantity * (1 + 1e-9)) known.cost = cost;
    else worst.set(product, { kind, product, period, quantity, cost });
  };
  problem.products.forEach(({ backlogCost }, p) => {
    if (backlogCost)
      assessment.netStock[p].forEach((net, t) => net < 0 && count("late", p, t, -net, backlogCost));
  });
  for (const { product, period, quantity } of assessment.lostSales) {
    const p = productOf.get(product)!;
    count("lost", p, periodOf.get(period)!, quantity, problem.products[p].lostSaleCost);
  }
  const isNoise = (p: number, t: number, quantity: number): boolean =>
    quantity < 1e-5 * valueAt(problem.products[p].demand, t);
  return [...worst].flatMap(([p, unmet]) => (isNoise(p, unmet.period, unmet.quantity) ? [] : unmet));
}

function declinedOrders({ problem, periodOf, frozenCount }: PlanFacts, deliveries: Delivery[]): Unmet[] {
  const delivered = new Set(deliveries.map(({ order }) => order));
  return (problem.orders ?? []).flatMap(({ id, to, revenue = 0 }, order): Unmet | [] => {
    const period = periodOf.get(to)!;
    if (delivered.has(id) || period < frozenCount) return [];
    return { kind: "declined", order, period, cost: Math.max(...[revenue].flat()) };
  });
}

/** An order is met whole, whatever the `share`. */
function attempt(facts: PlanFacts, unmet: Unmet, share: number, style: TrialStyle): Trial | undefined {
  const trial = new Trial(facts, style);
  if (unmet.kind === "declined") {
    for (const { product, quantity } of facts.problem.orders![unmet.order].lines)
      if (quantity > 0) trial.ask(facts.productOf.get(product)!, unmet.period, quantity, 0);
  } else if (unmet.kind === "lost") trial.ask(unmet.product, unmet.period, share * unmet.quantity, 0);
  else trial.ask(unmet.product, unmet.period, 0, (share - 1) * unmet.quantity);
  return trial.complete() ? trial : undefined;
}

function cureOf(facts: PlanFacts, unmet: Unmet): Cause["cure"] {
  for (const givesBack of ["in lots", "nothing"] as const) {
    const trial = attempt(facts, unmet, 1, { prefers: "latest", givesBack });
    if (!trial || trial.supplies.length > MOST_CHANGES) return undefined;
    const times = extraTimeFor(facts, trial);
    if (times) return trial.supplies.length + times.length > MOST_CHANGES ? undefined : { trial, times };
  }
  return undefined;
}

function causeOf(facts: PlanFacts, unmet: Unmet): Cause | undefined {
  const [obstacles, ofSmallest] = (["latest", "smallest"] as const).map(
    (prefers) => attempt(facts, unmet, SMALL_SHARE, { prefers, givesBack: "in stock" })?.obstacles ?? [],
  );
  if (obstacles.length === 0 || ofSmallest.length === 0) return undefined;
  // The summary names the full machines of every late product.
  const isOwnMachine = ({ parent, limits }: Obstacle): boolean =>
    parent === undefined && limits.length > 0 && limits.every(({ kind }) => kind === "machine");
  if (unmet.kind === "late" && obstacles.every(isOwnMachine)) return undefined;
  const cure = cureOf(facts, unmet);
  const needsNothing = cure && cure.times.length + cure.trial.supplies.length === 0;
  return needsNothing ? undefined : { unmet, obstacles, cure };
}

/** For a valid plan of a problem without a calendar: what keeps it from the dearest of the demand that it misses. */
export function causesOf(
  problem: Problem,
  assessment: Assessment,
  deliveries: Delivery[],
): [PlanFacts, Cause[]] {
  const facts = planFacts(problem, assessment);
  const dearest = [...shortProducts(facts), ...declinedOrders(facts, deliveries)]
    .filter(({ cost }) => cost > 0)
    .sort((a, b) => b.cost - a.cost)
    .slice(0, MOST_TRACED);
  const causes: Cause[] = [];
  for (const unmet of dearest) {
    const cause = causes.length < MOST_CAUSES && causeOf(facts, unmet);
    if (cause) causes.push(cause);
  }
  return [facts, causes];
}
