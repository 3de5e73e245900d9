import type { Assessment, Load } from "../check/assessment.ts";
import { sum } from "../numbers.ts";
import type { AllCosts, Plan } from "../plan/plan.ts";
import type { Variant } from "./apply-scenarios.ts";

/** Less than this would print as a backlog of 0. */
const LEAST_LATE = 5e-4;

/** What a plan comes to. Times are in the problem's unit. */
export interface Figures {
  costs: AllCosts;
  /** Those that end any period with backlog. */
  lateProducts: number;
  /** The backlog at the end of each period, added up. */
  lateUnitPeriods: number;
  /** The backlog when the last period ends. */
  unmetUnits: number;
  lostUnits: number;
  ordersDelivered: number;
  /** Time used over capacity; null where there is none. */
  load: number | null;
  /** The same for each machine. */
  machineLoads: (number | null)[];
  overtime: number;
  changeovers: number;
  changeoverTime: number;
}

/** A scenario's objective less the base's, so that more is worse. */
export interface Difference {
  /** Between the two plans; null unless both exist. */
  amount: number | null;
  /** The bounds prove that the best possible plans differ by this much at least, and at most. Null: no limit is proved. */
  least: number | null;
  most: number | null;
  /** What is proved of the scenario's best possible plan. `same` is within the gap that counts as optimal. */
  proved: "worse" | "better" | "same" | "infeasible" | null;
}

export interface ScenarioResult extends Variant {
  plan: Plan;
  /** Null without a plan. */
  figures: Figures | null;
  /** Null for the base. */
  difference: Difference | null;
  /** Whose search found the plan, where it was not this one's own. */
  foundFor?: string;
  /** False where its search was cut short or never began. */
  isFinished: boolean;
  /** Where its plan and its problem are saved. */
  files?: { plan: string; problem: string };
}

function loadOf(loads: Load[]): number | null {
  const capacity = sum(loads.map((load) => load.capacity));
  return capacity > 0
    ? sum(loads.map(({ production, setup, changeover }) => production + setup + changeover)) / capacity
    : null;
}

export function figuresOf(
  { costs, netStock, lostSales, load, lots, stops }: Assessment,
  ordersDelivered: number,
): Figures {
  const backlogs = netStock.map((nets) => nets.map((net) => (net < -LEAST_LATE ? -net : 0)));
  const changeovers = [...lots.flatMap(({ changeover }) => changeover ?? []), ...stops];
  return {
    costs,
    lateProducts: backlogs.filter((backlog) => backlog.some(Boolean)).length,
    lateUnitPeriods: sum(backlogs.map(sum)),
    unmetUnits: sum(backlogs.map((backlog) => backlog.at(-1)!)),
    lostUnits: sum(lostSales.map(({ quantity }) => quantity)),
    ordersDelivered,
    load: loadOf(load.flat()),
    machineLoads: load.map(loadOf),
    overtime: sum(load.flat().map(({ overtime }) => overtime)),
    changeovers: changeovers.length,
    changeoverTime: sum(changeovers.map(({ time }) => time)),
  };
}

const less = (a: number | null, b: number | null): number | null => (a === null || b === null ? null : a - b);

/** Each best possible plan lies between its bound and its plan, so a difference is proved where those ranges do not meet. */
export function differenceOf(plan: Plan, base: Plan): Difference {
  const [amount, least, most] = [
    less(plan.objective, base.objective),
    less(plan.bound, base.objective),
    less(plan.objective, base.bound),
  ];
  const noise = 1e-6 * Math.max(Math.abs(plan.objective ?? 0), Math.abs(base.objective ?? 0));
  const verdicts: [Difference["proved"], boolean][] = [
    ["infeasible", plan.status === "infeasible"],
    ["worse", least !== null && least > noise],
    ["better", (most !== null && most < -noise) || (base.status === "infeasible" && plan.objective !== null)],
    ["same", plan.status === "optimal" && base.status === "optimal"],
  ];
  return { amount, least, most, proved: verdicts.find(([, holds]) => holds)?.[0] ?? null };
}
