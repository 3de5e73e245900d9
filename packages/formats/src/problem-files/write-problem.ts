import { copyFile, mkdir, readFile, rm, stat } from "node:fs/promises";
import { dirname, join, parse } from "node:path";
import { InputError, type Problem } from "@lotsmith/core";
import { INPUT_LIMITS, overByteLimit } from "../input/input-limits.ts";
import { fileError, isFolder } from "../input/read-bytes.ts";
import { replaceFile } from "../replace-file.ts";
import { refuseOversize } from "../input/sheet.ts";
import type { Table } from "../tables/table.ts";
import { type ProblemForm, problemFormOf } from "./problem-form.ts";
import { problemJson, problemYaml } from "./problem-text.ts";

export interface WriteOptions {
  /** What to do about files in the way: `replace` them (default), `back-up` each as NAME.bak first, or `refuse`. */
  existing?: "replace" | "back-up" | "refuse";
}

/** A problem as each form is to show it. */
export interface ProblemContent {
  problem: Problem;
  /** Comments above the YAML fields that they name. */
  notes?: Record<string, string[]>;
  tables: (form: ProblemForm) => Promise<Table[]>;
}

type Files = Map<string, string | Uint8Array>;

async function filesFor(
  path: string,
  form: ProblemForm,
  { problem, notes, tables }: ProblemContent,
): Promise<Files> {
  if (form === "json") return new Map([[path, problemJson(problem)]]);
  if (form === "yaml") return new Map([[path, await problemYaml(problem, notes)]]);
  const written = await tables(form);
  for (const { name, header, rows } of written)
    refuseOversize({ rows: rows.length + 1, columns: header.length, cells: 0 }, `${path}: ${name}`);
  if (form === "workbook") {
    const { workbookBytes } = await import("../tables/write-workbook.ts");
    return new Map([[path, await workbookBytes(written)]]);
  }
  const { csvText } = await import("../tables/write-csv.ts");
  return new Map(written.map((table) => [join(path, `${table.name}.csv`), csvText(table)]));
}

function refuseUnreadable(files: Files, form: ProblemForm): void {
  const limit = form === "yaml" ? INPUT_LIMITS.yamlBytes : INPUT_LIMITS.fileBytes;
  for (const [file, content] of files) {
    if (Buffer.byteLength(content) <= limit) continue;
    throw new InputError(`the file would be ${overByteLimit(limit)} for reading; choose another form`, file);
  }
}

/** The files that would be overwritten, or read with the new ones as part of the problem. */
async function filesInTheWay(path: string, form: ProblemForm): Promise<string[]> {
  if (form !== "folder") return (await stat(path).catch(() => undefined))?.isFile() ? [path] : [];
  if (!(await isFolder(path))) return [];
  const { csvFilesIn } = await import("../tables/open-sheets.ts");
  const { tableNamed } = await import("../problem-tables/find-tables.ts");
  return (await csvFilesIn(path))
    .filter((name) => tableNamed(parse(name).name))
    .map((name) => join(path, name));
}

/** Leaves out the files that would stay as they are, so that writing twice does not wipe a back-up. */
async function changedAmong(earlier: string[], files: Files): Promise<string[]> {
  const changed: string[] = [];
  for (const file of earlier) {
    const content = files.get(file);
    if (content === undefined || !(await readFile(file)).equals(Buffer.from(content))) changed.push(file);
  }
  return changed;
}

export async function writeContent(
  path: string,
  content: ProblemContent,
  { existing = "replace" }: WriteOptions,
): Promise<string[]> {
  const form = await problemFormOf(path);
  try {
    const earlier = await filesInTheWay(path, form);
    if (existing === "refuse" && earlier.length > 0)
      throw new InputError("exists already; choose another name, or replace it with --force", earlier[0]);
    const files = await filesFor(path, form, content);
    refuseUnreadable(files, form);
    const replaced = await changedAmong(earlier, files);
    await mkdir(form === "folder" ? path : dirname(path), { recursive: true });
    if (existing === "back-up") for (const file of replaced) await copyFile(file, `${file}.bak`);
    // First, because where case does not matter, products.csv is the file that Products.csv is written to.
    for (const file of replaced) if (!files.has(file)) await rm(file);
    for (const [file, bytes] of files) await replaceFile(file, bytes);
    return replaced;
  } catch (error) {
    throw fileError(error, path);
  }
}

/**
 * Writes a problem as JSON, YAML or a workbook, by the path's ending, or without one as a folder of CSV files.
 * Returns the earlier files that it replaced or, being tables that this problem does not have, removed.
 */
export function writeProblem(path: string, problem: Problem, options: WriteOptions = {}): Promise<string[]> {
  const tables = async (): Promise<Table[]> =>
    (await import("../problem-tables/problem-to-tables.ts")).problemTables(problem);
  return writeContent(path, { problem, tables }, options);
}
