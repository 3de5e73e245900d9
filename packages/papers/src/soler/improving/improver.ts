import { range } from "@lotsmith/core";
import { countdown, type Run, type Task } from "@lotsmith/heuristics";
import { sketch } from "../../shared/submodels/sketch.ts";
import { type Candidate, CLOSELY, Submodels } from "../../shared/submodels/submodels.ts";

/** The integer columns to decide again; the rest stay as they are in the best solution. */
export interface Neighborhood {
  label: string;
  periods: number[];
  /** The orders whose deliveries in those periods may change. Default: all. */
  orders?: number[];
}

interface Attempt {
  formulation: string;
  neighborhood: Neighborhood;
  from: Candidate;
  seconds: number;
  seed: number;
}

/** `exhausted`: it holds nothing better. `stale`: the best solution changed meanwhile, so it may hold more. */
export type Verdict = "improved" | "exhausted" | "unfinished" | "stale";

const LEAST_GAIN = 1e-7;
/** The most of an attempt's time that goes on sketching a better start. */
const SKETCH_SHARE = 0.6;

const beats = (found: Candidate, other: Candidate): boolean =>
  found.objective < other.objective - LEAST_GAIN * Math.max(1, Math.abs(other.objective));

export const reoptimizeTask: Task<Attempt, { found?: Candidate; isFinished: boolean }> = {
  name: "fix-and-optimize",
  async perform({ formulation, neighborhood: { periods, orders }, from, seconds, seed }, context) {
    const submodels = new Submodels(context, formulation);
    const secondsLeft = countdown(seconds);
    const { period, order } = submodels.tags;
    const isFree = (column: number): boolean =>
      periods.includes(period[column]) && (order[column] < 0 || !orders || orders.includes(order[column]));
    const fixed = submodels.fixing(
      submodels.decisions.filter((column) => !isFree(column)),
      from.values,
    );
    const sketched = await sketch(submodels, submodels.restrict(fixed), {
      start: from.values,
      timeLimit: SKETCH_SHARE * seconds,
      seed,
    });
    const start = sketched && sketched.objective < from.objective ? sketched.values : from.values;
    const request = { ...CLOSELY, start, timeLimit: secondsLeft(), seed };
    const { solution, found } = await submodels.solveWhole(fixed, request);
    return { found, isFinished: solution.reason === "optimal" };
  },
};

/** Holds the best solution of one model, and has the pool search neighbourhoods of it. */
export class Improver {
  readonly run: Run;
  best: Candidate;
  readonly #formulation: string;
  #attempts = 0;

  constructor(run: Run, formulation: string, first: Candidate) {
    this.run = run;
    this.#formulation = formulation;
    this.best = first;
  }

  async attempt(neighborhood: Neighborhood, seconds: number): Promise<Verdict> {
    const from = this.best;
    const input = {
      formulation: this.#formulation,
      neighborhood,
      from,
      seconds,
      seed: this.run.seed + this.#attempts++,
    };
    const { found, isFinished } = await this.run.execute(reoptimizeTask, input, {
      label: neighborhood.label,
      seconds,
    });
    if (found && beats(found, this.best)) {
      this.best = found;
      return "improved";
    }
    if (found && beats(found, from)) return "stale";
    return isFinished && from === this.best ? "exhausted" : "unfinished";
  }

  /** Runs `step` over and over on every thread, until it returns false there or the run stops. */
  async onEveryThread(step: () => Promise<boolean>): Promise<void> {
    const repeat = async (): Promise<void> => {
      while (!this.run.shouldStop() && (await step()));
    };
    await Promise.all(range(this.run.threads).map(repeat));
  }
}

export function periodsLabel(run: Run, periods: number[]): string {
  return `periods ${periods.map((period) => run.plant.periodIds[period]).join(", ")}`;
}
