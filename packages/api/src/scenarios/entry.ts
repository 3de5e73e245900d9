import {
  checkPlan,
  type Decisions,
  type Figures,
  figuresOf,
  fitOf,
  type Plan,
  type RunRecord,
  type Variant,
  withBound,
  withFit,
} from "@lotsmith/core";

/** A plan as its search found it, which any scenario may take over. */
export interface Find {
  decisions: Decisions;
  /** The scenario that it was found for. */
  scenario: string;
}

/** One scenario in a sweep, with the best plan that is known for it. */
export class Entry {
  readonly variant: Variant;
  plan: Plan;
  /** Where `plan` comes from. Undefined while there is none. */
  find: Find | undefined;
  isFinished = false;
  readonly #tried = new WeakSet<Find>();
  #figures: { of: Plan["lots"]; figures: Figures } | undefined;

  constructor(variant: Variant, run: RunRecord) {
    this.variant = variant;
    this.plan = {
      version: 1,
      status: "unknown",
      objective: null,
      bound: null,
      costs: null,
      run,
      lots: [],
      deliveries: [],
    };
  }

  get name(): string {
    return this.variant.name;
  }

  get figures(): Figures | null {
    const { objective, lots, deliveries, lostSales } = this.plan;
    if (objective === null) return null;
    if (this.#figures?.of !== lots)
      this.#figures = {
        of: lots,
        figures: figuresOf(
          checkPlan(this.variant.problem, { lots, deliveries, lostSales }),
          deliveries.length,
        ),
      };
    return this.#figures.figures;
  }

  /** Takes in a checked plan of this scenario's own search. It keeps the better plan and the higher bound. */
  takeOwn(found: Plan): void {
    const { plan: held } = this;
    const isNoWorse =
      held.objective === null || (found.objective ?? Infinity) <= held.objective + this.#noise();
    if (isNoWorse && found.objective !== null) {
      const isNew = held.objective === null || found.objective < held.objective - this.#noise();
      // Even at the same cost it may be another plan, which the others have not tried.
      this.find = { decisions: found, scenario: isNew ? this.name : this.find!.scenario };
      this.#tried.add(this.find);
    }
    this.plan = isNoWorse
      ? withBound(found, held.bound)
      : withBound({ ...held, run: found.run }, found.bound);
  }

  hasTried(find: Find): boolean {
    return this.#tried.has(find);
  }

  /** Takes over the plan if it keeps this scenario's rules and is cheaper here. Returns whether it did. */
  try(find: Find): boolean {
    if (this.hasTried(find)) return false;
    this.#tried.add(find);
    const fit = fitOf(this.variant.problem, find.decisions);
    if (!fit || fit.assessment.objective >= (this.plan.objective ?? Infinity) - this.#noise()) return false;
    [this.plan, this.find] = [withFit(this.variant.problem, this.plan, fit), find];
    this.#figures = { of: this.plan.lots, figures: figuresOf(fit.assessment, fit.deliveries.length) };
    return true;
  }

  #noise(): number {
    return 1e-12 * Math.abs(this.plan.objective ?? 0);
  }
}
