import {
  type Assessment,
  checkPlan,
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
  toDecisions,
  withProgressPoint,
} from "@lotsmith/core";
import type { ScoredSchedule } from "./method.ts";

/** The best checked plan and proven bound of a run. Methods speak of the remainder; plans are of the whole problem. */
export class Incumbent {
  best: ScoredSchedule | undefined;
  bound = -Infinity;
  infeasible: boolean;
  moves = 0;
  readonly notes: string[];
  readonly #problem: Problem;
  readonly #remainder: Remainder;
  readonly #plant: Plant;
  #checked: { assessment: Assessment; deliveries: Delivery[] } | undefined;
  #progress: ProgressPoint[] = [];

  constructor(problem: Problem, remainder: Remainder, plant: Plant) {
    this.#problem = problem;
    this.#remainder = remainder;
    this.#plant = plant;
    this.infeasible = remainder.faults.length > 0;
    this.notes = [...remainder.faults];
  }

  get gap(): number {
    if (!this.best) return Infinity;
    const { settledCost } = this.#remainder;
    return relativeGap(this.best.objective + settledCost, this.bound + settledCost);
  }

  get wholeBound(): number | null {
    if (this.bound === -Infinity) return null;
    return Math.min(
      this.bound + this.#remainder.settledCost,
      this.#checked?.assessment.objective ?? Infinity,
    );
  }

  /** Whether a checked plan shows `bound` to be wrong. */
  refutes(bound: number): boolean {
    return this.best !== undefined && bound > this.best.objective + 1e-6 * Math.max(1, Math.abs(bound));
  }

  consider(schedule: Schedule): { faults: Fault[]; improved: boolean } {
    const { lots, deliveries = [] } = this.#remainder.complete(toDecisions(this.#plant, schedule));
    const assessment = checkPlan(this.#problem, { lots, deliveries });
    const objective = assessment.objective - this.#remainder.settledCost;
    const isBetter = objective < (this.best?.objective ?? Infinity) - 1e-10 * Math.abs(objective);
    const improved = isBetter && assessment.faults.length === 0;
    if (improved) {
      const inOrder = schedule.lots.toSorted((a, b) => a.machine - b.machine || a.period - b.period);
      this.best = { schedule: { lots: inOrder, deliveries: schedule.deliveries }, objective };
      this.#checked = { assessment, deliveries };
      this.infeasible = false;
    }
    return { faults: assessment.faults, improved };
  }

  recordProgress(seconds: number): void {
    this.#progress = withProgressPoint(this.#progress, {
      seconds,
      objective: this.#checked?.assessment.objective ?? null,
      bound: this.wholeBound,
    });
  }

  toPlan(run: RunRecord): Plan {
    const { assessment, deliveries = [] } = this.#checked ?? {};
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
      notes: [...this.notes],
      progress: [...this.#progress],
    };
  }

  #status(): PlanStatus {
    if (this.best) return this.gap <= OPTIMALITY_GAP ? "optimal" : "feasible";
    return this.infeasible ? "infeasible" : "unknown";
  }
}
