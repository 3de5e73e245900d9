import { readdir } from "node:fs/promises";
import { join, parse } from "node:path";
import { Pace } from "../input/pace.ts";
import { fileError, readBytes } from "../input/read-bytes.ts";
import type { ReadOptions } from "../input/read-options.ts";
import { decodeText } from "../input/decode-text.ts";
import { openWorkbook } from "../workbook/read-workbook.ts";
import { parseCsv } from "./read-csv.ts";
import { isCsvName, type SheetSource } from "../input/sheet.ts";

/** `bytes` is the file's content, if it has been read already. */
export function csvSource(path: string, options: ReadOptions, bytes?: Buffer): SheetSource {
  const { name, base: label } = parse(path);
  const load: SheetSource["load"] = async (isHeading) => {
    const text = await decodeText(bytes ?? (await readBytes(path)), path, options);
    return { name, label, ...(await parseCsv(text, path, isHeading, new Pace(path, options.signal))) };
  };
  return { name, label, load };
}

/** Leaves out the lock and resource files that office programs and macOS put beside the real ones. */
export async function filesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch((error: unknown) => Promise.reject(fileError(error, folder)));
  return names.filter((name) => !/^[.~]/.test(name)).sort();
}

export async function csvFilesIn(folder: string): Promise<string[]> {
  return (await filesIn(folder)).filter(isCsvName);
}

/** The sheets of `workbook`, or without one the CSV files of the folder at `path`. */
export async function openSheets(
  path: string,
  workbook: Buffer | undefined,
  options: ReadOptions,
): Promise<SheetSource[]> {
  if (workbook) return openWorkbook(workbook, path, new Pace(path, options.signal));
  return (await csvFilesIn(path)).map((name) => csvSource(join(path, name), options));
}
