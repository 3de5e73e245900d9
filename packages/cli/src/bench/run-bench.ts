import { extname, resolve } from "node:path";
import { formatNumber, InputError, printable, range } from "@lotsmith/core";
import { readReferences, replaceFile } from "@lotsmith/formats";
import type { Command } from "commander";
import { chooseBackend } from "@lotsmith/api/backends/choose-backend";
import { reachMachines } from "@lotsmith/api/machines/gather-workers";
import { cores } from "@lotsmith/api/solving/workers";
import { redisUrlOf } from "../redis-option.ts";
import { parseMethodSpec } from "./method-spec.ts";
import { findProblems } from "./problem-files.ts";
import { referenceFor, type References } from "./references.ts";
import { resultsCsv, resultsTable } from "./results-table.ts";
import { type Result, runTrial, type Trial } from "./trial.ts";

export interface BenchFlags {
  method?: string[];
  backend?: string[];
  seed?: number[];
  timeLimit: number;
  threads?: number;
  redis?: string;
  jobs: number;
  reference?: string;
  out?: string;
}

/** Finds every usage error before the first run, since a bench may take hours. */
async function listTrials(paths: string[], flags: BenchFlags, solveCommand: Command): Promise<Trial[]> {
  const { method = ["auto"], backend: wanted = ["auto"], seed: seeds = [1], timeLimit, jobs, redis } = flags;
  const threads = flags.threads ?? Math.max(1, Math.floor(cores() / jobs));
  const methods = method.map((text) => parseMethodSpec(text, solveCommand));
  const files = await findProblems(paths);
  const references: References = flags.reference ? await readReferences(flags.reference) : new Map();
  const backends: string[] = [];
  for (const backend of wanted) {
    const { name } = await chooseBackend(backend, {});
    backends.push(backend === "auto" ? name : backend);
  }
  for (const { options } of methods) redisUrlOf({ redis, threads: options.threads });
  const machines = await reachMachines({ redis, threads }, Infinity);
  for (const warning of machines?.warnings ?? []) console.error(printable(`warning: ${warning}`));
  await machines?.close();
  return files.flatMap((file) =>
    methods.flatMap(({ label, options }) =>
      backends.flatMap((backend) =>
        seeds.map((seed) => ({
          problem: file.name,
          path: file.path,
          method: label,
          reference: referenceFor(references, file),
          options: { timeLimit, threads, redis, ...options, backend, seed },
        })),
      ),
    ),
  );
}

/** Returns a function that saves the results so far, so that an interrupted bench loses no finished run. */
function csvSaver({ out, reference }: BenchFlags): (results: Result[]) => Promise<void> {
  if (out === undefined) return async () => {};
  if (extname(out).toLowerCase() !== ".csv") throw new InputError("--out must end in .csv", out);
  if (reference && resolve(reference) === resolve(out))
    throw new InputError("--out would replace the reference values", out);
  let saved = Promise.resolve();
  return (results) => (saved = saved.then(() => replaceFile(out, resultsCsv(results))));
}

function progressLine({ problem, method, backend, seed, status, objective }: Result): string {
  const outcome = objective === undefined ? status : `${status} ${formatNumber(objective)}`;
  return printable(`${problem}, ${method}, ${backend}, seed ${seed}: ${outcome}`);
}

export async function runBench(paths: string[], flags: BenchFlags, solveCommand: Command): Promise<void> {
  const save = csvSaver(flags);
  const trials = await listTrials(paths, flags, solveCommand);
  await save([]);
  const results: Result[] = [];
  const waiting = trials.entries();
  const work = async (): Promise<void> => {
    for (const [index, trial] of waiting) {
      results[index] = await runTrial(trial);
      const finished = results.filter(Boolean);
      console.error(`[${finished.length}/${trials.length}] ${progressLine(results[index])}`);
      await save(finished);
    }
  };
  await Promise.all(range(flags.jobs).map(work));
  console.log(resultsTable(results));
}
