import {
  clamp,
  counted,
  type EndReason,
  formatNumber,
  formatPercent,
  relativeGap,
  type SolveEvent,
} from "@lotsmith/core";
import { CrewLines } from "./crew-lines.ts";
import { printLine, type Progress, warningsOnly } from "./progress.ts";

const ENDINGS: Record<EndReason, string> = {
  complete: "finished",
  gap: "finished: the gap is closed",
  "time-limit": "reached the time limit",
  "stall-limit": "reached the stall limit",
  stopped: "stopped on request",
  failed: "ended by a failure",
};

/** Lines for a log: each says where the run stands, and they come less often as it goes on. */
export class PlainProgress implements Progress {
  readonly #isProfit: boolean;
  readonly #crew = new CrewLines();
  #objective: number | null = null;
  #bound: number | null = null;
  #source = "";
  #stage = "";
  #seconds = 0;
  #hasNews = false;
  #pause: NodeJS.Timeout | undefined;

  constructor(isProfit: boolean) {
    this.#isProfit = isProfit;
  }

  onEvent(event: SolveEvent): void {
    if (event.type === "started") {
      const limit = event.timeLimit === null ? "no time limit" : `up to ${formatNumber(event.timeLimit)} s`;
      printLine(
        `Solving with ${event.method} on ${event.backend}, ${counted(event.threads, "thread")}, ${limit}`,
      );
    } else if (event.type === "log") printLine(`backend: ${event.message}`);
    else if (event.type === "task") this.#crew.onEvent(event);
    else if (event.type === "plan" || event.type === "bound" || event.type === "stage") this.#takeIn(event);
    else if (event.type === "finished") {
      this.close();
      [this.#objective, this.#bound, this.#seconds] = [event.plan.objective, event.plan.bound, event.seconds];
      this.#print([ENDINGS[event.reason]]);
    } else warningsOnly.onEvent(event);
  }

  close(): void {
    clearTimeout(this.#pause);
  }

  #takeIn(event: SolveEvent & { type: "plan" | "bound" | "stage" }): void {
    const isFirstPlan = event.type === "plan" && this.#objective === null;
    if (event.type === "plan")
      [this.#objective, this.#bound, this.#source] = [event.plan.objective, event.plan.bound, event.source];
    else if (event.type === "bound") this.#bound = event.bound;
    else this.#stage = event.stage;
    this.#seconds = event.seconds;
    this.#hasNews = true;
    if (isFirstPlan || !this.#pause) this.#printNews();
  }

  #printNews(): void {
    clearTimeout(this.#pause);
    this.#pause = undefined;
    if (!this.#hasNews) return;
    this.#print([this.#source && `by ${this.#source}`, this.#stage && `[${this.#stage}]`]);
    [this.#hasNews, this.#source] = [false, ""];
    this.#pause = setTimeout(() => this.#printNews(), 1000 * clamp(this.#seconds / 10, 1, 30));
  }

  #print(remarks: string[]): void {
    const [objective, bound] = [this.#objective, this.#bound];
    const shown = (value: number): string => formatNumber(this.#isProfit ? -value : value);
    const parts = [
      `${this.#seconds.toFixed(1).padStart(6)} s`,
      objective === null ? "no plan" : `${this.#isProfit ? "profit" : "cost"} ${shown(objective)}`,
      bound !== null && `bound ${shown(bound)}`,
      bound !== null && objective !== null && `gap ${formatPercent(relativeGap(objective, bound))}`,
      ...remarks,
    ];
    printLine(parts.filter(Boolean).join("  "));
  }
}
