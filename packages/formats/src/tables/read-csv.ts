import { InputError } from "@lotsmith/core";
import { csvRecords } from "./csv-records.ts";
import { packed, textPool } from "../input/cells.ts";
import type { Pace } from "../input/pace.ts";
import { refuseOversize, type Sheet, type SheetRow } from "../input/sheet.ts";
import { unguardFormula } from "./text-guards.ts";

/** A comma comes late because it also turns up inside numbers and titles. */
const SEPARATORS = ["\t", ";", ",", "|"];
const SAMPLE = { rows: 60, characters: 100_000 };

/** The separator that reveals the most known headings, or else splits the most rows. */
function detectSeparator(text: string, isHeading: (text: string) => boolean): string {
  const scores = SEPARATORS.map((separator) => {
    let [headings, rows] = [0, 0];
    for (const { fields } of csvRecords(text.slice(0, SAMPLE.characters), separator)) {
      if (fields.length < 2) continue;
      headings = Math.max(headings, fields.filter(isHeading).length);
      if (++rows === SAMPLE.rows) break;
    }
    return headings * (SAMPLE.rows + 1) + rows;
  });
  const best = Math.max(...scores);
  return best === 0 ? "," : SEPARATORS[scores.indexOf(best)];
}

async function parseRows(text: string, separator: string, file: string, pace: Pace): Promise<SheetRow[]> {
  const pooled = textPool();
  const rows: SheetRow[] = [];
  let [number, filled] = [0, 0];
  for (const { fields, isUnclosed } of csvRecords(text, separator)) {
    refuseOversize({ rows: ++number, columns: fields.length, cells: filled }, file);
    if (isUnclosed) {
      const cause = "a quotation mark is never closed; is the file cut off?";
      throw new InputError([{ place: `row ${number}`, cause }], file);
    }
    const cells = new Map<number, string>();
    fields.forEach((field, column) => field && cells.set(column, pooled(unguardFormula(field))));
    filled += cells.size;
    if (cells.size > 0) rows.push({ number, cells: packed(cells), width: fields.length });
    if (pace.isDue()) await pace.turn();
  }
  return rows;
}

/** Reads separated values, with whichever separator they use. */
export async function parseCsv(
  text: string,
  file: string,
  isHeading: (text: string) => boolean,
  pace: Pace,
): Promise<Omit<Sheet, "name" | "label">> {
  // Excel's way to state the separator. It does not show that line as a row.
  const [declaration = "", declared] = /^"?sep=([\t;,|])"?(?:\r\n?|\n)/i.exec(text) ?? [];
  const body = text.slice(declaration.length);
  const separator = declared ?? detectSeparator(body, isHeading);
  return {
    separator,
    endsAbruptly: !/[\r\n]$/.test(body),
    rows: await parseRows(body, separator, file, pace),
  };
}
