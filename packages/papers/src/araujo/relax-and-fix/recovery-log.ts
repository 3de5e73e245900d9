import type { Reporter } from "@lotsmith/heuristics";

/** What can be done about a subproblem for which the solver has no solution of its own. */
const RECOVERIES = {
  completion: "nothing better than the start was found in time, so a greedy completion decided",
  retreat: "no solution was found, so the best plan so far replaced the fixings",
  backtrack: "the fixings were infeasible, so the part before was freed again",
  retry: "no solution was found in time, so more time was given",
};

export type Recovery = keyof typeof RECOVERIES;

/** Gathers recoveries, so that many of a kind make one note. */
export class RecoveryLog {
  readonly #steps = new Map<Recovery, Set<number>>();

  add(recovery: Recovery, step: number): void {
    this.#steps.set(recovery, (this.#steps.get(recovery) ?? new Set<number>()).add(step + 1));
  }

  /** Reports and forgets what has been added. */
  flush(reporter: Reporter, strategy: string): void {
    for (const [recovery, steps] of this.#steps)
      reporter.note(
        `${strategy}, subproblem${steps.size > 1 ? "s" : ""} ${[...steps].join(", ")}: ${RECOVERIES[recovery]}`,
      );
    this.#steps.clear();
  }
}
