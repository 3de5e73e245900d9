import { readFile } from "node:fs/promises";
import { InputError, messageOf, parseProblem, type PlanFile, planIssues, type Problem } from "@lotsmith/core";
import { looksLikeCsplib, parseCsplib } from "../research/csplib.ts";
import { looksLikeGlsppl, parseGlsppl } from "../research/glsppl.ts";

export interface ReadOptions {
  /** Told of anything that was passed over, such as a column that is not understood. */
  onWarning?: (message: string) => void;
}

async function readDocument(path: string): Promise<unknown> {
  try {
    const text = await readFile(path, "utf8");
    if (looksLikeGlsppl(text)) return parseGlsppl(text, path);
    if (looksLikeCsplib(text)) return parseCsplib(text, path);
    return path.endsWith(".json") ? JSON.parse(text) : (await import("yaml")).parse(text);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(messageOf(error), path);
  }
}

export async function readProblem(path: string, _options: ReadOptions = {}): Promise<Problem> {
  return parseProblem(await readDocument(path), path);
}

export async function readPlan(path: string, _options: ReadOptions = {}): Promise<PlanFile> {
  const document = await readDocument(path);
  const issues = planIssues(document);
  if (issues.length > 0) throw new InputError(issues, path);
  return document as PlanFile;
}
