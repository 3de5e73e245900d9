import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { InputError, type InputIssue, messageOf, quoted } from "@lotsmith/core";
import { parse } from "csv-parse/sync";
import { type ProblemFile, stemOf } from "./problem-files.ts";

export type References = Map<string, number>;

interface Line {
  record: string[];
  info: { lines: number };
}

async function readLines(path: string): Promise<Line[]> {
  try {
    const options = { bom: true, trim: true, skip_empty_lines: true, relax_column_count: true, info: true };
    return parse(await readFile(path), options) as unknown as Line[];
  } catch (error) {
    throw new InputError(messageOf(error), path);
  }
}

const isNumber = (text = ""): boolean => text !== "" && Number.isFinite(Number(text));

/** Reads rows of a problem's name and its reference objective. The first row may be headings. */
export async function readReferences(path: string): Promise<References> {
  const references: References = new Map();
  const issues: InputIssue[] = [];
  for (const [row, { record, info }] of (await readLines(path)).entries()) {
    const [name, value = ""] = record;
    const place = `line ${info.lines}`;
    if (row === 0 && /^\p{L}/u.test(value)) continue;
    if (!isNumber(value))
      issues.push({ place, cause: `expected a number in column 2, not ${quoted(value)}` });
    else if (references.has(name)) issues.push({ place, cause: `${quoted(name)} is listed twice` });
    else references.set(name, Number(value));
  }
  if (issues.length > 0) throw new InputError(issues, path);
  return references;
}

export function referenceFor(references: References, { path }: ProblemFile): number | undefined {
  return references.get(path) ?? references.get(basename(path)) ?? references.get(stemOf(path));
}
