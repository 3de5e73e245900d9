import { extname } from "node:path";
import { InputError } from "@lotsmith/core";
import { isFolder } from "../input/read-bytes.ts";

export type ProblemForm = "json" | "yaml" | "workbook" | "folder";

const BY_ENDING: Record<string, ProblemForm> = {
  ".json": "json",
  ".yaml": "yaml",
  ".yml": "yaml",
  ".xlsx": "workbook",
  "": "folder",
};

/** The form in which a problem is written to `path`. */
export async function problemFormOf(path: string): Promise<ProblemForm> {
  const ending = extname(path).toLowerCase();
  if (/[\\/]$/.test(path) || (await isFolder(path))) return "folder";
  if (Object.hasOwn(BY_ENDING, ending)) return BY_ENDING[ending];
  const advice = "end the name in .json, .yaml or .xlsx, or for a folder of CSV files in nothing or a slash";
  throw new InputError(`a problem cannot be written as one ${ending} file; ${advice}`, path);
}
