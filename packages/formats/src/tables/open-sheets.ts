import { readdir } from "node:fs/promises";
import { join, parse } from "node:path";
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
    return { name, label, ...parseCsv(text, path, isHeading) };
  };
  return { name, label, load };
}

/** Leaves out the lock and resource files that office programs and macOS put beside the real ones. */
export async function csvFilesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch((error: unknown) => Promise.reject(fileError(error, folder)));
  return names.filter((name) => isCsvName(name) && !/^[.~]/.test(name)).sort();
}

/** The sheets of `workbook`, or without one the CSV files of the folder at `path`. */
export async function openSheets(
  path: string,
  workbook: Buffer | undefined,
  options: ReadOptions,
): Promise<SheetSource[]> {
  if (workbook) return openWorkbook(workbook, path);
  return (await csvFilesIn(path)).map((name) => csvSource(join(path, name), options));
}
