import { quoted } from "@lotsmith/core";
import { headingKey, isMisspelling, splitUnit } from "../tables/columns.ts";
import type { TableReader } from "../tables/table-reader.ts";
import type { TableRow } from "../tables/table-row.ts";
import { SETTING, SETTINGS } from "./layout.ts";

export type SettingRows = Partial<Record<keyof typeof SETTINGS, TableRow>>;

const KNOWN = Object.entries(SETTINGS) as [keyof typeof SETTINGS, string][];

function applyDecimalMark(table: TableReader, row: TableRow | undefined): void {
  const mark = row?.name(SETTING.value);
  if (mark === undefined) return;
  if (/^(,|comma)$/i.test(mark)) table.reading.marks.stated = ",";
  else if (/^(\.|point|dot)$/i.test(mark)) table.reading.marks.stated = ".";
  else row!.fail(SETTING.value, `must be point or comma, not ${quoted(mark)}`);
}

function applyDateOrder(table: TableReader, row: TableRow | undefined): void {
  const order = row?.name(SETTING.value);
  if (order === undefined) return;
  if (/^(day|dd?m)/.test(headingKey(order))) table.reading.dates.stated = "DMY";
  else if (/^(month|mm?d)/.test(headingKey(order))) table.reading.dates.stated = "MDY";
  else row!.fail(SETTING.value, `must be day first or month first, not ${quoted(order)}`);
}

/** The row of each setting that has a value. */
export function readSettings(table: TableReader | undefined): SettingRows {
  const rows: SettingRows = {};
  if (!table) return rows;
  for (const row of table.rows()) {
    const name = row.requiredName(SETTING.name) ?? "";
    const [key] = KNOWN.find(([, title]) => headingKey(title) === headingKey(splitUnit(name)[0])) ?? [];
    const [, meant] = KNOWN.find(([, title]) => isMisspelling(name, title)) ?? [];
    if (key && rows[key]) row.fail(SETTING.name, `is listed twice, first in row ${rows[key].number}`);
    else if (key && row.cell(SETTING.value) !== undefined) rows[key] = row;
    else if (!key && meant)
      row.fail(SETTING.name, `unknown setting ${quoted(name)}; did you mean ${quoted(meant)}?`);
    else if (!key) table.reading.warn(row.place(), `${quoted(name)} is not a setting, and is ignored`);
  }
  applyDecimalMark(table, rows.decimalMark);
  applyDateOrder(table, rows.dateOrder);
  return rows;
}
