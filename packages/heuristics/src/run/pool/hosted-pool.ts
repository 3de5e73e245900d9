import { type ChildProcess, fork } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { packProblem } from "@lotsmith/core";
import type { Executor, ExecutorListener, WorkerSetup } from "../executor.ts";
import { announcesFullHeap, heapFlags, OutOfMemory } from "../out-of-memory.ts";
import { RunClock } from "../run-clock.ts";
import type { Reporter } from "../task.ts";
import { type FromHost, killHost, type ToHost } from "./pool-host.ts";
import { type Outcome, outputOf, type PackedSetup, replay, workerLost } from "./worker-protocol.ts";

export * from "../out-of-memory.ts";

const CLOCK_MILLISECONDS = 20;
/** A host's exit can be heard of before the last lines that it printed, which say why. */
const LAST_WORDS_MILLISECONDS = 200;

interface RunningTask {
  reporter: Reporter;
  resolve(outcome: Outcome): void;
  reject(error: Error): void;
}

/**
 * A `ThreadPool` in a process of its own, for a third party's backend, a very large problem or another machine's run. A thread that
 * crashes in native code or fills its heap can take its process with it, and one that is stuck in native code keeps
 * it from exiting; neither must be the process that holds the plan.
 */
export class HostedPool implements Executor {
  readonly #hostUrl: string;
  readonly #threads: number;
  readonly #setup: WorkerSetup | PackedSetup;
  readonly #listener: ExecutorListener;
  readonly #clock: RunClock;
  readonly #running = new Map<number, RunningTask>();
  readonly #clockWatch = setInterval(() => this.#sendDeadline(), CLOCK_MILLISECONDS);
  #host: ChildProcess | undefined;
  #sentDeadline = NaN;
  #lastId = 0;

  constructor(
    hostUrl: string,
    threads: number,
    setup: WorkerSetup | PackedSetup,
    listener: ExecutorListener,
  ) {
    this.#hostUrl = hostUrl;
    this.#threads = threads;
    this.#setup = setup;
    this.#listener = listener;
    this.#clock = new RunClock(setup.clock);
  }

  async execute(task: string, input: unknown, reporter: Reporter, seconds?: number): Promise<unknown> {
    if (!this.#host) this.#startHost();
    this.#sendDeadline();
    const id = ++this.#lastId;
    const outcome = new Promise<Outcome>((resolve, reject) => {
      this.#running.set(id, { reporter, resolve, reject });
      this.#send({ type: "task", id, task, input, seconds });
    });
    return outputOf(await outcome.finally(() => this.#running.delete(id)));
  }

  async close(): Promise<void> {
    clearInterval(this.#clockWatch);
    if (this.#host) this.#dropHost(this.#host, this.#lost("was ended"));
  }

  #startHost(): void {
    const host = fork(fileURLToPath(this.#hostUrl), [String(this.#threads)], {
      execArgv: heapFlags(),
      serialization: "advanced",
      stdio: ["ignore", "pipe", "pipe", "ipc"],
      // A process group of its own: Ctrl-C does not reach it, and its solvers can be ended with it.
      detached: process.platform !== "win32",
    });
    this.#host = host;
    host.on("message", (message: FromHost) => this.#receive(message));
    host.on("error", (error) => this.#dropHost(host, this.#lost(`could not start (${error.message})`)));
    host.on("exit", (code, signal) => {
      const drop = (): void => this.#dropHost(host, this.#lost(`crashed (${signal ?? `exit code ${code}`})`));
      host.on("close", drop);
      setTimeout(drop, LAST_WORDS_MILLISECONDS).unref();
    });
    for (const input of [host.stdout, host.stderr])
      if (input) createInterface({ input }).on("line", (line) => this.#hear(host, line));
    const { problem, backend } = this.#setup;
    const packed = problem instanceof Uint8Array ? problem : packProblem(problem);
    this.#send({ type: "setup", setup: { problem: packed, backend } });
    this.#sentDeadline = NaN;
  }

  #hear(host: ChildProcess, line: string): void {
    if (announcesFullHeap(line)) this.#dropHost(host, new OutOfMemory());
    else if (host === this.#host && line !== "") this.#listener.log(line);
  }

  #lost(how: string): Error {
    return workerLost(this.#setup.backend.name, how);
  }

  #dropHost(host: ChildProcess, cause: Error): void {
    if (host !== this.#host) return;
    this.#host = undefined;
    if (host.pid !== undefined) killHost(host.pid);
    host.stdout?.destroy();
    host.stderr?.destroy();
    for (const { reject } of this.#running.values()) reject(cause);
  }

  #receive(message: FromHost): void {
    if (message.type === "warning") return this.#listener.warn(message.message);
    const task = this.#running.get(message.id);
    if (!task) return;
    if (message.type === "report") replay(message.report, task.reporter);
    else task.resolve(message.outcome);
  }

  #sendDeadline(): void {
    const { deadline } = this.#clock;
    if (deadline !== this.#sentDeadline) this.#send({ type: "deadline", deadline });
    this.#sentDeadline = deadline;
  }

  #send(message: ToHost): void {
    // A message can only be lost with the host, whose exit is dealt with.
    this.#host?.send(message, () => {});
  }
}
