import type { Model } from "../../model/model.ts";
import type { Backend, BackendOptions, Capabilities, SolveRequest, Solver, StopReason } from "../backend.ts";
import { checkAnswer } from "../check-answer.ts";
import type { Solution } from "../session.ts";
import { awaitAnswer } from "../watchdog.ts";

/** Far more than any sample needs, so that only a solver that hangs meets it. */
const AMPLE_SECONDS = 8;
const GAP = 1e-6;

export interface Check {
  name: string;
  /** The check is skipped for a backend that does not declare this. */
  needs?: keyof Capabilities;
  /** Throws, saying what was wrong, to fail. */
  run(trial: Trial): Promise<void>;
}

/** Drives a backend directly, since a session's fallbacks would cover up the faults that we are looking for. */
export class Trial {
  readonly backend: Backend;
  readonly options: BackendOptions;
  readonly #open = new Set<Solver>();

  constructor(backend: Backend, options: BackendOptions) {
    this.backend = backend;
    this.options = options;
  }

  async open(model: Model): Promise<Solver> {
    const solver = await this.backend.open(model, this.options);
    this.#open.add(solver);
    return solver;
  }

  /** Solves, and checks the answer against `model`, which is what the solver should hold by now. */
  async ask(solver: Solver, model: Model, request: SolveRequest = {}): Promise<Solution> {
    const full = { timeLimit: AMPLE_SECONDS, gap: GAP, ...request };
    const answer = Promise.resolve(solver.solve(full));
    return checkAnswer(model, await awaitAnswer(answer, full), full.gap);
  }

  async solve(model: Model, request?: SolveRequest): Promise<Solution> {
    return this.ask(await this.open(structuredClone(model)), model, request);
  }

  dispose(): void {
    for (const solver of this.#open) solver.dispose?.();
  }
}

export function expectThat(holds: boolean, complaint: string): void {
  if (!holds) throw new Error(complaint);
}

export function expectNear(what: string, actual: number | undefined, expected: number): void {
  const isNear = Math.abs((actual ?? NaN) - expected) <= 1e-5 * (1 + Math.abs(expected));
  expectThat(isNear, `${what} is ${actual}, but should be ${expected}`);
}

export function expectReason({ reason }: Solution, expected: StopReason): void {
  expectThat(reason === expected, `the reason is "${reason}", but should be "${expected}"`);
}

export function expectOptimum(solution: Solution, optimum: number): void {
  expectReason(solution, "optimal");
  expectNear("the objective", solution.objective, optimum);
  expectNear("the bound", solution.bound, optimum);
}
