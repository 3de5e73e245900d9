import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { messageOf, packProblem } from "@lotsmith/core";
import { Piscina } from "piscina";
import { cores } from "../cores.ts";
import type { Executor, ExecutorListener, WorkerSetup } from "../executor.ts";
import { OutOfMemory } from "../out-of-memory.ts";
import { RunClock } from "../run-clock.ts";
import type { Reporter } from "../task.ts";
import { usableThreads } from "../usable-threads.ts";
import { HangTimer, TICK_SECONDS } from "./hang-timer.ts";
import {
  type Outcome,
  outputOf,
  type PackedSetup,
  replay,
  type Report,
  reporterThatSends,
  type TaskRequest,
  workerLost,
} from "./worker-protocol.ts";

export { cores };

/** How far beyond the run's end a solver's own limit lies, where the user may yet add time. */
const SECONDS_TO_ADD = 3600;
/** Seconds that work may be overdue. HiGHS can spend this long in presolve without looking at the clock. */
const DEFAULT_PATIENCE = 20;
const UNHEARD = reporterThatSends(() => {});

export interface PoolOptions {
  /**
   * Workers to start at once, so that they load while the problem is read, and then take it in side by side. Others
   * start on demand. Default 1.
   */
  startNow?: number;
  patience?: number;
  /** Whether the run's deadline may be put off while a solver is at work. */
  mayAddTime?: boolean;
}

function shared(bytes: Uint8Array): SharedArrayBuffer {
  const memory = new SharedArrayBuffer(bytes.length);
  new Uint8Array(memory).set(bytes);
  return memory;
}

/** Piscina's worker threads, for one run. */
export class ThreadPool {
  readonly #piscina: Piscina<TaskRequest, Outcome>;
  readonly #patience: number;
  readonly #spareSeconds: number;
  readonly #startNow: number;
  #listener: ExecutorListener | undefined;

  constructor(workerUrl: string, threads: number, options: PoolOptions = {}) {
    const { startNow = 1, patience = DEFAULT_PATIENCE, mayAddTime } = options;
    const maxThreads = usableThreads(threads);
    this.#patience = patience * Math.max(1, maxThreads / cores());
    this.#startNow = startNow;
    this.#spareSeconds = mayAddTime ? SECONDS_TO_ADD : 0;
    this.#piscina = new Piscina({
      filename: workerUrl,
      minThreads: startNow,
      maxThreads,
      stricterFIFO: true,
      idleTimeout: Infinity,
      // Flags of the caller's, such as --input-type, would keep a worker from starting.
      execArgv: [],
      // Blocking between tasks would freeze a backend's timers and child processes.
      atomics: "disabled",
      recordTiming: false,
    });
    this.#piscina.on("error", (error) => this.#listener?.warn(`an idle worker died: ${messageOf(error)}`));
  }

  serve(setup: WorkerSetup, listener: ExecutorListener): Executor {
    return this.servePacked({ ...setup, problem: packProblem(setup.problem) }, listener);
  }

  servePacked({ problem, backend, clock }: PackedSetup, listener: ExecutorListener): Executor {
    this.#listener = listener;
    const setup = { problem: shared(problem), backend, clock, spareSeconds: this.#spareSeconds };
    // A search begins with one task, and a large problem takes each further worker a second. If this fails, so will a task.
    for (let worker = 0; this.#startNow > 1 && worker < this.#startNow; worker++)
      this.#run({ ...setup, input: undefined, seconds: Infinity }, UNHEARD).catch(() => {});
    return {
      execute: async (task, input, reporter, seconds = Infinity) =>
        outputOf(await this.#run({ ...setup, task, input, seconds }, reporter)),
      close: () => this.close(),
    };
  }

  close(): Promise<void> {
    return this.#piscina.destroy();
  }

  async #run(request: Omit<TaskRequest, "reports" | "hangTimer">, reporter: Reporter): Promise<Outcome> {
    const { port1: inbox, port2: reports } = new MessageChannel();
    inbox.on("message", (report: Report) => replay(report, reporter));
    const timer = new HangTimer();
    const hung = new AbortController();
    const watch = this.#watch(timer, new RunClock(request.clock), hung);
    try {
      const options = { transferList: [reports] as never, signal: hung.signal };
      return await this.#piscina.run({ ...request, reports, hangTimer: timer.memory }, options);
    } catch (error) {
      if (error instanceof Error && "failure" in error) return error as Outcome;
      if ((error as NodeJS.ErrnoException).code === "ERR_WORKER_OUT_OF_MEMORY") throw new OutOfMemory();
      throw workerLost(request.backend.name, hung.signal.aborted ? "hung" : `died (${messageOf(error)})`);
    } finally {
      clearInterval(watch);
      for (let left; (left = receiveMessageOnPort(inbox));) replay(left.message as Report, reporter);
      inbox.close();
    }
  }

  #watch(timer: HangTimer, clock: RunClock, hung: AbortController): NodeJS.Timeout {
    const firstDeadline = clock.deadline;
    return setInterval(() => {
      // A task that follows the clock rightly goes on when the user adds time.
      const added = clock.deadline > firstDeadline ? (clock.deadline - firstDeadline) / 1000 : 0;
      if (timer.tick() > this.#patience + added) hung.abort();
    }, 1000 * TICK_SECONDS);
  }
}
