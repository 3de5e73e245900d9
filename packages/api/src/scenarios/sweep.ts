import { setImmediate } from "node:timers/promises";
import {
  type Decisions,
  decisionsFor,
  messageOf,
  periodIds,
  type Problem,
  type SolveEvent,
  sum,
} from "@lotsmith/core";
import { cores } from "@lotsmith/heuristics";
import type { Machines } from "../machines/machines.ts";
import { createRun, runUntilAborted } from "../solving/create-run.ts";
import { runsThatFit } from "../solving/memory-need.ts";
import { startWorkers, type Workers } from "../solving/workers.ts";
import type { Entry, Find } from "./entry.ts";
import type { ScenarioEvent, ScenarioOptions } from "./scenario-options.ts";
import type { SweepFolder } from "./sweep-folder.ts";

/** Every other search starts from the base's plan, so the base gets at least this share of the time, on all workers. */
const BASE_SHARE = 0.2;
/** The most of the time that is kept for trying the plans on each other and saving them. */
const MOST_RESERVED = 0.3;
/** Saving a scenario and working out its figures take about as long as this many checks of its plan. */
const CHECKS_TO_SAVE = 6;
/** After the time is up or the user has stopped it, the sweep tries plans for this much longer. */
const MILLISECONDS_OF_GRACE = 250;
/** In less, a search would barely have begun. It is better to finish some scenarios, and leave the rest to resume. */
const LEAST_SECONDS = { fixed: 0.3, perChoice: 5e-5 };

function leastSecondsFor(problem: Problem): number {
  const routes = sum(problem.machines.map(({ products }) => products.length));
  return LEAST_SECONDS.fixed + LEAST_SECONDS.perChoice * routes * periodIds(problem).length;
}

export interface SweepSetting {
  options: ScenarioOptions;
  /** Both as `performance.now()`. */
  startedAt: number;
  deadline: number;
  machines: Machines | undefined;
  folder: SweepFolder | undefined;
  emit(event: ScenarioEvent): void;
}

/** Searches the base, then the scenarios side by side, and at last tries every plan on every scenario. */
export class Sweep {
  readonly #entries: Entry[];
  readonly #base: Entry;
  readonly #setting: SweepSetting;
  readonly #threads: number;
  readonly #warnings = new Set<string>();
  readonly #done = new Set<Entry>();
  /** When the searches must have ended. */
  #searchesEnd: number;
  #lanes = 1;

