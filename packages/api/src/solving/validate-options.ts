import { InputError, type InputIssue, planIssues, unknownName } from "@lotsmith/core";
import { MOST_THREADS, type SolveOptions } from "./solve-options.ts";

type Rule = [expected: string, holds: (value: unknown) => boolean];

const isRecord = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isText = (value: unknown): boolean => typeof value === "string" && value !== "";
const isSetting = (value: unknown): boolean => ["string", "number", "boolean"].includes(typeof value);

const text: Rule = ["a name", isText];
const positive: Rule = ["a number above 0", (value) => typeof value === "number" && value > 0];
const whole = (least: number, most = 2 ** 31 - 1): Rule => [
  `a whole number from ${least} to ${most}`,
  (value) => typeof value === "number" && Number.isInteger(value) && value >= least && value <= most,
];

const RULES: Record<keyof SolveOptions, Rule> = {
  timeLimit: positive,
  threads: whole(0, MOST_THREADS),
  redis: ["a URL such as redis://HOST:6379", isText],
  seed: whole(0),
  method: text,
  backend: text,
  backendOptions: [
    "an object of strings, numbers and booleans",
    (value) => isRecord(value) && Object.values(value).every(isSetting),
  ],
  gap: ["a fraction from 0 to below 1", (value) => typeof value === "number" && value >= 0 && value < 1],
  stallLimit: positive,
  start: ["a plan", isRecord],
  freeze: whole(0),
  signal: ["an AbortSignal", (value) => value instanceof AbortSignal],
  onEvent: ["a function", (value) => typeof value === "function"],
  formulation: text,
  strategy: ["a list of names", (value) => Array.isArray(value) && value.every(isText)],
  parts: whole(1),
  tieBreak: text,
  window: whole(1),
  overlap: whole(0),
  workLimit: positive,
  changeCost: [
    "a number from 0 to 1e12",
    (value) => typeof value === "number" && value >= 0 && value <= 1e12,
  ],
};

function issuesOf(name: string, value: unknown): InputIssue[] {
  if (!Object.hasOwn(RULES, name)) return [{ cause: unknownName("option", name, Object.keys(RULES)) }];
  const [expected, holds] = RULES[name as keyof SolveOptions];
  return value === undefined || holds(value) ? [] : [{ place: name, cause: `expected ${expected}` }];
}

/** Throws an `InputError` that names each option which is unknown or has a senseless value. */
export function validateOptions(options: SolveOptions): void {
  if (!isRecord(options)) throw new InputError("expected an object", "options");
  const issues = Object.entries(options).flatMap(([name, value]) => issuesOf(name, value));
  if (options.threads === 0 && options.redis === undefined)
    issues.push({ place: "threads", cause: "expected a whole number from 1, or 0 together with redis" });
  if (options.freeze !== undefined && !options.start)
    issues.push({ place: "freeze", cause: "needs start, the plan whose first periods are kept" });
  if (options.changeCost !== undefined && !options.start)
    issues.push({ place: "changeCost", cause: "needs start, the plan to stay near" });
  if (issues.length > 0) throw new InputError(issues, "options");
  const startIssues = options.start ? planIssues(options.start) : [];
  if (startIssues.length > 0) throw new InputError(startIssues, "options.start");
}
