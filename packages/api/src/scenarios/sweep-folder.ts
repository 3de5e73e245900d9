import { mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import {
  holdsNoPlan,
  InputError,
  messageOf,
  type Plan,
  type PlanFile,
  problemFingerprint,
} from "@lotsmith/core";
import { causeOfWriteError, readPlan, replaceFile } from "@lotsmith/formats";
import { writePlan } from "../write-plan.ts";
import type { Entry } from "./entry.ts";

const RECORD = "sweep.json";
const CHECKPOINT_MILLISECONDS = 2000;
const LONGEST_STEM = 50;

/** Names that every file system takes, and that differ even where case does not count. */
function stemsOf(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const words = name
      .normalize("NFC")
      .toLowerCase()
      .replaceAll("%", "pct")
      .match(/[-+]?[\p{L}\p{N}]+/gu) ?? ["scenario"];
    const safe = Array.from(words.join("_")).slice(0, LONGEST_STEM).join("");
    const first = safe.replace(/^(?=-|(con|prn|aux|nul|com\d|lpt\d)$)/, "_");
    let stem = first;
    for (let k = 2; taken.has(stem); k++) stem = `${first}_${k}`;
    taken.add(stem);
    return stem;
  });
}

/** The plan's and the problem's file of each of these scenarios, in order. */
export function filesOf(folder: string, names: string[]): { plan: string; problem: string }[] {
  return stemsOf(names).map((stem) => ({
    plan: join(folder, `${stem}.plan.json`),
    problem: join(folder, `${stem}.problem.json`),
  }));
}

/** Keeps each scenario's plan and problem on disk as a sweep goes, with the fingerprints of those that are finished. */
export class SweepFolder {
  readonly files: ReadonlyMap<Entry, { plan: string; problem: string }>;
  readonly #record: string;
  readonly #warn: (message: string) => void;
  readonly #saved = new Map<Entry, Plan>();
  readonly #checkpointAt = new Map<Entry, number>();
  readonly #withProblem = new Set<Entry>();
  #finished = new Set<string>();
  #writing: Promise<void> = Promise.resolve();

  constructor(folder: string, entries: Entry[], warn: (message: string) => void) {
    const files = filesOf(
      folder,
      entries.map(({ name }) => name),
    );
    this.files = new Map(entries.map((entry, k) => [entry, files[k]]));
    [this.#record, this.#warn] = [join(folder, RECORD), warn];
  }

  /** Takes up what an earlier sweep left, after checking it. Throws an `InputError` if nothing can be written. */
  async open(again: boolean): Promise<void> {
    const folder = join(this.#record, "..");
    await mkdir(folder, { recursive: true }).catch((error: NodeJS.ErrnoException) => {
      throw new InputError(
        `cannot be used as a folder: ${error.code === "EEXIST" ? "it is a file" : causeOfWriteError(error)}`,
        folder,
      );
    });
    const reading = readFile(this.#record, "utf8").then((text) => new Set<string>(JSON.parse(text).finished));
    const earlier = await reading.catch(() => new Set<string>());
    for (const [entry, { plan: path }] of this.files) {
      const saved = await readPlan(path).catch(() => undefined);
      if (!saved || !this.#resume(entry, saved)) continue;
      entry.isFinished = !again && earlier.has(saved.fingerprint!);
      if (entry.isFinished) this.#finished.add(saved.fingerprint!);
    }
    await this.#writeRecord();
  }

  /** Saves an unfinished search's plan now and then. */
  checkpoint(entry: Entry): void {
    if (performance.now() < (this.#checkpointAt.get(entry) ?? 0)) return;
    this.#checkpointAt.set(entry, performance.now() + CHECKPOINT_MILLISECONDS);
    void this.save(entry);
  }

  /** Never rejects: the sweep goes on with a warning, and tries again at its end. */
  save(entry: Entry): Promise<void> {
    const write = (): Promise<void> =>
      this.#write(entry).catch((error: unknown) => this.#warn(messageOf(error)));
    return (this.#writing = this.#writing.then(write));
  }

  isSaved(entry: Entry): boolean {
    return this.#saved.get(entry) === entry.plan;
  }

  /** Returns whether the file holds a result for this very problem. Any other plan may still be a good one. */
  #resume(entry: Entry, saved: PlanFile): boolean {
    const { status, bound = null, run = entry.plan.run, fingerprint, notes, progress } = saved;
    const isSame = fingerprint === problemFingerprint(entry.variant.problem);
    if (!holdsNoPlan(saved)) entry.try({ decisions: saved, scenario: entry.name });
    const isSound = holdsNoPlan(saved)
      ? status === "infeasible"
      : Math.abs(entry.plan.objective! - saved.objective!) <= 1e-6 * Math.abs(saved.objective!) &&
        entry.find !== undefined;
    if (!isSame || !isSound) return false;
    entry.takeOwn({ ...entry.plan, status: status ?? "feasible", bound, fingerprint, run, notes, progress });
    this.#saved.set(entry, entry.plan);
    return true;
  }

  async #write(entry: Entry): Promise<void> {
    const [{ plan, isFinished, variant }, files] = [entry, this.files.get(entry)!];
    if (!this.#withProblem.has(entry))
      await replaceFile(files.problem, `${JSON.stringify(variant.problem)}\n`);
    this.#withProblem.add(entry);
    if (!this.isSaved(entry)) await this.#writePlan(files.plan, entry, plan);
    this.#saved.set(entry, plan);
    if (!isFinished || this.#finished.has(plan.fingerprint!)) return;
    this.#finished.add(plan.fingerprint!);
    await this.#writeRecord();
  }

  #writePlan(path: string, { variant }: Entry, plan: Plan): Promise<void> {
    return plan.objective === null
      ? replaceFile(path, `${JSON.stringify(plan, null, 2)}\n`)
      : writePlan(path, variant.problem, plan);
  }

  #writeRecord(): Promise<void> {
    return replaceFile(
      this.#record,
      `${JSON.stringify({ version: 1, finished: [...this.#finished] }, null, 2)}\n`,
    );
  }
}
