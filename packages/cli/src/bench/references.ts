import { basename } from "node:path";
import { type ProblemFile, stemOf } from "./problem-files.ts";

/** Reference objectives by a problem's path, file name, or name without its ending. */
export type References = Map<string, number>;

export function referenceFor(references: References, { path }: ProblemFile): number | undefined {
  return references.get(path) ?? references.get(basename(path)) ?? references.get(stemOf(path));
}
