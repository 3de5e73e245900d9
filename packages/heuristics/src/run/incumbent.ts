import {
  type Assessment,
  checkPlan,
  costOfChange,
  type Delivery,
  type Fault,
  OPTIMALITY_GAP,
  type Plan,
  plannedLots,
  type PlanStatus,
  type Plant,
  type Problem,
  problemFingerprint,
  type ProgressPoint,
  relativeGap,
  type Remainder,
  type RunRecord,
  type Schedule,
  sum,
  toDecisions,
  unmetDemandNotes,
  withProgressPoint,
} from "@lotsmith/core";
import type { ScoredSchedule } from "./method.ts";
import { withoutNeedlessLots } from "./needless-lots.ts";

/** In working units, and but for rounding. */
const areEqual = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-10 * (1 + Math.abs(b));

const changeoverTime = ({ lots, stops }: Assessment): number =>
  sum(lots.map((lot) => lot.changeover?.time ?? 0)) + sum(stops.map((stop) => stop.time));

/**
 * The best checked plan and proven bound of a run. Methods speak of the remainder in working units; plans are of the
 * whole problem in the user's.
 */
export class Incumbent {
  best: ScoredSchedule | undefined;
  bound = -Infinity;
  infeasible: boolean;
  moves = 0;
  readonly notes: string[];
  readonly #problem: Problem;
  readonly #remainder: Remainder;
  readonly plant: Plant;
  #checked: { assessment: Assessment; deliveries: Delivery[] } | undefined;
  /** Ties are judged against this, so that a run of them cannot creep upwards. */
  #leastObjective = Infinity;
  /** Of the best plan, without the cost of change. */
  #cost = Infinity;
  #progress: ProgressPoint[] = [];

  constructor(problem: Problem, remainder: Remainder, plant: Plant) {
    this.#problem = problem;
    this.#remainder = remainder;
    this.plant = plant;
    this.infeasible = remainder.faults.length > 0;
    this.notes = [...remainder.faults];
  }

  /** How much a search may still gain, so with the cost of change. */
  get gap(): number {
    return this.best ? this.#gapTo(this.best.objective) : Infinity;
  }

  #gapTo(objective: number): number {
    const settledCost = this.#remainder.settledCost / this.plant.units.money;
    return relativeGap(objective + settledCost, this.bound + settledCost);
  }

  /** In the user's money. A bound that passes the plan's cost by rounding is lowered to it, but none is ever raised. */
  get wholeBound(): number | null {
    if (this.bound === -Infinity) return null;
    const bound = this.bound * this.plant.units.money + this.#remainder.settledCost;
    return Math.min(bound, this.#checked?.assessment.objective ?? Infinity);
  }

  /** Does what the first plan would wait for, which on a large plant is best done while the workers look for it. */
  prepare(): void {
    problemFingerprint(this.#problem);
  }

  /** Whether a checked plan shows `bound` to be wrong. */
  refutes(bound: number): boolean {
    return bound > this.#cost + 1e-6 * Math.max(1, Math.abs(bound));
  }

  /** Keeps a valid schedule that is cheaper; or as cheap, with less changeover time; or else with fewer lots. */
  consider(offered: Schedule): { faults: Fault[]; improved: boolean } {
    const schedule = withoutNeedlessLots(this.plant, offered);
    const decisions = this.#remainder.complete(toDecisions(this.plant, schedule));
    const { deliveries = [] } = decisions;
    const assessment = checkPlan(this.#problem, decisions);
    const cost = (assessment.objective - this.#remainder.settledCost) / this.plant.units.money;
    const objective = cost + costOfChange(this.plant, schedule);
    const improved = assessment.faults.length === 0 && this.#isBetter(objective, assessment);
    if (improved) {
      const inOrder = schedule.lots.toSorted((a, b) => a.machine - b.machine || a.period - b.period);
      this.best = { schedule: { ...schedule, lots: inOrder }, objective };
      this.#leastObjective = Math.min(this.#leastObjective, objective);
      this.#cost = cost;
      this.#checked = { assessment, deliveries };
      this.infeasible = false;
    }
    return { faults: assessment.faults, improved };
  }

  #isBetter(objective: number, assessment: Assessment): boolean {
    const held = this.#checked?.assessment;
    if (!held) return true;
    if (!areEqual(objective, this.#leastObjective)) return objective < this.#leastObjective;
    const [time, heldTime] = [assessment, held].map((each) => changeoverTime(each) / this.plant.units.time);
    return areEqual(time, heldTime) ? assessment.lots.length < held.lots.length : time < heldTime;
  }

  recordProgress(seconds: number): void {
    this.#progress = withProgressPoint(this.#progress, {
      seconds,
      objective: this.#checked?.assessment.objective ?? null,
      bound: this.wholeBound,
    });
  }

  /** Tracing unmet demand takes longer than checking a plan, so one that may soon be beaten can do without. */
  toPlan(run: RunRecord, tracesUnmetDemand = true): Plan {
    const { assessment, deliveries = [] } = this.#checked ?? {};
    const mayLose = this.#problem.products.some(({ lostSaleCost }) => lostSaleCost !== undefined);
    return {
      version: 1,
      status: this.#status(),
      objective: assessment?.objective ?? null,
      bound: this.infeasible ? null : this.wholeBound,
      fingerprint: problemFingerprint(this.#problem),
      costs: assessment ? { ...assessment.costs } : null,
      run: this.moves > 0 ? { ...run, moves: this.moves } : run,
      lots: plannedLots(this.#problem, assessment?.lots ?? []),
      deliveries,
      ...(mayLose && { lostSales: assessment?.lostSales ?? [] }),
      notes: [
        ...this.notes,
        ...(assessment && tracesUnmetDemand ? unmetDemandNotes(this.#problem, assessment, deliveries) : []),
      ],
      progress: [...this.#progress],
    };
  }

  #status(): PlanStatus {
    if (this.best) return this.#gapTo(this.#cost) <= OPTIMALITY_GAP ? "optimal" : "feasible";
    return this.infeasible ? "infeasible" : "unknown";
  }
}
