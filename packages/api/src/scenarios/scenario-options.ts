import { InputError, type InputIssue, type Plan, type SolveEvent } from "@lotsmith/core";
import { type SolveOptions, timeLimitOf } from "../solving/solve-options.ts";
import { validateOptions } from "../solving/validate-options.ts";

/** `seconds` count from the start of the sweep. */
export type ScenarioEvent =
  /** An event of one scenario's search. A warning about the whole sweep names none. */
  | (SolveEvent & { scenario?: string })
  /** One of `total` searches has ended, or was taken from the folder. Another scenario's plan may yet beat `plan`. */
  | {
      type: "scenario";
      scenario: string;
      plan: Plan;
      done: number;
      total: number;
      isResumed: boolean;
      seconds: number;
    };

/** `gap`, `stallLimit` and `workLimit` hold for each search. `start` is the base's. */
export interface ScenarioOptions extends Omit<
  SolveOptions,
  "timeLimit" | "onEvent" | "freeze" | "changeCost"
> {
  /** Seconds of wall time for the whole sweep. Default 60, or none with `timeEach` or `workLimit`. */
  timeLimit?: number;
  /** Seconds for each search at most. */
  timeEach?: number;
  /** Where every plan and problem is saved as the sweep goes, and where an earlier sweep is resumed from. */
  folder?: string;
  /** Search on from the folder's plans, also those of finished scenarios. */
  again?: boolean;
  onEvent?: (event: ScenarioEvent) => void;
}

export function sweepLimitOf({ timeLimit, timeEach, workLimit }: ScenarioOptions): number {
  return timeLimit ?? (timeEach === undefined ? timeLimitOf({ workLimit }) : Infinity);
}

export function validateScenarioOptions(options: ScenarioOptions): void {
  if (typeof options !== "object" || options === null) throw new InputError("expected an object", "options");
  const { timeEach, folder, again, ...rest } = options;
  const faults: [isAtFault: boolean, InputIssue][] = [
    [
      timeEach !== undefined && !(typeof timeEach === "number" && timeEach > 0),
      { place: "timeEach", cause: "expected a number above 0" },
    ],
    [
      folder !== undefined && (typeof folder !== "string" || folder === ""),
      { place: "folder", cause: "expected a path" },
    ],
    [again !== undefined && typeof again !== "boolean", { place: "again", cause: "expected true or false" }],
    ...["freeze", "changeCost"].map((place): [boolean, InputIssue] => [
      Reflect.get(rest, place) !== undefined,
      { place, cause: "does not apply to scenarios" },
    ]),
  ];
  const issues = faults.flatMap(([isAtFault, issue]) => (isAtFault ? issue : []));
  if (issues.length > 0) throw new InputError(issues, "options");
  validateOptions(rest as SolveOptions);
}
