import { basename, join, parse, resolve } from "node:path";
import { runSweep } from "@lotsmith/api/scenarios/run-sweep";
import { type ScenarioOptions, sweepLimitOf } from "@lotsmith/api/scenarios/scenario-options";
import { filesOf } from "@lotsmith/api/scenarios/sweep-folder";
import {
  type BackendOptions,
  BASE,
  InputError,
  messageOf,
  printable,
  type ScenarioResult,
} from "@lotsmith/core";
import {
  COMPARISON_ENDINGS,
  comparisonJson,
  readScenarios,
  summarizeScenarios,
  writeComparison,
} from "@lotsmith/formats";
import { refuseOverwriting, warn } from "../plans/files.ts";
import { checkOutputs, endingOf } from "../solve-command/check-outputs.ts";
import { jsonProgress, printLine } from "../solve-command/progress.ts";
import { readInputs } from "../solve-command/read-inputs.ts";
import type { StopRequest } from "../solve-command/stop-request.ts";
import { SweepProgress, warnOfSweep } from "./sweep-progress.ts";

export interface ScenarioFlags extends Omit<
  ScenarioOptions,
  "start" | "backendOptions" | "folder" | "signal" | "onEvent"
> {
  start?: string;
  backendOption?: BackendOptions;
  out?: string[];
  json?: boolean;
  progress?: "plain" | "json";
  quiet?: boolean;
}

interface Paths {
  problem: string;
  scenarios: string;
}

/** For writing the comparison, and at most this share of the time limit. */
const RESERVE = { seconds: 0.3, share: 0.1 };

/** The folder, and every file that the comparison goes to. */
async function outputsOf(
  { problem, scenarios }: Paths,
  outs: string[],
): Promise<{ folder: string; files: string[] }> {
  const further = outs.filter((out) => COMPARISON_ENDINGS.includes(endingOf(out)));
  const [folder = `${parse(basename(resolve(scenarios))).name}-results`, second] = outs.filter(
    (out) => !further.includes(out),
  );
  if (second !== undefined)
    throw new InputError(
      `--out takes one folder, and files that end in ${COMPARISON_ENDINGS.join(", ")}`,
      second,
    );
  if (resolve(folder) === resolve(problem))
    throw new InputError("--out would add to the problem's tables; choose another folder", folder);
  // One inside the folder can be written once that is there.
  await checkOutputs(
    further.filter((file) => resolve(file, "..") !== resolve(folder)),
    problem,
  );
  return {
    folder,
    files: [...COMPARISON_ENDINGS.map((ending) => join(folder, `comparison${ending}`)), ...further],
  };
}

function closingWords(results: ScenarioResult[], folder: string): string {
  const unfinished = results.filter(({ isFinished }) => !isFinished).length;
  const next =
    unfinished > 0
      ? `${unfinished} of ${results.length} searches are not finished: run the same command to resume.`
      : results.some(({ plan }) => plan.status === "feasible")
        ? "Add --again to search on from them."
        : "";
  return `The comparison and the plans are in ${folder}. ${next}`.trim();
}

/** The `scenarios` command, from its files to its exit code. */
export async function runScenarios(paths: Paths, flags: ScenarioFlags, stop: StopRequest): Promise<number> {
  const { out = [], json, start: startPath, backendOption, progress: style, quiet, ...options } = flags;
  const { folder, files } = await outputsOf(paths, out);
  const limit = sweepLimitOf(options);
  const inputs = await readInputs({ problem: paths.problem, start: startPath }, stop.signal, 1000 * limit);
  if (!inputs) {
    printLine(
      `No plan: ${stop.signal.aborted ? "the run was stopped while reading" : "the time limit is too short to read"} ${paths.problem}.`,
    );
    return 1;
  }
  const { problem, start, warnings } = inputs;
  // The problem's reader passes over the table of scenarios, which is not ignored here.
  const isShared =
    resolve(paths.scenarios) === resolve(paths.problem) ||
    resolve(paths.scenarios, "..") === resolve(paths.problem);
  warnings.filter((warning) => !(isShared && /scenario.*not one of the tables/i.test(warning))).forEach(warn);
  const scenarios = await readScenarios(paths.scenarios, problem, { onWarning: warn });
  const saved = filesOf(folder, [BASE, ...scenarios.map(({ name }) => name)]).flatMap(Object.values);
  await refuseOverwriting([paths.problem, paths.scenarios], [...files, ...saved]);
  await refuseOverwriting(startPath === undefined ? [] : [startPath], files);

  const lines = quiet || style === "json" ? undefined : new SweepProgress(Boolean(problem.orders?.length));
  const onEvent = lines ? lines.onEvent.bind(lines) : quiet ? warnOfSweep : jsonProgress.onEvent;
  stop.handOver();
  const results = await runSweep(
    problem,
    scenarios,
    { ...options, backendOptions: backendOption, start, folder, signal: stop.signal, onEvent },
    // `performance.now()` counts from the start of the process.
    { startedAt: 0, reserve: Math.min(RESERVE.seconds, RESERVE.share * limit) },
  ).finally(() => lines?.close());

  process.stdout.write(
    json ? comparisonJson(results) : `${printable(summarizeScenarios(results, process.stdout.columns))}\n`,
  );
  const failures = results.flatMap(({ name, plan, files: own }) =>
    plan.objective !== null && !own ? `the plan of ${name} could not be saved` : [],
  );
  for (const file of files)
    await writeComparison(file, results).catch((error: unknown) => failures.push(messageOf(error)));
  if (failures.length > 0) throw new InputError(failures.join("\n"));
  if (!quiet && style !== "json") printLine(`\n${closingWords(results, folder)}`);
  return results.some(({ plan }) => plan.objective !== null) ? 0 : 1;
}
