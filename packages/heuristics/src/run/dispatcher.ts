import { setTimeout as sleep } from "node:timers/promises";
import { InputError, messageOf, range } from "@lotsmith/core";
import type { Executor } from "./executor.ts";
import type { ExecuteOptions } from "./method.ts";
import { OutOfMemory } from "./out-of-memory.ts";
import type { Reporter } from "./task.ts";

const MOST_ATTEMPTS = 3;
/** So that a method which keeps asking for a task that cannot work does not spin. */
const PAUSE_MILLISECONDS = 50;

export interface DispatchListener {
  shouldStop(): boolean;
  onTask(worker: number, label: string | null): void;
  warn(message: string): void;
}

/** Hands tasks to a fixed number of workers, in the order asked, and tries again those that fail. */
export class Dispatcher {
  /** Why a task was last given up, unless one has succeeded since. */
  lastFailure: unknown;
  isClosed = false;
  readonly #executor: Executor;
  readonly #threads: number;
  readonly #listener: DispatchListener;
  readonly #idle: number[];
  readonly #waiting: ((worker: number) => void)[] = [];
  readonly #failuresByTask = new Map<string, number>();
  #failuresInARow = 0;

  constructor(executor: Executor, threads: number, listener: DispatchListener) {
    this.#executor = executor;
    this.#threads = threads;
    this.#listener = listener;
    this.#idle = range(threads);
  }

  get busyWorkers(): number {
    return this.#threads - this.#idle.length;
  }

  /** Whether so many attempts have failed, with no success between, that going on is pointless. */
  get isHopeless(): boolean {
    return this.lastFailure !== undefined && this.#failuresInARow >= MOST_ATTEMPTS * (this.#threads + 3);
  }

  async execute(task: string, input: unknown, reporter: Reporter, options: ExecuteOptions): Promise<unknown> {
    const worker = this.#idle.shift() ?? (await new Promise<number>((take) => this.#waiting.push(take)));
    this.#listener.onTask(worker, options.label ?? task);
    try {
      return await this.#withRetries(task, () =>
        this.#executor.execute(task, input, reporter, options.seconds),
      );
    } finally {
      this.#listener.onTask(worker, null);
      const next = this.#waiting.shift();
      if (next) next(worker);
      else this.#idle.unshift(worker);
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
        if (error instanceof InputError) throw error;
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
