import { availableParallelism } from "node:os";
import { serialize } from "node:v8";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { messageOf } from "@lotsmith/core";
import { Piscina } from "piscina";
import type { Executor, ExecutorListener, WorkerSetup } from "../executor.ts";
import { RunClock } from "../run-clock.ts";
import type { Reporter } from "../task.ts";
import { usableThreads } from "../usable-threads.ts";
import { HangTimer, TICK_SECONDS } from "./hang-timer.ts";
import {
  type Outcome,
  outputOf,
  replay,
  type Report,
  type TaskRequest,
  workerLost,
} from "./worker-protocol.ts";

/** Seconds that work may be overdue. HiGHS can spend this long in presolve without looking at the clock. */
const DEFAULT_PATIENCE = 20;

function shared(value: unknown): SharedArrayBuffer {
  const bytes = serialize(value);
  const memory = new SharedArrayBuffer(bytes.length);
  new Uint8Array(memory).set(bytes);
  return memory;
}

/**
 * Piscina's worker threads, for one run. The first starts at once, so that it loads while the problem is read;
 * the others start only when there are tasks for them.
 */
export class ThreadPool {
  readonly #piscina: Piscina<TaskRequest, Outcome>;
  readonly #patience: number;
  #listener: ExecutorListener | undefined;

  constructor(workerUrl: string, threads: number, patience: number = DEFAULT_PATIENCE) {
    const maxThreads = usableThreads(threads);
    this.#patience = patience * Math.max(1, maxThreads / availableParallelism());
    this.#piscina = new Piscina({
      filename: workerUrl,
      minThreads: 1,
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

  serve({ problem, backend, clock }: WorkerSetup, listener: ExecutorListener): Executor {
    this.#listener = listener;
    const setup = shared({ problem, backend });
    return {
      execute: async (task, input, reporter, seconds = Infinity) =>
        outputOf(await this.#run({ task, input, setup, clock, seconds }, reporter, backend.name)),
      close: () => this.close(),
    };
  }

  close(): Promise<void> {
    return this.#piscina.destroy();
  }

  async #run(
    request: Omit<TaskRequest, "reports" | "hangTimer">,
    reporter: Reporter,
    backend: string,
  ): Promise<Outcome> {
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
      throw workerLost(backend, hung.signal.aborted ? "hung" : `died (${messageOf(error)})`);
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
