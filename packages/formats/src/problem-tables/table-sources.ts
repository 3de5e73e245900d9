// Lists the sheets and files that may hold a problem's tables.
import { dirname, join, parse } from "node:path";
import { quoted } from "@lotsmith/core";
import { Pace } from "../input/pace.ts";
import { readBytes } from "../input/read-bytes.ts";
import type { ReadOptions } from "../input/read-options.ts";
import { isCsvName, isWorkbookName, type SheetSource } from "../input/sheet.ts";
import { csvFilesIn, csvSource, filesIn } from "../tables/open-sheets.ts";
import { openWorkbook } from "../workbook/read-workbook.ts";
import { tableNamed } from "./table-names.ts";

/** A workbook in a folder of CSV files. It is opened only if it is wanted, as it may be a plan or a copy. */
export interface LooseWorkbook {
  name: string;
  label: string;
  open: () => Promise<SheetSource[]>;
}

export interface TableSources {
  sheets: SheetSource[];
  workbooks: LooseWorkbook[];
  /** Files that name the user's own headings, the weakest first. */
  mappings: SheetSource[];
}

function looseWorkbook(path: string, options: ReadOptions): LooseWorkbook {
  const { name, base } = parse(path);
  const open = async (): Promise<SheetSource[]> => {
    const sheets = await openWorkbook(await readBytes(path), path, new Pace(path, options.signal));
    return sheets.map((sheet) => {
      const label = `${base}, ${sheet.label}`;
      return { ...sheet, label, load: async (isHeading) => ({ ...(await sheet.load(isHeading)), label }) };
    });
  };
  return { name, label: base, open };
}

/** An export is overwritten every week, so its mapping lies beside it: NAME.columns.csv, or Columns.csv for all. */
async function mappingsBeside(path: string, options: ReadOptions): Promise<SheetSource[]> {
  const files = await csvFilesIn(dirname(path)).catch(() => []);
  const named = (name: string): string | undefined =>
    files.find((file) => file.toLowerCase() === name.toLowerCase());
  const file = named(`${parse(path).name}.columns.csv`) ?? named("Columns.csv");
  return file === undefined ? [] : [csvSource(join(dirname(path), file), options)];
}

/** The sheets of `workbook`, or without one the files of the folder at `path`. */
export async function listSources(
  path: string,
  workbook: Buffer | undefined,
  options: ReadOptions,
): Promise<TableSources> {
  const stated = options.columns === undefined ? [] : [csvSource(options.columns, options)];
  if (workbook) {
    const sheets = await openWorkbook(workbook, path, new Pace(path, options.signal));
    return {
      sheets,
      workbooks: [],
      mappings: stated.length > 0 ? stated : await mappingsBeside(path, options),
    };
  }
  const files = await filesIn(path);
  for (const file of files)
    if (/\.(xls|xlsb|ods|txt|numbers)$/i.test(file) && tableNamed(parse(file).name))
      options.onWarning?.(`${path}: ${quoted(file)} is ignored; to have it read, save it as .xlsx or .csv`);
  return {
    sheets: files.filter(isCsvName).map((file) => csvSource(join(path, file), options)),
    workbooks: files.filter(isWorkbookName).map((file) => looseWorkbook(join(path, file), options)),
    mappings: stated,
  };
}
