import { range, type SolveEventBody } from "@lotsmith/core";
import { type Crew, WorkerGone } from "./executor.ts";

export type WorkerNews = Extract<SolveEventBody, { type: "task" }>;

interface Waiting {
  task: string;
  resolve(worker: number): void;
  reject(error: Error): void;
}

/** Knows which of a run's workers are present and which are busy, and lends them out in the order asked. */
export class WorkerDesk {
  /** The most workers that were present at once. */
  peak: number;
  /** With their hosts, which a pool on this machine does not name. */
  #present: ReadonlyMap<number, string | undefined>;
  #idle: number[];
  readonly #busy = new Map<number, string | undefined>();
  readonly #waiting: Waiting[] = [];
  readonly #tell: (news: WorkerNews) => void;
  readonly #listeners: (() => void)[] = [];

  constructor(workers: number, tell: (news: WorkerNews) => void) {
    this.peak = workers;
    this.#idle = range(workers);
    this.#present = new Map(this.#idle.map((worker) => [worker, undefined]));
    this.#tell = tell;
  }

  get size(): number {
    return this.#present.size;
  }

  get busy(): number {
    return this.#busy.size;
  }

  get hasIdle(): boolean {
    return this.#idle.length > 0;
  }

  onChange(listener: () => void): void {
    this.#listeners.push(listener);
  }

  /** A busy worker that is no longer in the crew leaves when its task ends. */
  change(crew: Crew): void {
    const before = this.#present;
    this.#present = crew;
    this.peak = Math.max(this.peak, crew.size);
    for (const worker of this.#idle) if (!crew.has(worker)) this.#announce(worker, null, before.get(worker));
    const joined = [...crew.keys()].filter((worker) => !before.has(worker) && !this.#busy.has(worker));
    for (const worker of joined) this.#announce(worker, null, crew.get(worker));
    this.#idle = [...this.#idle.filter((worker) => crew.has(worker)), ...joined];
    this.#serveWaiting();
    for (const listener of this.#listeners) listener();
  }

  takeIdle(task: string): number | undefined {
    const worker = this.#idle.shift();
    if (worker === undefined) return undefined;
    this.#busy.set(worker, this.#present.get(worker));
    this.#announce(worker, task, this.#present.get(worker));
    return worker;
  }

  waitForOne(task: string): Promise<number> {
    return new Promise((resolve, reject) => this.#waiting.push({ task, resolve, reject }));
  }

  giveBack(worker: number): void {
    this.#announce(worker, null, this.#busy.get(worker));
    this.#busy.delete(worker);
    // The last one used has its code compiled and its caches filled.
    if (this.#present.has(worker)) this.#idle.unshift(worker);
    this.#serveWaiting();
  }

  /** Lets a method that has been stopped wind up, where no worker is left to take its tasks. */
  turnAwayIfDeserted(): void {
    if (this.size > 0) return;
    for (const { reject } of this.#waiting.splice(0)) reject(new WorkerGone("no worker was left"));
  }

  #serveWaiting(): void {
    while (this.#waiting.length > 0 && this.hasIdle) {
      const { task, resolve } = this.#waiting.shift()!;
      resolve(this.takeIdle(task)!);
    }
  }

  #announce(worker: number, task: string | null, host: string | undefined): void {
    const whereabouts =
      host === undefined ? {} : this.#present.has(worker) ? { host } : { host, hasLeft: true };
    this.#tell({ type: "task", worker, task, ...whereabouts });
  }
}
