import { parseDate } from "../calendar/wall-time.ts";
import { COST_KINDS, type Decisions, OPTIMALITY_GAP, relativeGap } from "../plan/plan.ts";
import type { PlanFile } from "../plan/plan-file.ts";
import { onceFor } from "../problem/once-for.ts";
import { plainProblem, withPeriodNames } from "../problem/plain-problem.ts";
import { type Lot, type Machine, type Opening, periodIds, type Problem } from "../problem/problem.ts";
import { unknownName } from "../validation/near-name.ts";
import { type Assessment, emptyAssessment, figure } from "./assessment.ts";
import { applyCommitmentRules, frozenCount, lotGrid } from "./commitment-rules.ts";
import { MachineRun } from "./machine-run.ts";
import { originOf } from "./proven-claims.ts";
import { applyResourceRules } from "./resource-rules.ts";
import type { RunContext } from "./run-context.ts";
import { applyStockRules } from "./stock-rules.ts";

/** Reports and drops the decisions that name something the problem does not have. */
function withKnownNames({ problem, periods, assessment }: RunContext, decisions: Decisions): Decisions {
  const idsOf = (list: { id: string }[] = []): Set<string> => new Set(list.map(({ id }) => id));
  const known = {
    machine: idsOf(problem.machines),
    product: idsOf(problem.products),
    order: idsOf(problem.orders),
    period: new Set(periods),
  };
  const isKnown = (entry: string, kind: keyof typeof known, name: string): boolean => {
    if (known[kind].has(name)) return true;
    // A date that is nearly a period's name is no misspelling of it.
    const isDate = kind === "period" && parseDate(name) && parseDate(periods[0]);
    const cause = isDate
      ? `${name} is in none of the periods, ${periods[0]} to ${periods.at(-1)}`
      : unknownName(kind, name, known[kind]);
    assessment.faults.push({ rule: "unknown-name", message: `${entry}: ${cause}` });
    return false;
  };
  return {
    lots: decisions.lots.filter((lot, k) =>
      (["machine", "period", "product"] as const).every((kind) => isKnown(`Lot ${k + 1}`, kind, lot[kind])),
    ),
    deliveries: (decisions.deliveries ?? []).filter((delivery, k) =>
      (["order", "period"] as const).every((kind) => isKnown(`Delivery ${k + 1}`, kind, delivery[kind])),
    ),
    lostSales: decisions.lostSales?.filter((sale, k) =>
      (["product", "period"] as const).every((kind) => isKnown(`Lost sale ${k + 1}`, kind, sale[kind])),
    ),
  };
}

function checkStatedFigures(problem: Problem, plan: PlanFile, { objective, faults }: Assessment): void {
  const { objective: stated, bound, status } = plan;
  const origin = originOf(problem, plan);
  if (origin === "other") return;
  const fail = (message: string): void => void faults.push({ rule: "stated-figure", message });
  // Wider than the rules' tolerance, because other tools round what they state.
  const slack = 1e-5 * Math.max(1, Math.abs(objective));
  if (typeof stated === "number" && Math.abs(stated - objective) > slack) {
    fail(`The plan states an objective of ${figure(stated)}, and comes to ${figure(objective)}`);
  }
  if (typeof bound !== "number" || origin !== "same") return;
  if (bound > objective + slack) fail(`The plan states a bound of ${figure(bound)}, above its own objective`);
  if (status === "optimal" && relativeGap(objective, bound + slack) > OPTIMALITY_GAP) {
    fail(`The plan is called optimal, and its bound of ${figure(bound)} does not meet its objective`);
  }
}

function contextOf(problem: Problem, count?: number, changeovers: Opening["changeovers"] = []): RunContext {
  const periods = periodIds(problem).slice(0, count);
  return {
    problem,
    periods,
    periodOf: new Map(periodIds(problem).map((id, t) => [id, t])),
    frozenCount: frozenCount(problem),
    reachesEnd: count === undefined,
    underWay: count === undefined ? undefined : changeovers,
    products: new Map(problem.products.map((product) => [product.id, product])),
    assessment: { ...emptyAssessment(), stored: periods.map(() => 0) },
  };
}

const wholeContextOf = onceFor((problem: Problem) => contextOf(problem));

/** Applies one machine's own rules to its lots by period, in a problem without a calendar. `load` has one row. */
export function assessMachine(problem: Problem, machine: Machine, lots: Lot[][]): Assessment {
  const assessment = emptyAssessment();
  assessment.load = [new MachineRun({ ...wholeContextOf(problem), assessment }, machine).run(lots)];
  return assessment;
}

/** Assesses a problem without a calendar: all of it, or the `count` periods of an opening. */
export function assess(problem: Problem, plan: Opening, count?: number): Assessment {
  const context = contextOf(problem, count, plan.changeovers);
  const { assessment } = context;
  const { costs } = assessment;
  const decisions = withKnownNames(context, plan);
  const grid = lotGrid(context, decisions.lots);
  assessment.load = problem.machines.map((machine, m) => new MachineRun(context, machine).run(grid[m]));
  applyResourceRules(context);
  applyStockRules(context, decisions);
  applyCommitmentRules(context, grid, decisions);
  assessment.objective = COST_KINDS.reduce((sum, kind) => sum + costs[kind], 0) - costs.revenue;
  return assessment;
}

/**
 * Applies every rule to a plan and prices it. It reads the problem as written and shares no code with the
 * formulations or the search, so that their mistakes cannot hide from it.
 */
export function checkPlan(problem: Problem, plan: PlanFile): Assessment {
  const assessment = assess(plainProblem(problem), withPeriodNames(problem, plan));
  checkStatedFigures(problem, plan, assessment);
  return assessment;
}
