import * as z from "zod";
import type { InputIssue } from "../errors.ts";
import { quoted, unknownName } from "./near-name.ts";

export type Path = readonly (string | number)[];

/** A fault in each value of a larger document would fill the memory, so there the check stops at the first. */
const MOST_VALUES_REPORTED = 100_000;
const DEEPEST_FIELD = 6;

const TYPE_WORDS: Record<string, string> = {
  number: "a number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  object: "a set of named fields",
};

function child(value: unknown, key: string | number): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, key) : undefined;
}

/** An issue at `path`, placed like `products[2].demand[0] (product "A")`. */
export function issueAt(document: unknown, path: Path, cause: string): InputIssue {
  const keys = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
  const id = path.length > 2 ? child(child(child(document, path[0]), path[1]), "id") : undefined;
  const owner = typeof id === "string" ? ` (${String(path[0]).replace(/s$/, "")} ${quoted(id)})` : "";
  return { path, place: keys.replace(/^\./, "") + owner, cause };
}

function shown(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (typeof value === "string") return `the text ${quoted(value)}`;
  return typeof value === "object" && value !== null ? TYPE_WORDS.object : String(value);
}

function expectation(issue: z.core.$ZodIssue): string {
  if (issue.code === "invalid_value") return issue.values.map((value) => JSON.stringify(value)).join(" or ");
  return issue.code === "invalid_type" ? (TYPE_WORDS[issue.expected] ?? issue.expected) : issue.message;
}

function mismatch(expected: string, value: unknown): string {
  if (value === undefined) return `is missing; expected ${expected}`;
  if (typeof value === "number" && !Number.isFinite(value)) return `must be a finite number, not ${value}`;
  const hint = expected === "text" && typeof value === "number" ? "; put it in quotes" : "";
  return `must be ${expected}, not ${shown(value)}${hint}`;
}

function causeOf(issue: z.core.$ZodIssue, value: unknown): string {
  if (issue.code === "too_small") {
    if (typeof value !== "number") return "must not be empty";
    if (issue.minimum === 0 && issue.inclusive) return `must not be negative, but is ${value}`;
    return `must be ${issue.inclusive ? "at least" : "more than"} ${issue.minimum}, but is ${value}`;
  }
  if (issue.code === "too_big") {
    const found = Array.isArray(value) ? `has ${value.length} entries` : `is ${String(value)}`;
    return `${found}, over the limit of ${issue.maximum.toLocaleString("en-US")}`;
  }
  return mismatch(expectation(issue), value);
}

function isWrongKind(issues: z.core.$ZodIssue[]): boolean {
  return issues.some(({ code, path }) => path.length === 0 && /^invalid_(type|value)$/.test(code));
}

function translate(document: unknown, issue: z.core.$ZodIssue, parent: Path): InputIssue[] {
  const path = [...parent, ...(issue.path as Path)];
  const value = path.reduce<unknown>(child, document);
  if (issue.code === "unrecognized_keys") {
    const known = issue.message.split(",");
    return issue.keys.map((key) => issueAt(document, [...path, key], unknownName("field", key, known)));
  }
  if (issue.code !== "invalid_union") return [issueAt(document, path, causeOf(issue, value))];
  // The branch of the right kind says what is wrong inside the value.
  const meant = issue.errors.find((branch) => !isWrongKind(branch));
  if (meant) return meant.flatMap((inner) => translate(document, inner, path));
  const expected = issue.errors.map(([first]) => expectation(first)).join(" or ");
  return [issueAt(document, path, mismatch(expected, value))];
}

/** Zod's finished issues drop the schema, so the message carries the fields that it allows. */
function listKnownFields(issue: z.core.$ZodRawIssue): string | undefined {
  const isUnknownField = issue.code === "unrecognized_keys";
  return isUnknownField && issue.inst instanceof z.ZodObject
    ? Object.keys(issue.inst.shape).join()
    : undefined;
}

/** Stops counting once it is past `most`. */
function countValues(value: unknown, most: number, depth = 0): number {
  if (typeof value !== "object" || value === null || depth > DEEPEST_FIELD) return 1;
  let count = 1;
  for (const inner of Object.values(value)) {
    count += countValues(inner, most - count, depth + 1);
    if (count > most) break;
  }
  return count;
}

/** Everything that keeps `document` from fitting `schema`, in plain words. */
export function schemaIssues(schema: z.ZodType, document: unknown): InputIssue[] {
  const abortEarly = countValues(document, MOST_VALUES_REPORTED) > MOST_VALUES_REPORTED;
  // Compiling a schema would slow the start for a small document, and passes a large one several times sooner.
  if (abortEarly && z.validate(z.compile(schema), document)) return [];
  const settings = { error: listKnownFields, jitless: true, abortEarly };
  const { error } = schema.safeParse(document, settings);
  return error?.issues.flatMap((issue) => translate(document, issue, [])) ?? [];
}
