import type { ScenarioEvent } from "@lotsmith/api";
import { printable, type SolveEvent } from "@lotsmith/core";

/** Shows a run on standard error. */
export interface Progress {
  onEvent(event: SolveEvent): void;
  /** Gives the terminal back. Warnings may still follow. */
  close?(): void;
}

/** The clock of the command's events: `performance.now()` counts from the start of the process. */
export function secondsOfProcess(): number {
  return Math.round(performance.now()) / 1000;
}

export function printLine(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export const warningsOnly: Progress = {
  onEvent(event) {
    if (event.type === "warning") printLine(`warning: ${event.message}`);
  },
};

function withoutLots(event: ScenarioEvent): object {
  if (!("plan" in event)) return event;
  const { plan, ...rest } = event;
  return { ...rest, status: plan.status, objective: plan.objective, bound: plan.bound, costs: plan.costs };
}

/** One event a line, with a plan's figures in place of the plan. */
export const jsonProgress = {
  onEvent: (event: ScenarioEvent): void => printLine(JSON.stringify(withoutLots(event))),
};