  /** The first entry is the base. */
  constructor(entries: Entry[], setting: SweepSetting) {
    [this.#entries, this.#base, this.#setting] = [entries, entries[0], setting];
    this.#threads = setting.options.threads ?? cores();
    this.#searchesEnd = setting.deadline;
  }

  async run(): Promise<void> {
    const [base, { options }] = [this.#base, this.#setting];
    for (const entry of this.#entries) if (entry.isFinished) this.#announce(entry, true);
    const waiting = this.#entries.slice(1).filter(({ isFinished }) => !isFinished);
    const lanes = this.#lanesFor(waiting.length + 1);
    if (options.start) base.try({ decisions: options.start, scenario: base.name });
    if (!base.isFinished) {
      const share =
        waiting.length === 0 ? 1 : Math.max(BASE_SHARE, 1 / (1 + Math.ceil((waiting.length + 1) / lanes)));
      const workers = this.#workers(this.#threads);
      await this.#search(base, workers, share, options.start).finally(workers.release);
      this.#announce(base);
    }
    this.#reserveTime();
    // Each scenario searches on from the base's plan. If the base did not too, they would all look a little better.
    const isOpen = base.plan.status !== "optimal" && base.plan.status !== "infeasible";
    if (waiting.length > 0 && isOpen) waiting.push(base);
    await this.#searchSideBySide(waiting);
    await this.#sharePlans();
  }

  #lanesFor(searches: number): number {
    const threads = Math.max(1, this.#threads, this.#setting.machines?.threads ?? 0);
    return Math.min(searches, threads, runsThatFit(this.#base.variant.problem));
  }

  #workers(threads: number): Workers {
    const { options, machines } = this.#setting;
    const local = startWorkers({ ...options, threads });
    return machines ? machines.beside(local) : local;
  }

  #reserveTime(): void {
    const [{ deadline, startedAt }, count] = [this.#setting, this.#entries.length];
    const began = performance.now();
    void this.#base.figures;
    const needed = (performance.now() - began) * count * (count / 2 + CHECKS_TO_SAVE);
    this.#searchesEnd = deadline - Math.min(needed, MOST_RESERVED * (deadline - startedAt));
  }

  async #searchSideBySide(waiting: Entry[]): Promise<void> {
    const lanes = (this.#lanes = this.#lanesFor(waiting.length));
    // All take their seats before any search counts its workers.
    const crews = Array.from({ length: lanes }, (_, lane) =>
      this.#workers(Math.floor((this.#threads + lanes - 1 - lane) / lanes)),
    );
    const work = async (workers: Workers): Promise<void> => {
      // A lane whose machines have gone leaves the rest to those that have threads here.
      while (waiting.length > 0 && (workers.threads > 0 || this.#threads === 0)) {
        const share = 1 / Math.ceil(waiting.length / this.#lanes);
        await this.#searchScenario(waiting.shift()!, workers, share);
      }
      this.#lanes--;
    };
    await Promise.all(crews.map((workers) => work(workers).finally(workers.release)));
  }

  async #searchScenario(entry: Entry, workers: Workers, share: number): Promise<void> {
    const [base, { problem }] = [this.#base, entry.variant];
    if (this.#isOver()) return;
    if (base.find) entry.try(base.find);
    try {
      await this.#search(entry, workers, share, base.find && decisionsFor(problem, base.plan));
    } catch (error) {
      this.#warn(`its search failed: ${messageOf(error)}`, entry);
    }
    if (entry !== base) this.#announce(entry);
  }

  /** For `share` of the time left. It starts from the entry's plan or, where no known plan is valid, from `near`. */
  async #search(entry: Entry, workers: Workers, share: number, near: Decisions | undefined): Promise<void> {
    const {
      timeEach = Infinity,
      folder: _,
      again: __,
      onEvent: ___,
      signal,
      ...options
    } = this.#setting.options;
    const [startedAt, { folder }] = [performance.now(), this.#setting];
    const secondsLeft = (this.#searchesEnd - startedAt) / 1000;
    const least = Math.min(timeEach, leastSecondsFor(entry.variant.problem));
    const timeLimit = Math.min(timeEach, secondsLeft, Math.max(least, share * secondsLeft));
    const earlyEnds = ["stopped", "failed", ...(timeLimit < least ? ["time-limit"] : [])];
    let wasCutShort = false;
    const onEvent = (event: SolveEvent): void => {
      if (event.type === "plan" || event.type === "finished") entry.takeOwn(event.plan);
      if (event.type === "plan") folder?.checkpoint(entry);
      if (event.type === "finished") wasCutShort = earlyEnds.includes(event.reason);
      if (event.type !== "warning")
        this.#setting.emit({ ...event, scenario: entry.name, seconds: this.#seconds() });
      // It is no news that the base's plan does not fit a scenario.
      else if (entry === this.#base || !/\bthe start\b/.test(event.message)) this.#warn(event.message, entry);
    };
    const settings = { ...options, timeLimit, start: entry.find ? entry.plan : near, onEvent };
    await runUntilAborted(await createRun(entry.variant.problem, settings, { workers, startedAt }), signal);
    entry.isFinished ||= !wasCutShort && workers.threads > 0 && entry.plan.status !== "unknown";
    void folder?.save(entry);
  }

  /**
   * Gives each scenario the best of all the plans that is valid in it. One with more capacity then cannot come out
   * dearer than one with less, since the other's plan is valid in it too.
   */
  async #sharePlans(): Promise<void> {
    const [base, { deadline, options }] = [this.#base, this.#setting];
    const finds = [...new Set(this.#entries.flatMap(({ find }) => find ?? []))];
    let stopAt = Math.max(deadline, performance.now()) + MILLISECONDS_OF_GRACE;
    const tryAll = async (entries: Entry[], plans: Find[]): Promise<void> => {
      for (const entry of entries) {
        for (const find of plans.filter((each) => !entry.hasTried(each))) {
          if (options.signal?.aborted) stopAt = Math.min(stopAt, performance.now() + MILLISECONDS_OF_GRACE);
          if (performance.now() < stopAt) entry.try(find);
          await setImmediate();
        }
      }
    };
    // In the order of what matters most, should time run out.
    if (base.find) await tryAll(this.#entries, [base.find]);
    await tryAll([base], finds);
    if (base.find) await tryAll(this.#entries, [base.find]);
    await tryAll(this.#entries, finds);
    if (!this.#entries.every((entry) => finds.every((find) => entry.hasTried(find))))
      this.#warn(
        "there was no time to try every plan on every scenario, so a small difference may be the search's noise; run it again to finish that",
      );
  }

  #isOver(): boolean {
    return this.#setting.options.signal?.aborted || performance.now() >= this.#searchesEnd;
  }

  #announce(entry: Entry, isResumed = false): void {
    const counts = { done: this.#done.add(entry).size, total: this.#entries.length };
    this.#setting.emit({
      type: "scenario",
      scenario: entry.name,
      plan: entry.plan,
      ...counts,
      isResumed,
      seconds: this.#seconds(),
    });
  }

  /** Most warnings are about data that all scenarios share, and are given once. */
  #warn(message: string, entry?: Entry): void {
    if (this.#warnings.has(message)) return;
    this.#warnings.add(message);
    this.#setting.emit({
      type: "warning",
      message,
      ...(entry && { scenario: entry.name }),
      seconds: this.#seconds(),
    });
  }

  #seconds(): number {
    return Math.round(performance.now() - this.#setting.startedAt) / 1000;
  }
}
