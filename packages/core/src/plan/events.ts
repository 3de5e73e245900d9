import type { Plan, ProgressPoint, RunRecord } from "./plan.ts";

/** `complete`: the method had nothing left to try. `gap`: the bound came close enough. `stopped`: by the user. */
export type EndReason = "complete" | "gap" | "time-limit" | "stall-limit" | "stopped" | "failed";

export type SolveEventBody =
  /** `timeLimit` is null when only a work limit ends the run. */
  | ({ type: "started"; timeLimit: number | null } & Omit<RunRecord, "seconds">)
  /** A better plan, already checked. `source` is the kind of task that found it. */
  | { type: "plan"; plan: Plan; source: string }
  /** A higher proven bound. */
  | { type: "bound"; bound: number; source: string }
  /**
   * What a worker, counted from 0, is doing now; null when it is idle. In a run on several machines each has a `host`,
   * joins with its first event and leaves with `hasLeft`.
   */
  | { type: "task"; worker: number; task: string | null; host?: string; hasLeft?: boolean }
  /** Where a method of several steps has got to. */
  | { type: "stage"; stage: string }
  | { type: "time-limit"; timeLimit: number }
  /** A `note` is also saved in the plan. A `log` is a line that a third party's backend printed. */
  | { type: "note" | "warning" | "log"; message: string }
  | { type: "finished"; plan: Plan; reason: EndReason };

/** Plain data, read alike by the dashboard, the log lines and the library's callback. */
export type SolveEvent = SolveEventBody & {
  /** Since the run began. */
  seconds: number;
};

const MOST_PROGRESS_POINTS = 200;

/** Adds a point to a history of bounded length, which gives up its most crowded point when it is full. */
export function withProgressPoint(history: readonly ProgressPoint[], point: ProgressPoint): ProgressPoint[] {
  const points = [...history, point];
  if (points.length <= MOST_PROGRESS_POINTS) return points;
  const room = points.slice(2).map((next, k) => next.seconds - points[k].seconds);
  return points.toSpliced(1 + room.indexOf(Math.min(...room)), 1);
}
