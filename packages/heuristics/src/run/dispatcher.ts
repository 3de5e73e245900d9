import { setTimeout as sleep } from "node:timers/promises";
import { InputError, messageOf } from "@lotsmith/core";
import { type Executor, WorkerGone } from "./executor.ts";
import type { ExecuteOptions } from "./method.ts";
import { OutOfMemory } from "./out-of-memory.ts";
import type { Reporter } from "./task.ts";
import { usableThreads } from "./usable-threads.ts";
import { WorkerDesk, type WorkerNews } from "./worker-desk.ts";

const MOST_ATTEMPTS = 3;
/** So that a method which keeps asking for a task that cannot work does not spin. */
const PAUSE_MILLISECONDS = 50;

export interface DispatchListener {
  shouldStop(): boolean;
  onWorker(news: WorkerNews): void;
  warn(message: string): void;
}

/** Hands tasks to the workers, in the order asked, and tries again those that fail or lose their worker. */
export class Dispatcher {
  /** Why a task was last given up, unless one has succeeded since. */
  lastFailure: unknown;
  isClosed = false;
  readonly desk: WorkerDesk;
  readonly #executor: Executor;
  readonly #listener: DispatchListener;
  readonly #failuresByTask = new Map<string, number>();
  #failuresInARow = 0;

  /** An executor with a crew of its own overrules `threads`. */
  constructor(executor: Executor, threads: number, listener: DispatchListener) {
    this.#executor = executor;
    this.#listener = listener;
    this.desk = new WorkerDesk(executor.watchCrew ? 0 : threads, listener.onWorker);
    executor.watchCrew?.((crew) => this.desk.change(crew));
  }

  get usableWorkers(): number {
    return this.#executor.watchCrew ? this.desk.size : usableThreads(this.desk.size);
  }

  /** Whether so many attempts have failed, with no success between, that going on is pointless. */
  get isHopeless(): boolean {
    return this.lastFailure !== undefined && this.#failuresInARow >= MOST_ATTEMPTS * (this.desk.size + 3);
  }

  async execute(task: string, input: unknown, reporter: Reporter, options: ExecuteOptions): Promise<unknown> {
    const label = options.label ?? task;
    for (;;) {
      const worker = this.desk.takeIdle(label) ?? (await this.desk.waitForOne(label));
      try {
        return await this.#withRetries(task, () =>
          this.#executor.execute(task, input, reporter, options.seconds, worker),
        );
      } catch (error) {
        if (!(error instanceof WorkerGone) || this.isClosed || this.#listener.shouldStop()) throw error;
        this.#listener.warn(`${error.message}; its work goes to the next free worker`);
      } finally {
        this.desk.giveBack(worker);
      }
    }
  }

  close(): Promise<void> {
    this.isClosed = true;
    return this.#executor.close();
  }

  async #withRetries(task: string, attempt: () => Promise<unknown>): Promise<unknown> {
    for (;;) {
      try {
        if (this.isClosed) throw new Error("the run has ended");
        const output = await attempt();
        this.#failuresByTask.delete(task);
        this.#failuresInARow = 0;
        this.lastFailure = undefined;
        return output;
      } catch (error) {
        if (error instanceof InputError || error instanceof WorkerGone) throw error;
        const isWorthRetrying = !this.isClosed && this.#recordFailure(task, error) < MOST_ATTEMPTS;
        await sleep(PAUSE_MILLISECONDS);
        if (!isWorthRetrying || this.#listener.shouldStop()) throw error;
      }
    }
  }

  /** Returns how often this kind of task has failed since it last worked. */
  #recordFailure(task: string, error: unknown): number {
    // It would only fill the heap again, and as slowly.
    const failures = error instanceof OutOfMemory ? MOST_ATTEMPTS : (this.#failuresByTask.get(task) ?? 0) + 1;
    this.#failuresByTask.set(task, failures);
    this.#failuresInARow++;
    if (failures >= MOST_ATTEMPTS) this.lastFailure = error;
    this.#listener.warn(`lost a task (${task}): ${messageOf(error)}`);
    return failures;
  }
}
