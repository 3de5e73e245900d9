import { readFileSync } from "node:fs";
import { messageOf, type SolveEvent } from "@lotsmith/core";
import type { DashboardOptions, OpenDashboard } from "@lotsmith/tui";
import { printLine, type Progress, secondsOfProcess, warningsOnly } from "./progress.ts";

/** A run that is over sooner needs no dashboard, and a first plan need not wait for one to load. */
const MILLISECONDS_BEFORE_OPENING = 150;

/** A job in the background is suspended if it touches the terminal's modes. Only Linux says so cheaply. */
function isInBackground(): boolean {
  try {
    const [, , group, , , foreground] = readFileSync("/proc/self/stat", "utf8")
      .split(") ")
      .at(-1)!
      .split(" ");
    return Number(foreground) > 0 && foreground !== group;
  } catch {
    return false;
  }
}

export function canShowDashboard(): boolean {
  return process.stderr.isTTY === true && process.env.TERM !== "dumb" && !isInBackground();
}

/** React picks its build as it loads, and the development build is slower and keeps a record of every frame. */
async function loadDashboard(): Promise<typeof import("@lotsmith/tui")> {
  const { NODE_ENV } = process.env;
  process.env.NODE_ENV = "production";
  try {
    return await import("@lotsmith/tui");
  } finally {
    if (NODE_ENV === undefined) delete process.env.NODE_ENV;
    else process.env.NODE_ENV = NODE_ENV;
  }
}

export type Subject = Pick<DashboardOptions, "problem" | "title" | "controls" | "stopping">;

/** The dashboard, opened once the run is under way. Its warnings are printed again when it closes. */
export class DashboardProgress implements Progress {
  readonly #subject: Subject;
  readonly #warnings: SolveEvent[] = [];
  #past: SolveEvent[] = [];
  #dashboard: OpenDashboard | undefined;
  #isClosed = false;

  constructor(subject: Subject) {
    this.#subject = subject;
  }

  onEvent(event: SolveEvent): void {
    if (this.#isClosed) return warningsOnly.onEvent(event);
    if (event.type === "started")
      setTimeout(
        () => this.#open().catch((error: unknown) => this.#doWithout(error)),
        MILLISECONDS_BEFORE_OPENING,
      );
    if (event.type === "warning") this.#warnings.push(event);
    if (this.#dashboard) this.#dashboard.onEvent(event);
    else this.#past.push(event);
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#dashboard?.close();
    this.#warnings.forEach(warningsOnly.onEvent);
  }

  #doWithout(error: unknown): void {
    this.close();
    printLine(`warning: the search goes on without its dashboard: ${messageOf(error)}`);
  }

  async #open(): Promise<void> {
    if (this.#isClosed) return;
    const { openDashboard } = await loadDashboard();
    if (this.#isClosed) return;
    // A terminal that has hung up fails every call. The hang-up signal is what ends the run.
    process.stdin.on("error", () => {});
    this.#dashboard = openDashboard({
      ...this.#subject,
      past: this.#past,
      seconds: secondsOfProcess,
      input: process.stdin,
      output: process.stderr,
      hasColor: !process.env.NO_COLOR,
    });
    this.#past = [];
  }
}
