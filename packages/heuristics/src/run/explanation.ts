import { compilePlant, countShortages, type Plant } from "@lotsmith/core";
import type { Executor } from "./executor.ts";
import { RunClock } from "./run-clock.ts";
import type { Reporter, Task } from "./task.ts";

/** Given its seconds, returns sentences for the user. */
export type ExplainTask = Task<{ seconds: number }, string[]>;

/** Seconds that the task has to hand in its sentences once its time is up. */
const GRACE = 0.3;

/** Finds out why there is no plan, with a worker and a clock of its own: the search's may be stuck or stopped. */
export class Explanation {
  readonly #plant: Plant;
  readonly #found: Promise<string[] | undefined>;
  #giveUp = (): void => {};

  constructor(
    task: ExplainTask,
    plant: Plant,
    seconds: number,
    reporter: Reporter,
    open: (clock: RunClock) => Executor,
  ) {
    const clock = new RunClock();
    clock.allow(seconds);
    const executor = open(clock);
    const timer = setTimeout(() => this.cancel(), 1000 * (seconds + GRACE));
    this.#plant = plant;
    this.#found = new Promise<string[]>((resolve, reject) => {
      this.#giveUp = reject;
      (executor.execute(task.name, { seconds }, reporter) as Promise<string[]>).then(resolve, reject);
    })
      .catch(() => undefined)
      .finally(() => {
        clearTimeout(timer);
        clock.stop();
        void executor.close();
      });
  }

  /** Never rejects. If the task fails or is cut short, what plain counting shows takes its place. */
  async sentences(): Promise<string[]> {
    return (await this.#found) ?? countShortages(compilePlant(this.#plant.problem));
  }

  cancel(): void {
    this.#giveUp();
  }
}
