import type { ScenarioEvent } from "@lotsmith/api";
import { counted, formatNumber, formatPercent, type Plan, relativeGap } from "@lotsmith/core";
import { printLine } from "../solve-command/progress.ts";

/** Between two lines on the searches under way. */
const PAUSE_MILLISECONDS = 5000;
const MOST_NAMED = 4;

export function warnOfSweep(event: ScenarioEvent): void {
  if (event.type === "warning")
    printLine(`warning: ${event.scenario === undefined ? "" : `${event.scenario}: `}${event.message}`);
}

/** A line as each search begins and ends, and now and then one on those under way. */
export class SweepProgress {
  readonly #isProfit: boolean;
  readonly #running = new Map<string, Plan | undefined>();
  readonly #timer = setInterval(() => this.#printRunning(), PAUSE_MILLISECONDS).unref();

  constructor(isProfit: boolean) {
    this.#isProfit = isProfit;
  }

  onEvent(event: ScenarioEvent): void {
    const name = event.scenario ?? "";
    if (event.type === "started") {
      this.#running.set(name, undefined);
      const limit =
        event.timeLimit === null ? "" : `, up to ${formatNumber(Number(event.timeLimit.toFixed(1)))} s`;
      this.#print(`${name}: searching on ${counted(event.threads, "thread")}${limit}`);
    } else if (event.type === "plan") this.#running.set(name, event.plan);
    else if (event.type === "finished") this.#running.delete(name);
    else if (event.type === "scenario") {
      const gap = gapOf(event.plan);
      this.#print(
        `[${event.done}/${event.total}] ${name}: ${this.#figure(event.plan)}${gap}${event.isResumed ? ", from the earlier sweep" : ""}`,
      );
    } else warnOfSweep(event);
  }

  close(): void {
    clearInterval(this.#timer);
  }

  #figure(plan: Plan | undefined): string {
    if (!plan || plan.objective === null)
      return plan?.status === "infeasible" ? "no plan exists" : "no plan yet";
    return this.#isProfit
      ? `profit ${formatNumber(-plan.objective)}`
      : `cost ${formatNumber(plan.objective)}`;
  }

  #printRunning(): void {
    const named = [...this.#running]
      .slice(0, MOST_NAMED)
      .map(([name, plan]) => `${name}: ${this.#figure(plan)}`);
    const more = this.#running.size > MOST_NAMED ? `; and ${this.#running.size - MOST_NAMED} more` : "";
    if (named.length > 0) this.#print(`under way: ${named.join("; ")}${more}`);
  }

  #print(line: string): void {
    printLine(`${(performance.now() / 1000).toFixed(1).padStart(6)} s  ${line.replaceAll("\n", " ")}`);
  }
}

function gapOf({ status, objective, bound }: Plan): string {
  if (objective === null || bound === null) return "";
  return status === "optimal" ? ", optimal" : `, gap ${formatPercent(relativeGap(objective, bound))}`;
}
