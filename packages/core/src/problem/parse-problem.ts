import { InputError, type InputIssue } from "../errors.ts";
import { sum } from "../numbers.ts";
import { issueAt, schemaIssues } from "../validation/schema-issues.ts";
import { calendarIssues } from "./calendar-issues.ts";
import { PROBLEM_LIMITS } from "./limits.ts";
import { periodIds, type Problem } from "./problem.ts";
import { referenceIssues } from "./problem-references.ts";
import { problemSchema } from "./problem-schema.ts";

function sizeIssues(problem: Problem): InputIssue[] {
  const routeCounts = problem.machines.map((machine) => machine.products.length);
  const links = sum([
    ...problem.products.map(({ components }) => components?.length ?? 0),
    ...(problem.resources ?? []).map(({ uses }) => 1 + uses.length),
  ]);
  const rows = problem.products.length + routeCounts.length + sum(routeCounts) + links;
  const counted = `products + machines + routes${links > 0 ? " + components + uses of resources" : ""}`;
  const sizes: [string, number, number][] = [
    [`periods × (${counted})`, rows * periodIds(problem).length, PROBLEM_LIMITS.entries],
    ["changeover pairs", sum(routeCounts.map((count) => count ** 2)), PROBLEM_LIMITS.changeoverPairs],
  ];
  return sizes
    .filter(([, size, limit]) => size > limit)
    .map(([what, size, limit]) => ({
      cause: `too large: ${what} come to ${size.toLocaleString("en-US")}, over the limit of ${limit.toLocaleString("en-US")}`,
    }));
}

/** A later version's fields would otherwise be reported one by one, as unknown. */
function versionIssues(document: unknown): InputIssue[] {
  const version = (document as { version?: unknown } | null | undefined)?.version;
  if (typeof version !== "number" || !Number.isInteger(version) || version <= 1) return [];
  return [
    issueAt(document, ["version"], `version ${version} needs a newer Lotsmith; this one reads version 1`),
  ];
}

/** Everything wrong with `document` as a problem. Each stage needs the one before it to have passed. */
export function problemIssues(document: unknown): InputIssue[] {
  const version = versionIssues(document);
  if (version.length > 0) return version;
  const shape = schemaIssues(problemSchema, document);
  if (shape.length > 0) return shape;
  const calendar = calendarIssues(document as Problem);
  if (calendar.length > 0) return calendar;
  const size = sizeIssues(document as Problem);
  return size.length > 0 ? size : referenceIssues(document as Problem);
}

/** Returns `document` unchanged when it is a valid problem, and throws an `InputError` otherwise. */
export function parseProblem(document: unknown, file?: string): Problem {
  const issues = problemIssues(document);
  if (issues.length > 0) throw new InputError(issues, file);
  return document as Problem;
}
