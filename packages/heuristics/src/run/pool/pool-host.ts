import type { Executor } from "../executor.ts";
import { RunClock } from "../run-clock.ts";
import { ThreadPool } from "./thread-pool.ts";
import {
  type Outcome,
  outcomeOf,
  type PackedSetup,
  type Report,
  reporterThatSends,
} from "./worker-protocol.ts";

/** Seconds that a third party's solver may be overdue. */
const PATIENCE = 4;

export type ToHost =
  | { type: "setup"; setup: Omit<PackedSetup, "clock"> }
  | { type: "deadline"; deadline: number }
  | { type: "task"; id: number; task: string; input: unknown; seconds?: number };

export type FromHost =
  | { type: "report"; id: number; report: Report }
  | { type: "outcome"; id: number; outcome: Outcome }
  | { type: "warning"; message: string };

/** Ends a host together with any solver processes that it started. */
export function killHost(pid: number): void {
  try {
    process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
  } catch {
    // They have all ended already.
  }
}

/**
 * The main thread of a `HostedPool`'s process. It only passes messages, so it stays responsive. If `vet` throws for the
 * packed problem, so does every task.
 */
export function hostPool(workerUrl: string, threads: number, vet?: (problem: Uint8Array) => void): void {
  const clock = new RunClock();
  const leave = (): void => killHost(process.pid);
  const send = (message: FromHost): void =>
    void process.send!(message, (error: Error | null) => error && leave());
  const warn = (message: string): void => send({ type: "warning", message });
  const openPool = async (setup: Omit<PackedSetup, "clock">): Promise<Executor> => {
    const patience = setup.backend.isThirdParty ? PATIENCE : undefined;
    // No solver outlives the run, since this process is killed at its end.
    const pool = new ThreadPool(workerUrl, threads, { patience, mayAddTime: true });
    vet?.(setup.problem);
    return pool.servePacked({ ...setup, clock: clock.memory }, { warn, log: console.error });
  };
  let executor: Promise<Executor>;

  process.on("disconnect", leave);
  process.on("message", async (message: ToHost) => {
    if (message.type === "deadline") clock.deadline = message.deadline;
    else if (message.type === "setup") (executor = openPool(message.setup)).catch(() => {});
    else {
      const { id, task, input, seconds } = message;
      const reporter = reporterThatSends((report) => send({ type: "report", id, report }));
      send({
        type: "outcome",
        id,
        outcome: await outcomeOf(executor.then((pool) => pool.execute(task, input, reporter, seconds))),
      });
    }
  });
}
