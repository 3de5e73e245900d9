import { countdown } from "@lotsmith/heuristics";
import { type Solution, sum } from "@lotsmith/core";
import { relaxedSubproblem } from "../../shared/submodels/relaxation.ts";
import { sketch } from "../../shared/submodels/sketch.ts";
import { betterOf, type Candidate, CLOSELY, type Submodels } from "../../shared/submodels/submodels.ts";
import { complete } from "./completion.ts";
import type { Part, Partition } from "./partition.ts";
import { type Recovery, RecoveryLog } from "./recovery-log.ts";

/** The most of a subproblem's time that goes on completing the fixings, and then on a sketch. */
const COMPLETION_SHARE = 0.5;
const SKETCH_SHARE = 0.9;
/** The most of all the time that goes on the relaxation that S10 reads. */
const RELAXATION_SHARE = 0.2;
/** The most of the run's time that subproblems may take to get their least. */
const BORROWED_SHARE = 0.9;

export interface DescentSettings {
  secondsLeft(): number;
  /** A subproblem may go beyond `secondsLeft` to get this long. */
  leastSeconds: number;
  seed: number;
  start: Candidate | undefined;
}

/** One pass of relax-and-fix, from nothing fixed to everything fixed. */
export class Descent {
  /** The best whole plan met on the way. */
  best: Candidate | undefined;
  /** What is proved of the whole model. */
  proof: "optimal" | "infeasible" | undefined;
  readonly #submodels: Submodels;
  readonly #partition: Partition;
  readonly #settings: DescentSettings;
  readonly #recoveries = new RecoveryLog();
  /** The columns that each step has fixed. */
  readonly #settled: number[][] = [];
  /** The latest solution, which holds the value of every fixed column. */
  #values: Float64Array | undefined;
  #fixed: Float64Array;

  constructor(submodels: Submodels, partition: Partition, settings: DescentSettings) {
    this.#submodels = submodels;
    this.#partition = partition;
    this.#settings = settings;
    this.#fixed = submodels.fixing([], []);
    this.best = settings.start;
  }

  async run(): Promise<void> {
    const { context, decisions } = this.#submodels;
    const { name, weights, readsValues, partAt } = this.#partition;
    this.best = betterOf(
      this.best,
      await complete(this.#submodels, this.#fixed, undefined, context.secondsLeft() / 2),
    );
    if (readsValues) await this.#solveRelaxation();
    for (let step = 0; step < weights.length; step++) {
      context.stage(`relax-and-fix (${name}): subproblem ${step + 1} of ${weights.length}`);
      const open = decisions.filter((column) => Number.isNaN(this.#fixed[column]));
      // The run may end without waiting for the last subproblem.
      if (step === weights.length - 1) this.#recoveries.flush(context, name);
      if (!(await this.#decide(step, partAt(step, open, this.#values)))) break;
    }
    this.#recoveries.flush(context, name);
  }

  async #solveRelaxation(): Promise<void> {
    const { context, decisions } = this.#submodels;
    const timeLimit = RELAXATION_SHARE * this.#settings.secondsLeft();
    this.#values = (await context.solve(this.#submodels.restrict(this.#fixed, []), { timeLimit })).values;
    if (!this.#values && decisions.length > 0)
      context.note(
        `${this.#partition.name}: the relaxation had no solution in its time, so S10 could not rank the first part`,
      );
  }

  /** Solves a subproblem and fixes its part. Returns false when the descent cannot go on. */
  async #decide(step: number, { whole, settled }: Part): Promise<boolean> {
    const { context } = this.#submodels;
    const recover = (how: Recovery): void => this.#recoveries.add(how, step);
    for (let patience = 1; !context.shouldStop();) {
      const secondsLeft = countdown(patience * this.#secondsFor(step));
      const start = await this.#findStart(COMPLETION_SHARE * secondsLeft());
      const { values, reason } = await this.#solve(whole, start, secondsLeft);
      const isStart = values && start && whole.every((column) => values[column] === start.values[column]);
      if (isStart && reason === "limit") recover("completion");
      if (values) return this.#fix(settled, values);
      if (reason === "infeasible" && this.#settled.length > 0) {
        recover("backtrack");
        const freed = this.#settled.pop()!;
        for (const column of freed) this.#fixed[column] = NaN;
        [whole, settled] = [
          [...freed, ...whole],
          [...freed, ...settled],
        ];
      } else if (this.best) {
        recover(start ? "completion" : "retreat");
        return this.#fix(settled, (start ?? this.best).values);
      } else if (reason === "infeasible") {
        this.proof = reason;
        return false;
      } else {
        recover("retry");
        patience *= 2;
      }
    }
    return false;
  }

  /** A share of the time that is left, so that what one subproblem leaves unused goes to the rest. */
  #secondsFor(step: number): number {
    const { weights } = this.#partition;
    const share = weights[step] / sum(weights.slice(step));
    const most = share * this.#submodels.context.secondsLeft();
    // Until there is a plan, the time that was meant for other work is better spent here.
    if (!this.best) return most;
    return Math.max(
      share * this.#settings.secondsLeft(),
      Math.min(this.#settings.leastSeconds, BORROWED_SHARE * most),
    );
  }

  async #findStart(seconds: number): Promise<Candidate | undefined> {
    const { best } = this;
    const isFixed = (column: number): boolean => best?.values[column] === this.#fixed[column];
    if (this.#settled.flat().every(isFixed)) return best;
    const found = await complete(this.#submodels, this.#fixed, this.#values, seconds);
    this.best = betterOf(best, found);
    return found;
  }

  async #solve(
    whole: number[],
    completion: Candidate | undefined,
    secondsLeft: () => number,
  ): Promise<Solution> {
    const submodels = this.#submodels;
    const { seed } = this.#settings;
    const model = relaxedSubproblem(submodels, this.#fixed, whole);
    // Only the completion's integer columns start, so that the solver prices them with the best relaxed remainder.
    const partial = completion && submodels.fixing(whole, completion.values);
    const sketched = await sketch(submodels, model, {
      start: partial,
      timeLimit: SKETCH_SHARE * secondsLeft(),
      seed,
    });
    const request = { ...CLOSELY, seed, timeLimit: secondsLeft() };
    const fixedCount = this.#settled.flat().length;
    if (fixedCount + whole.length < submodels.decisions.length)
      return submodels.context.solve(model, { ...request, start: sketched?.values ?? partial });
    const start = (
      sketched && sketched.objective < (completion?.objective ?? Infinity) ? sketched : completion
    )?.values;
    const { solution, found } = await submodels.solveWhole(this.#fixed, { ...request, start });
    this.best = betterOf(this.best, found);
    if (found && fixedCount === 0 && solution.reason === "optimal") this.proof = "optimal";
    return solution;
  }

  /** Earlier parts take `values` too, which changes them only on a retreat. */
  #fix(columns: number[], values: Float64Array): true {
    this.#settled.push(columns);
    this.#values = values;
    this.#fixed = this.#submodels.fixing(this.#settled.flat(), values);
    return true;
  }
}
