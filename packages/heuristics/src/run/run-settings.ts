import { type Decisions, type Formulation, InputError, type Plant, type SolveEvent } from "@lotsmith/core";
import type { BackendChoice, OpenExecutor } from "./executor.ts";
import type { ExplainTask } from "./explanation.ts";
import type { Method, MethodOptions } from "./method.ts";

export interface RunSettings {
  method: Method;
  options: MethodOptions;
  formulations: readonly Formulation[];
  /** Finds out why there is no plan. */
  explainTask: ExplainTask;
  backend: BackendChoice;
  threads: number;
  seed: number;
  /** Seconds from `startedAt`; may be `Infinity`. */
  timeLimit: number;
  /** On the scale of `performance.now()`. */
  startedAt: number;
  /** Seconds of the time limit that the caller needs after the search. */
  reserve?: number;
  /** Stop at this proven relative gap. */
  gap?: number;
  /** Stop after this many seconds without a better plan. */
  stallLimit?: number;
  start?: Decisions;
  /** What the caller has noticed about the input, announced as the run starts. */
  warnings?: readonly string[];
  /** Called for the search, and again if a missing plan has to be explained. */
  openExecutor: OpenExecutor;
  /** Must not throw. */
  onEvent(event: SolveEvent): void;
}

/** Throws an `InputError` unless the method can take the plant and every option given. */
export function validateMethod({ method, options, formulations }: RunSettings, plant: Plant): void {
  for (const [option, value] of Object.entries(options)) {
    if (value === undefined || method.options.includes(option as keyof MethodOptions)) continue;
    const flag = option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    throw new InputError(`--${flag} does not apply to the method ${method.name}`);
  }
  method.validate(plant, options, formulations);
}
