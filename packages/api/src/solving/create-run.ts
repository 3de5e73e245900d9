import {
  BackendError,
  checkPlan,
  dataWarnings,
  type Decisions,
  freezePeriods,
  type Problem,
  withPeriodNames,
} from "@lotsmith/core";
import { FORMULATIONS, methodNamed } from "../methods.ts";
import { explainTask, Supervisor } from "@lotsmith/heuristics";
import { chooseBackend, type ChosenBackend } from "../backends/choose-backend.ts";
import { refuseOversizeModel } from "./memory-need.ts";
import { type SolveOptions, timeLimitOf } from "./solve-options.ts";
import { withoutProofs } from "./without-proofs.ts";
import type { Workers } from "./workers.ts";

const LONGEST_TIMER = 2 ** 31 - 1;

export interface Circumstances {
  workers: Workers;
  /** When the time limit began to run, on the scale of `performance.now()`. */
  startedAt: number;
  /** Seconds of the time limit to keep for after the search. */
  reserve?: number;
  warnings?: string[];
}

/** A module that hangs while it loads must not hold the run past its time limit. */
function inTime(loading: Promise<ChosenBackend>, name: string, deadline: number): Promise<ChosenBackend> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new BackendError(`backend "${name}" had not loaded by the time limit`));
    const timer = setTimeout(
      giveUp,
      Math.min(LONGEST_TIMER, Math.max(deadline - performance.now(), 0) + 500),
    );
    loading.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

function startWarnings(problem: Problem, start: Decisions | undefined): string[] {
  const faults = start ? checkPlan(problem, start).faults : [];
  const misfits = faults.filter(({ rule }) => rule === "unknown-name" || rule === "route");
  if (misfits.length === 0) return [];
  return [
    `left out what has no place in this problem, ${misfits.length} of the start's entries. ${misfits[0].message}`,
  ];
}

/** Wires a valid problem and valid options into a search that is ready to run. */
export async function createRun(
  problem: Problem,
  options: Omit<SolveOptions, "signal">,
  { workers, startedAt, reserve, warnings = [] }: Circumstances,
): Promise<Supervisor> {
  const { method = "auto", backend: wanted = "auto", backendOptions = {}, seed = 1, ...rest } = options;
  const {
    timeLimit: _,
    threads: __,
    redis: ___,
    gap,
    stallLimit,
    start,
    freeze,
    onEvent = () => {},
    ...methodOptions
  } = rest;
  const { threads, isThirdParty, remoteBackend } = workers;
  const timeLimit = timeLimitOf(options);
  const chosenMethod = methodNamed(method);
  const planned = start && freeze ? freezePeriods(problem, start, freeze) : problem;
  if (method === "mip") refuseOversizeModel(planned, options.formulation);
  // With no thread here, no solver is needed here.
  const loading: Promise<ChosenBackend> =
    remoteBackend === undefined
      ? chooseBackend(wanted, backendOptions)
      : Promise.resolve({ name: remoteBackend, url: "", options: {} });
  const backend = await (isThirdParty ? inTime(loading, wanted, startedAt + 1000 * timeLimit) : loading);
  const fallback = backend.fallbackReason ? [`using the slower wasm backend: ${backend.fallbackReason}`] : [];
  const search = { method: chosenMethod, openExecutor: workers.open };
  const { optionsThatVoidProofs = [] } = backend;
  return new Supervisor(planned, {
    ...(optionsThatVoidProofs.length > 0 ? withoutProofs(search, optionsThatVoidProofs) : search),
    options: methodOptions,
    formulations: FORMULATIONS,
    explainTask,
    backend: { ...backend, isThirdParty },
    threads,
    seed,
    timeLimit,
    startedAt,
    reserve,
    gap,
    stallLimit,
    start: start && withPeriodNames(problem, start),
    warnings: [
      ...warnings,
      ...(workers.warnings ?? []),
      ...dataWarnings(problem),
      ...startWarnings(problem, start),
      ...fallback,
    ],
    onEvent,
  });
}

/** Runs the search, and stops it when `signal` aborts. */
export function runUntilAborted(
  search: Supervisor,
  signal: AbortSignal | undefined,
): ReturnType<Supervisor["run"]> {
  const stop = (): void => search.stop();
  if (signal?.aborted) stop();
  signal?.addEventListener("abort", stop);
  return search.run().finally(() => signal?.removeEventListener("abort", stop));
}
