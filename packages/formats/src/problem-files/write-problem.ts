import { extname } from "node:path";
import { InputError, type Problem } from "@lotsmith/core";
import { replaceFile } from "../replace-file.ts";
import { problemJson, problemYaml } from "./problem-text.ts";

/** Writes a problem in the form that the path's ending names. */
export async function writeProblem(path: string, problem: Problem): Promise<void> {
  const ending = extname(path).toLowerCase();
  if (ending === ".json") return replaceFile(path, problemJson(problem));
  if (ending === ".yaml" || ending === ".yml") return replaceFile(path, await problemYaml(problem));
  throw new InputError("the name must end in .json or .yaml", path);
}
