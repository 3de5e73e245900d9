import type { TaskContext } from "../../run/task.ts";
import { PORTFOLIO } from "../tuning/continuous.ts";

/** How much a task may do: seconds, or when counted, as many steps as usually take that long. */
export interface Effort {
  work: number;
  counted: boolean;
}

/** Measures a task's progress through its effort. */
export class Meter {
  readonly #effort: Effort;
  readonly #context: Pick<TaskContext, "shouldStop">;
  readonly #began = performance.now();
  #plan: { steps: number } = { steps: 0 };
  #earlierSteps = 0;
  #workBeforeStart = 0;

  constructor(effort: Effort, context: Pick<TaskContext, "shouldStop">) {
    this.#effort = effort;
    this.#context = context;
  }

  /** Counts this plan's steps from now on, in place of the last one's. */
  watch(plan: { steps: number }): void {
    this.#earlierSteps += this.#plan.steps;
    this.#plan = plan;
  }

  /** Leaves the work so far out of `progress`. */
  restart(): void {
    this.#workBeforeStart = this.workDone;
  }

  get isStopped(): boolean {
    return this.#context.shouldStop();
  }

  get workDone(): number {
    const { counted } = this.#effort;
    return counted
      ? (this.#earlierSteps + this.#plan.steps) / PORTFOLIO.stepsPerWork
      : (performance.now() - this.#began) / 1000;
  }

  /** From 0 to 1, and 1 once the run is stopped. */
  get progress(): number {
    return this.isStopped ? 1 : (this.workDone - this.#workBeforeStart) / this.#effort.work;
  }

  /** A measure of progress that runs from 0 now to 1 when the whole task's reaches `end`. */
  until(end: number): () => number {
    const start = this.progress;
    return () => (start >= end ? 1 : (this.progress - start) / (end - start));
  }
}
