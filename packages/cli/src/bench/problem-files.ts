import { readdir, stat } from "node:fs/promises";
import { basename, join, parse, resolve } from "node:path";
import { InputError, messageOf } from "@lotsmith/core";

/** Found beside problems without being one: hidden files, notes, reports, and tables of results. */
const NOT_A_PROBLEM = /^\.|^(readme|licen[cs]e)\b|\.(md|csv|html|log)$/i;
const IN_NUMBER_ORDER = new Intl.Collator("en", { numeric: true });

export interface ProblemFile {
  path: string;
  /** The file's name without its ending, or its path where two would share that. */
  name: string;
}

async function problemsAt(path: string): Promise<string[]> {
  const found = await stat(path).catch((error: NodeJS.ErrnoException) => {
    throw new InputError(error.code === "ENOENT" ? "no such file or folder" : messageOf(error), path);
  });
  if (!found.isDirectory()) return [path];
  const entries = await readdir(path, { withFileTypes: true });
  if (entries.some(({ name }) => name.toLowerCase() === "products.csv")) return [path];
  const inside = entries
    .filter(({ name }) => !NOT_A_PROBLEM.test(name))
    .sort((a, b) => IN_NUMBER_ORDER.compare(a.name, b.name))
    .map((entry) => (entry.isDirectory() ? problemsAt(join(path, entry.name)) : [join(path, entry.name)]));
  return (await Promise.all(inside)).flat();
}

export function stemOf(path: string): string {
  return parse(basename(resolve(path))).name;
}

/** The problems in files and folders. A folder of CSV tables is one problem. */
export async function findProblems(paths: string[]): Promise<ProblemFile[]> {
  const files = [...new Set((await Promise.all(paths.map(problemsAt))).flat())];
  if (files.length === 0) throw new InputError(`no problems in ${paths.join(", ")}`);
  const stems = files.map(stemOf);
  const isShared = (stem: string): boolean => stems.indexOf(stem) !== stems.lastIndexOf(stem);
  return files.map((path, k) => ({ path, name: isShared(stems[k]) ? path : stems[k] }));
}
