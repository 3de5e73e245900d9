import {
  applyScenarios,
  BASE,
  differenceOf,
  type Problem,
  type Scenario,
  type ScenarioResult,
} from "@lotsmith/core";
import { reachMachines } from "../machines/gather-workers.ts";
import { Entry } from "./entry.ts";
import { type ScenarioOptions, sweepLimitOf } from "./scenario-options.ts";
import { Sweep } from "./sweep.ts";
import { SweepFolder } from "./sweep-folder.ts";

interface Circumstances {
  /** When the time limit began to run, on the scale of `performance.now()`. */
  startedAt: number;
  /** Seconds of the time limit that the caller needs afterwards. */
  reserve?: number;
}

function resultOf(entry: Entry, base: Entry, folder: SweepFolder | undefined): ScenarioResult {
  const { variant, plan, figures, find, isFinished } = entry;
  return {
    ...variant,
    plan,
    figures,
    difference: entry === base ? null : differenceOf(plan, base.plan),
    ...(find && find.scenario !== entry.name && { foundFor: find.scenario }),
    isFinished,
    ...(folder?.isSaved(entry) && { files: folder.files.get(entry) }),
  };
}

/** Sweeps a valid problem with valid options. The first result is the base's. */
export async function runSweep(
  problem: Problem,
  scenarios: readonly Scenario[],
  options: ScenarioOptions,
  { startedAt, reserve = 0 }: Circumstances,
): Promise<ScenarioResult[]> {
  const { method = "auto", backend = "auto", seed = 1, again = false, onEvent: emit = () => {} } = options;
  const variants = [{ name: BASE, changes: [], problem, notes: [] }, ...applyScenarios(problem, scenarios)];
  const entries = variants.map(
    (variant) => new Entry(variant, { method, backend, threads: 0, seed, seconds: 0 }),
  );
  const warn = (message: string, scenario?: string): void =>
    emit({
      type: "warning",
      message,
      ...(scenario && { scenario }),
      seconds: Math.round(performance.now() - startedAt) / 1000,
    });
  for (const { name, notes } of variants) for (const note of notes) warn(note, name);

  const deadline = startedAt + 1000 * (sweepLimitOf(options) - reserve);
  const machines = await reachMachines(options, deadline);
  const folder = options.folder === undefined ? undefined : new SweepFolder(options.folder, entries, warn);
  try {
    for (const warning of machines?.warnings ?? []) warn(warning);
    await folder?.open(again);
    await new Sweep(entries, { options, startedAt, deadline, machines, folder, emit }).run();
  } finally {
    await machines?.close();
  }
  // One that was never reached keeps whatever an earlier sweep saved.
  for (const entry of entries) if (entry.plan.fingerprint) await folder?.save(entry);
  return entries.map((entry) => resultOf(entry, entries[0], folder));
}
