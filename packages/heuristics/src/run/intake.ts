import { formatMoney, type Plan, type RunRecord, type Schedule, type SolveEventBody } from "@lotsmith/core";
import type { Incumbent } from "./incumbent.ts";
import type { Reporter } from "./task.ts";
import { WarningLog } from "./warning-log.ts";

export interface IntakeListener {
  record(): RunRecord;
  emit(event: SolveEventBody): void;
  /** The plan, the bound or the proof of infeasibility has changed. */
  onProgress(): void;
}

/** Takes in what methods and tasks report: tests each claim against the incumbent, and announces what holds. */
export class Intake {
  readonly warnings: WarningLog;
  /** When the best plan was found, in seconds of the run. */
  improvedAt = Infinity;
  readonly #incumbent: Incumbent;
  readonly #listener: IntakeListener;

  constructor(incumbent: Incumbent, listener: IntakeListener) {
    this.#incumbent = incumbent;
    this.#listener = listener;
    this.warnings = new WarningLog((message) => listener.emit({ type: "warning", message }));
  }

  plan(): Plan {
    return this.#incumbent.toPlan(this.#listener.record());
  }

  /** A reporter whose plans and bounds are credited to `source`. */
  from(source: string): Reporter {
    return {
      offer: (schedule) => this.#offer(schedule, source, `dropped an invalid plan from ${source}`),
      proveBound: (bound) => this.#proveBound(bound, source),
      proveInfeasible: () => this.#proveInfeasible(),
      stage: (stage) => this.#listener.emit({ type: "stage", stage }),
      note: (message) => this.#note(message),
      warn: (message) => this.warnings.add(message),
    };
  }

  /** `ifInvalid` begins a warning. Without it, an invalid start is passed over in silence. */
  offerStart(start: Schedule, ifInvalid?: string): void {
    this.#offer(start, "start", ifInvalid);
  }

  #offer(schedule: Schedule, source: string, ifInvalid?: string): void {
    const { faults, improved } = this.#incumbent.consider(schedule);
    if (ifInvalid && faults.length > 0) this.warnings.add(`${ifInvalid}: ${faults[0].message}`);
    if (!improved) return;
    if (this.#incumbent.refutes(this.#incumbent.bound)) {
      this.#warnOfBound(this.#incumbent.bound);
      this.#incumbent.bound = -Infinity;
    }
    this.improvedAt = this.#listener.record().seconds;
    this.#incumbent.recordProgress(this.improvedAt);
    this.#listener.emit({
      type: "plan",
      plan: this.#incumbent.toPlan(this.#listener.record(), false),
      source,
    });
    this.#listener.onProgress();
  }

  #proveBound(bound: number, source: string): void {
    if (!(bound > this.#incumbent.bound && bound < Infinity)) return;
    if (this.#incumbent.refutes(bound)) return this.#warnOfBound(bound);
    this.#incumbent.bound = bound;
    this.#incumbent.recordProgress(this.#listener.record().seconds);
    this.#listener.emit({ type: "bound", bound: this.#incumbent.wholeBound!, source });
    this.#listener.onProgress();
  }

  #proveInfeasible(): void {
    if (this.#incumbent.best)
      return this.warnings.add("the solver called the problem infeasible, but it has a checked plan");
    this.#incumbent.infeasible = true;
    this.#listener.onProgress();
  }

  #note(message: string): void {
    // A task that is tried again says the same things again.
    if (this.#incumbent.notes.includes(message)) return;
    this.#incumbent.notes.push(message);
    this.#listener.emit({ type: "note", message });
  }

  #warnOfBound(bound: number): void {
    this.warnings.add(
      `dropped the solver's bound of ${formatMoney(this.#incumbent.plant, bound)}, which is above a checked plan`,
    );
  }
}
