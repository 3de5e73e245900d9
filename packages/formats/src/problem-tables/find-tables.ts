import { InputError, type InputIssue, quoted } from "@lotsmith/core";
import type { ReadOptions } from "../input/read-options.ts";
import { headingKey, headingMatcher, isMisspelling, singular, splitUnit } from "../tables/columns.ts";
import type { Sheet, SheetSource } from "../input/sheet.ts";
import { CHANGEOVER_COLUMNS, LIST_TABLES, TABLE_NAMES, type TableName } from "./layout.ts";

const REQUIRED: TableName[] = ["Products", "Machines", "Routes"];
const REMARK_SHEET = /^(readme|note|about|help|instruction|info)$/;
const BY_KEY = new Map<string, TableName>([
  ...TABLE_NAMES.map((name) => [singular(headingKey(name)), name] as const),
  ["capacitie", "Capacity"],
  ["routing", "Routes"],
]);

/** What follows this in a name may say which machine the table is for, and whether it holds times or costs. */
export const CHANGEOVER_NAME = /^\s*change[\s_-]?overs?/i;

const matchHeading = headingMatcher([...Object.values(LIST_TABLES).flat(), ...CHANGEOVER_COLUMNS]);

export type ProblemSheets = Partial<Record<Exclude<TableName, "Changeovers">, Sheet>> & {
  Changeovers: Sheet[];
};

/** The table that a sheet or CSV file of this name holds. */
export function tableNamed(name: string): TableName | undefined {
  // A spreadsheet that exports every sheet names the files like "Plant - Products".
  const own = name.split(" - ").at(-1)!;
  if (CHANGEOVER_NAME.test(name) || singular(headingKey(own)) === "changeover") return "Changeovers";
  return BY_KEY.get(singular(headingKey(splitUnit(own)[0])));
}

/** Loads the sheets that hold a problem's tables, and says which are missing, doubled, misspelt or unknown. */
export async function findTables(
  sources: SheetSource[],
  file: string,
  options: ReadOptions,
): Promise<ProblemSheets> {
  const present = new Set(sources.map(({ name }) => tableNamed(name)));
  const sheets: ProblemSheets = { Changeovers: [] };
  const issues: InputIssue[] = [];
  for (const { name, label, load } of sources) {
    const table = tableNamed(name);
    const meant = table ?? TABLE_NAMES.find((known) => !present.has(known) && isMisspelling(name, known));
    if (!table && meant) {
      issues.push({ place: label, cause: `unknown table; did you mean ${quoted(meant)}?` });
      present.add(meant);
    } else if (!table) {
      if (!REMARK_SHEET.test(singular(headingKey(name))))
        options.onWarning?.(`${file}: ${label}: this is not one of the tables that are read, and is ignored`);
    } else if (table !== "Changeovers" && sheets[table]) {
      issues.push({ place: label, cause: `${sheets[table].label} is the ${table} table too; keep one` });
    } else {
      const sheet = await load((text) => matchHeading(text) !== undefined);
      // An empty file is more likely a failed export than a table with nothing to say.
      if (sheet.rows.length === 0 && (sheet.separator || table === "Demand"))
        issues.push({ place: label, cause: "the table is empty; give it a header, or remove it" });
      if (table === "Changeovers") sheets.Changeovers.push(sheet);
      else sheets[table] = sheet;
    }
  }
  for (const table of REQUIRED.filter((name) => !present.has(name)))
    issues.push({ cause: `the ${table} table is missing: a sheet named ${table}, or a file ${table}.csv` });
  if (!present.has("Demand") && !present.has("Orders"))
    issues.push({ cause: "the Demand table is missing: a sheet named Demand, or a file Demand.csv" });
  if (issues.length > 0) throw new InputError(issues, file);
  if (sheets.Changeovers.every(({ rows }) => rows.length === 0))
    options.onWarning?.(`${file}: there is no Changeovers table, so all changeovers are free`);
  return sheets;
}
