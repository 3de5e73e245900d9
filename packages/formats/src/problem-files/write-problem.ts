import { copyFile, mkdir, readFile, rm, stat } from "node:fs/promises";
import { dirname, join, parse } from "node:path";
import { InputError, type Problem, sum } from "@lotsmith/core";
import { byteLimitOf, INPUT_LIMITS, overByteLimit } from "../input/input-limits.ts";
import { BYTES_PER_WRITTEN_CELL, refuseWithoutRoom } from "../input/pace.ts";
import { fileError, isFolder } from "../input/read-bytes.ts";
import { replaceFile } from "../replace-file.ts";
import { isCsvName, isWorkbookName, refuseOversize } from "../input/sheet.ts";
import type { Table } from "../tables/table.ts";
import { type ProblemForm, problemFormOf } from "./problem-form.ts";
import { jsonLines, yamlLines } from "./problem-text.ts";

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

type Files = Map<string, Buffer>;

const CHUNK_LENGTH = 2 ** 16;

/** Joins a file's parts outside the heap, and stops as soon as it would be too large to read again. */
function bytesOf(parts: Iterable<string | Uint8Array>, file: string, form: ProblemForm): Buffer {
  const limit = form === "yaml" ? INPUT_LIMITS.yamlBytes : byteLimitOf(file);
  const chunks: Uint8Array[] = [];
  let [pending, size] = ["", 0];
  const add = (chunk: Uint8Array): void => {
    chunks.push(chunk);
    if ((size += chunk.length) > limit)
      throw new InputError(
        `the file would be ${overByteLimit(limit)} for reading; choose another form`,
        file,
      );
  };
  for (const part of parts) {
    if (typeof part !== "string") add(part);
    else pending += part;
    if (pending.length < CHUNK_LENGTH) continue;
    add(Buffer.from(pending));
    pending = "";
  }
  add(Buffer.from(pending));
  return Buffer.concat(chunks);
}

async function filesFor(
  path: string,
  form: ProblemForm,
  { problem, notes, tables }: ProblemContent,
): Promise<Files> {
  if (form === "json") return new Map([[path, bytesOf(jsonLines(problem), path, form)]]);
  if (form === "yaml") return new Map([[path, bytesOf(await yamlLines(problem, notes), path, form)]]);
  const written = await tables(form);
  const cells = written.map(({ rows }) =>
    sum(rows.map((row) => row.filter((cell) => cell !== undefined).length)),
  );
  written.forEach(({ name, header, rows }, k) =>
    refuseOversize({ rows: rows.length + 1, columns: header.length, cells: cells[k] }, `${path}: ${name}`),
  );
  if (form === "workbook") {
    refuseWithoutRoom(sum(cells) * BYTES_PER_WRITTEN_CELL, path, "write a folder of CSV files or JSON");
    const { workbookBytes } = await import("../tables/write-workbook.ts");
    return new Map([[path, bytesOf([await workbookBytes(written)], path, form)]]);
  }
  const { csvText } = await import("../tables/write-csv.ts");
  const files = written.map((table) => [join(path, `${table.name}.csv`), table] as const);
  return new Map(files.map(([file, table]) => [file, bytesOf([csvText(table)], file, form)]));
}

/** The files that would be overwritten, or read with the new ones as part of the problem. */
async function filesInTheWay(path: string, form: ProblemForm): Promise<string[]> {
  if (form !== "folder") return (await stat(path).catch(() => undefined))?.isFile() ? [path] : [];
  if (!(await isFolder(path))) return [];
  const { filesIn } = await import("../tables/open-sheets.ts");
  const { tableNamed } = await import("../problem-tables/table-names.ts");
  return (await filesIn(path))
    .filter((name) => (isCsvName(name) || isWorkbookName(name)) && tableNamed(parse(name).name))
    .map((name) => join(path, name));
}

/** Leaves out the files that would stay as they are, so that writing twice does not wipe a back-up. */
async function changedAmong(earlier: string[], files: Files): Promise<string[]> {
  const changed: string[] = [];
  for (const file of earlier) {
    const content = files.get(file);
    if (content === undefined || !(await readFile(file)).equals(content)) changed.push(file);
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
