import { InputError } from "@lotsmith/core";
import { CsvError, type Options, parse } from "csv-parse/sync";
import { INPUT_LIMITS } from "../read/input-limits.ts";
import { refuseOversize, type Sheet, type SheetRow } from "./sheet.ts";
import { unguardFormula } from "./text-guards.ts";

/** A comma comes last because it also turns up inside numbers and titles. */
const SEPARATORS = ["\t", ";", ",", "|"];
const SAMPLE = { rows: 60, characters: 200_000 };

function dialect(delimiter: string): Options {
  // Trimming lets a quotation mark follow a space, but would swallow tabs that separate blank cells.
  const trim = delimiter !== "\t";
  return {
    delimiter,
    trim,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
  };
}

/** The separator that reveals the most known headings, or else splits the most rows. */
function detectSeparator(text: string, isHeading: (text: string) => boolean): string {
  const sample = text.slice(0, SAMPLE.characters);
  const scores = SEPARATORS.map((separator) => {
    const options = { ...dialect(separator), to: SAMPLE.rows, skip_records_with_error: true };
    const split = (parse(sample, options) as string[][]).filter((fields) => fields.length > 1);
    const headings = Math.max(0, ...split.map((fields) => fields.filter(isHeading).length));
    return headings * (SAMPLE.rows + 1) + split.length;
  });
  const best = Math.max(...scores);
  return best === 0 ? "," : SEPARATORS[scores.indexOf(best)];
}

/** The parser builds an error object for each row of an odd width, so a flood of them is refused first. */
function refuseTooManyLines(text: string, file: string): void {
  let rows = 0;
  for (const lineEnd = /\r\n?|\n/g; rows <= INPUT_LIMITS.rows && lineEnd.test(text);) rows++;
  refuseOversize({ rows, columns: 0, cells: 0 }, file);
}

function parseRows(text: string, separator: string, file: string): SheetRow[] {
  const rows: SheetRow[] = [];
  let [number, filled] = [0, 0];
  const keep = (fields: string[]): null => {
    number++;
    refuseOversize({ rows: number, columns: fields.length, cells: filled }, file);
    const cells = new Map<number, string>();
    fields.forEach((field, column) => {
      const trimmed = field.trim();
      if (trimmed) cells.set(column, unguardFormula(trimmed));
    });
    filled += cells.size;
    if (cells.size > 0) rows.push({ number, cells, width: fields.length });
    return null;
  };
  try {
    parse(text, { ...dialect(separator), on_record: keep });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause =
      error.code === "CSV_QUOTE_NOT_CLOSED"
        ? "a quotation mark is never closed; is the file cut off?"
        : "a quotation mark is out of place";
    throw new InputError([{ place: `row ${number + 1}`, cause }], file);
  }
  return rows;
}

/** Reads separated values, with whichever separator they use. */
export function parseCsv(
  text: string,
  file: string,
  isHeading: (text: string) => boolean,
): Omit<Sheet, "name" | "label"> {
  refuseTooManyLines(text, file);
  // Excel's way to state the separator. It does not show that line as a row.
  const [declaration = "", declared] = /^"?sep=([\t;,|])"?(?:\r\n?|\n)/i.exec(text) ?? [];
  const body = text.slice(declaration.length);
  const separator = declared ?? detectSeparator(body, isHeading);
  return { separator, endsAbruptly: !/[\r\n]$/.test(body), rows: parseRows(body, separator, file) };
}
