import type { Plan, RunRecord } from "./plan/plan.ts";

export type SolveEventBody =
  | ({ type: "started"; timeLimit: number } & Omit<RunRecord, "seconds">)
  /** A better plan, already checked. `source` is the kind of task that found it. */
  | { type: "plan"; plan: Plan; source: string }
  /** A higher proven bound. */
  | { type: "bound"; bound: number; source: string }
  /** What a worker, counted from 0, is doing now; null when it is idle. */
  | { type: "task"; worker: number; task: string | null }
  /** Where a method of several steps has got to. */
  | { type: "stage"; stage: string }
  | { type: "time-limit"; timeLimit: number }
  | { type: "note" | "warning"; message: string }
  | { type: "finished"; plan: Plan };

/** Plain data, read alike by the dashboard, the log lines and the library's callback. */
export type SolveEvent = SolveEventBody & {
  /** Since the run began. */
  seconds: number;
};
