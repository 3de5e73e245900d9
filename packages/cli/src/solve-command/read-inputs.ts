import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { InputError, type InputIssue, type PlanFile, type Problem, sum, unpackProblem } from "@lotsmith/core";
import { readPlan, readProblem } from "@lotsmith/formats";

/** Below these, reading is over in a moment. Workbooks unpack, and a table's changeover rules expand. */
const QUICK_BYTES = { json: 5_000_000, other: 100_000, tables: 16_000 };
/** Taking a problem over and setting up its search holds this thread for about this share of its reading time. */
const SHARE_TO_SET_UP = 0.25;
const MILLISECONDS_OF_GRACE = 500;
const LONGEST_TIMER = 2 ** 31 - 1;

export interface InputPaths {
  problem: string;
  start?: string;
}

export interface Inputs {
  problem: Problem;
  start?: PlanFile;
  warnings: string[];
}

export type ReaderAnswer =
  | { problem: Uint8Array; rest: string }
  | { issues: readonly InputIssue[]; file?: string };

export async function readHere(paths: InputPaths, signal?: AbortSignal): Promise<Inputs> {
  const warnings: string[] = [];
  const reading = { onWarning: (message: string): void => void warnings.push(message), signal };
  const problem = await readProblem(paths.problem, reading);
  const start = paths.start === undefined ? undefined : await readPlan(paths.start, { ...reading, problem });
  return { problem, start, warnings };
}

async function isQuickToRead(path: string): Promise<boolean> {
  const file = await stat(path);
  if (file.isDirectory()) {
    const tables = await Promise.all((await readdir(path)).map((name) => stat(join(path, name))));
    return sum(tables.map(({ size }) => size)) < QUICK_BYTES.tables;
  }
  const form = /\.json$/i.test(path) ? "json" : /\.xls[xm]$/i.test(path) ? "tables" : "other";
  return file.isFile() && file.size < QUICK_BYTES[form];
}

function readOnThread(paths: InputPaths, signal: AbortSignal, deadline: number): Promise<Inputs | undefined> {
  const reader = new Worker(new URL("./reader-thread.js", import.meta.url), {
    workerData: paths,
    execArgv: [],
  });
  const began = performance.now();
  const lastChance = began + (deadline + MILLISECONDS_OF_GRACE - began) / (1 + SHARE_TO_SET_UP);
  let timer: NodeJS.Timeout | undefined;
  return new Promise<Inputs | undefined>((resolve, reject) => {
    const giveUp = (): void => resolve(undefined);
    timer = setTimeout(giveUp, Math.min(LONGEST_TIMER, Math.max(0, lastChance - began)));
    if (signal.aborted) giveUp();
    signal.addEventListener("abort", giveUp);
    reader.on("message", (answer: ReaderAnswer) => {
      if ("problem" in answer)
        resolve({ ...(JSON.parse(answer.rest) as Inputs), problem: unpackProblem(answer.problem) });
      else reject(new InputError(answer.issues, answer.file));
    });
    reader.on("error", (error: NodeJS.ErrnoException) => {
      const advice =
        "is too large to read in this heap; allow more with NODE_OPTIONS=--max-old-space-size=MEGABYTES";
      reject(error.code === "ERR_WORKER_OUT_OF_MEMORY" ? new InputError(advice, paths.problem) : error);
    });
  }).finally(() => {
    clearTimeout(timer);
    void reader.terminate();
  });
}

/**
 * Reads the problem and the start, or gives undefined if `signal` or `deadline` (as `performance.now()`) comes first.
 * A parser can hold its thread for many seconds, so whatever may take long is read on another.
 */
export async function readInputs(
  paths: InputPaths,
  signal: AbortSignal,
  deadline: number,
): Promise<Inputs | undefined> {
  const given = paths.start === undefined ? [paths.problem] : [paths.problem, paths.start];
  // The reader has better words for a path that cannot be opened.
  const quick = await Promise.all(given.map((path) => isQuickToRead(path).catch(() => false)));
  if (!quick.every(Boolean)) return readOnThread(paths, signal, deadline);
  return readHere(paths, signal).catch((error: unknown) =>
    signal.aborted && error === signal.reason ? undefined : Promise.reject(error),
  );
}
