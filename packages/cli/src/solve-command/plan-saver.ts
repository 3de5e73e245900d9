import { randomBytes } from "node:crypto";
import { stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { holdsNoPlan, periodIds, type Plan, type Problem } from "@lotsmith/core";
import { causeOfWriteError, readPlan, replaceFile, writePlan } from "@lotsmith/formats";
import { endingOf } from "./check-outputs.ts";

const CHECKPOINT_MILLISECONDS = 500;
/** Rough costs of writing one workbook, report or set of tables. */
const WRITING_SECONDS = { fixed: 0.1, perCell: 1e-4 };
/** And of checking the last plan, writing it as JSON and summing it up. */
const ENDING_SECONDS_PER_CELL = 5e-6;

export const isJson = (path: string): boolean => endingOf(path) === ".json";

/** Whether writing "no plan" to `path` could cost the user a plan. */
export async function mayHoldPlan(path: string): Promise<boolean> {
  const file = await stat(path).catch(() => undefined);
  if (!file?.isFile() || file.size === 0) return false;
  if (!isJson(path)) return true;
  return readPlan(path).then(
    (plan) => !holdsNoPlan(plan),
    () => false,
  );
}

/** There is nothing in it to check or to date, so this needs no problem. */
export function writeNoPlan(path: string, plan: Plan): Promise<void> {
  return replaceFile(path, `${JSON.stringify(plan, null, 2)}\n`);
}

/** Keeps the JSON outputs up to date while the search runs, and writes every output at its end. */
export class PlanSaver {
  readonly #problem: Problem;
  readonly #outs: readonly string[];
  readonly #warn: (message: string) => void;
  readonly #troubled = new Set<string>();
  #unsaved: Plan | undefined;
  #writing: Promise<void> = Promise.resolve();
  #isResting = true;

  constructor(problem: Problem, outs: readonly string[], warn: (message: string) => void) {
    this.#problem = problem;
    // JSON first: it is the quickest, and all the others can be made from it.
    this.#outs = [...new Set(outs)].toSorted((a, b) => Number(isJson(b)) - Number(isJson(a)));
    this.#warn = warn;
  }

  get secondsNeeded(): number {
    const { products, machines } = this.#problem;
    const cells = periodIds(this.#problem).length * (products.length + machines.length);
    const slowOuts = this.#outs.filter((out) => !isJson(out)).length;
    return (
      cells * ENDING_SECONDS_PER_CELL + slowOuts * (WRITING_SECONDS.fixed + cells * WRITING_SECONDS.perCell)
    );
  }

  /** Saves the plan now, or within half a second if another has just been saved. */
  checkpoint(plan: Plan): void {
    this.#unsaved = plan;
    if (this.#isResting) this.#saveLatest();
  }

  /** Returns a message for each output that failed, and then one on where the plan is instead. */
  async finish(plan: Plan): Promise<string[]> {
    this.#unsaved = undefined;
    await this.#writing;
    const failures: string[] = [];
    for (const out of this.#outs) {
      if (plan.objective === null && (await mayHoldPlan(out)))
        this.#warn(`${out} was left as it was, since this run has no plan to put there`);
      else failures.push(...(await this.#write(out, plan)));
    }
    return failures.length > 0 && plan.objective !== null
      ? [...failures, await this.#rescue(plan)]
      : failures;
  }

  #saveLatest(): void {
    const plan = this.#unsaved;
    this.#unsaved = undefined;
    this.#isResting = plan === undefined;
    if (!plan) return;
    this.#writing = this.#writeCheckpoints(plan);
    void this.#writing.then(() => setTimeout(() => this.#saveLatest(), CHECKPOINT_MILLISECONDS));
  }

  async #writeCheckpoints(plan: Plan): Promise<void> {
    for (const out of this.#outs.filter(isJson)) {
      // A pipe or a device would get one plan after another.
      if ((await stat(out).catch(() => undefined))?.isFile() === false) continue;
      const [failure] = await this.#write(out, plan);
      if (failure === undefined || this.#troubled.has(out)) continue;
      this.#troubled.add(out);
      this.#warn(`${failure}; the search goes on`);
    }
  }

  #write(out: string, plan: Plan): Promise<string[]> {
    const writing =
      plan.objective === null && isJson(out) ? writeNoPlan(out, plan) : writePlan(out, this.#problem, plan);
    return writing.then(
      () => [],
      (error: unknown) => [`${out} could not be written: ${causeOfWriteError(error)}`],
    );
  }

  async #rescue(plan: Plan): Promise<string> {
    const name = `lotsmith-plan-${randomBytes(4).toString("hex")}.json`;
    for (const path of [join(tmpdir(), name), name])
      if ((await this.#write(path, plan)).length === 0) return `the plan is saved in ${path}`;
    return `the plan could not be saved anywhere, so here it is:\n${JSON.stringify(plan)}`;
  }
}
