import { basename } from "node:path";
import {
  type BackendOptions,
  freezePeriods,
  InputError,
  messageOf,
  type Plan,
  printable,
  type Problem,
} from "@lotsmith/core";
import { summarizePlan } from "@lotsmith/formats";
import { createRun, runUntilAborted } from "@lotsmith/api/solving/create-run";
import { type SolveOptions, timeLimitOf } from "@lotsmith/api/solving/solve-options";
import type { Workers } from "@lotsmith/api/solving/workers";
import { checkOutputs } from "./check-outputs.ts";
import { canShowDashboard, DashboardProgress, type Subject } from "./dashboard-progress.ts";
import { endUnread } from "./end-unread.ts";
import { PlainProgress } from "./plain-progress.ts";
import { PlanSaver } from "./plan-saver.ts";
import { jsonProgress, type Progress, secondsOfProcess, warningsOnly } from "./progress.ts";
import { readInputs } from "./read-inputs.ts";
import type { StopRequest } from "./stop-request.ts";

export interface SolveFlags extends Omit<SolveOptions, "start" | "backendOptions" | "signal" | "onEvent"> {
  start?: string;
  backendOption?: BackendOptions;
  out?: string[];
  json?: boolean;
  progress?: "dashboard" | "plain" | "json";
  quiet?: boolean;
}

/** The most of the time limit that is kept for writing. */
const MOST_RESERVED = 0.25;

function chooseProgress({ quiet, progress = "dashboard" }: SolveFlags, subject: Subject): Progress {
  if (quiet) return warningsOnly;
  if (progress === "json") return jsonProgress;
  if (progress === "dashboard" && canShowDashboard()) return new DashboardProgress(subject);
  return new PlainProgress(Boolean(subject.problem.orders?.length));
}

function printResult(problem: Problem, plan: Plan, json: boolean): void {
  const text = json
    ? JSON.stringify(plan, null, 2)
    : printable(summarizePlan(problem, plan, { width: process.stdout.columns }));
  process.stdout.write(`${text}\n`);
}

/** The `solve` command, from its files to its exit code. */
export async function runSolve(
  path: string,
  flags: SolveFlags,
  workers: Workers,
  stop: StopRequest,
): Promise<number> {
  const {
    out = [],
    json = false,
    start: startPath,
    freeze,
    backendOption,
    progress: _,
    quiet: __,
    ...options
  } = flags;
  await checkOutputs(out, path);
  const inputs = await readInputs(
    { problem: path, start: startPath },
    stop.signal,
    1000 * timeLimitOf(options),
  );
  if (!inputs) {
    const { method = "auto", backend = "auto", seed = 1 } = options;
    const run = { method, backend, threads: workers.threads, seed, seconds: secondsOfProcess() };
    await endUnread(startPath === undefined ? [path] : [path, startPath], stop.signal.aborted, run, flags);
    return 1;
  }
  const { problem: read, start, warnings } = inputs;
  // Frozen here rather than in the search, so that reports show which periods are.
  const problem = start && freeze ? freezePeriods(read, start, freeze) : read;

  const progress = chooseProgress(flags, {
    problem,
    title: problem.name ?? basename(path),
    controls: { ...stop, addTime: (seconds) => search.addTime(seconds) },
    stopping: stop.signal,
  });
  const warn = (message: string): void =>
    progress.onEvent({ type: "warning", message, seconds: secondsOfProcess() });
  const saver = new PlanSaver(problem, out, warn);
  const onEvent: SolveOptions["onEvent"] = (event) => {
    if (event.type === "plan") saver.checkpoint(event.plan);
    progress.onEvent(event);
  };
  const reserve = Math.min(saver.secondsNeeded, MOST_RESERVED * timeLimitOf(options));
  const search = await createRun(
    problem,
    { ...options, backendOptions: backendOption, start, onEvent },
    // `performance.now()` counts from the start of the process.
    { workers, startedAt: 0, reserve, warnings },
  );

  stop.handOver();
  process.on("uncaughtException", (error) => {
    warn(`stopping early after an unexpected error: ${messageOf(error)}`);
    stop.stop();
  });
  const plan = await runUntilAborted(search, stop.signal).finally(() => progress.close?.());
  const failures = await saver.finish(plan);
  printResult(problem, plan, json);
  if (failures.length > 0) throw new InputError(failures.join("\n"));
  return plan.objective === null ? 1 : 0;
}
