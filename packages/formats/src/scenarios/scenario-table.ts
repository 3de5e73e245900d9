import {
  type Change,
  InputError,
  type InputIssue,
  parseDate,
  periodIds,
  type Problem,
  quoted,
  type Scenario,
} from "@lotsmith/core";
import { cellText } from "../input/cells.ts";
import type { ReadOptions } from "../input/read-options.ts";
import type { Sheet, SheetSource } from "../input/sheet.ts";
import { ANY_PRODUCT, LOT } from "../problem-tables/layout.ts";
import { periodReader } from "../read/plan-dates.ts";
import { type Column, headingKey, headingMatcher, singular } from "../tables/columns.ts";
import { readTimeOfDay, readWeekdays } from "../tables/dates/date-cells.ts";
import { columnsNamedIn } from "../tables/header.ts";
import { Reading } from "../tables/reading.ts";
import { TableReader } from "../tables/table-reader.ts";
import type { TableRow } from "../tables/table-row.ts";
import { kindSpelt, percentageIn } from "./spelling.ts";

const name = (title: string, ...aliases: string[]): Column => ({ title, aliases, kind: "name" });
const number = (title: string, ...aliases: string[]): Column => ({ title, aliases, kind: "number" });

const SCENARIO: Column = { ...name("Scenario", "Scenario name", "Name"), required: true };
const COLUMNS = {
  change: { ...name("Change", "What"), required: true },
  scale: number("Scale", "Scale by", "Factor", "Multiply by"),
  set: number("Set", "Set to", "New value"),
  add: number("Add"),
  product: { ...name("Product"), synonyms: LOT.product.synonyms },
  family: name("Family", "Families", "Product family"),
  machine: { ...name("Machine"), synonyms: LOT.machine.synonyms },
  resource: name("Resource"),
  order: name("Order"),
  period: name("Period", "Week", "Month"),
  from: name("From", "From period", "From date"),
  to: name("To", "To period", "To date", "Until"),
  days: name("Days", "Weekdays"),
  starts: name("Starts", "Start time"),
  ends: name("Ends", "End time"),
  quantity: number("Quantity"),
  revenue: number("Revenue"),
  required: { title: "Required", kind: "flag" },
} satisfies Record<Exclude<keyof Change, "lines">, Column>;
type Field = keyof typeof COLUMNS;

const ALL_COLUMNS = [SCENARIO, ...Object.values(COLUMNS)];
const matchHeading = headingMatcher(ALL_COLUMNS);

/** Reads the rows of one table as changes to one problem. */
class ChangeReader {
  readonly #reading: Reading;
  readonly #problem: Problem;
  readonly #ownNames: Set<string>;

  constructor(reading: Reading, problem: Problem) {
    [this.#reading, this.#problem] = [reading, problem];
    const { products, machines, orders = [] } = problem;
    const ids = [...products, ...machines, ...orders].map(({ id }) => id);
    this.#ownNames = new Set([
      ...ids,
      ...products.flatMap(({ family }) => family ?? []),
      ...periodIds(problem),
    ]);
  }

  read(row: TableRow): Change {
    const filled = (Object.keys(COLUMNS) as Field[]).filter(
      (field) => row.cell(COLUMNS[field]) !== undefined,
    );
    row.requiredName(COLUMNS.change);
    if (filled.includes("scale") && filled.includes("add"))
      row.fail(COLUMNS.add, "give only one of Scale, Set and Add");
    const entries = filled.map((field) => this.#percentage(row, field) ?? [field, this.#value(row, field)]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Change;
  }

  #percentage(row: TableRow, field: Field): [Field, number] | undefined {
    const percentage =
      (field === "scale" || field === "add") && percentageIn(field, cellText(row.cell(COLUMNS[field])!));
    if (!percentage) return undefined;
    if (percentage.doubt) this.#reading.warn(row.place(COLUMNS[field]), percentage.doubt);
    return ["scale", percentage.factor];
  }

  #value(row: TableRow, field: Field): unknown {
    const column: Column = COLUMNS[field];
    const text = row.name(column);
    // A dash is a blank here. As 0, it would wipe out what it was meant to leave alone.
    if (text === undefined || (/^[-–—]$/.test(text) && !this.#ownNames.has(text))) return undefined;
    if (field === "add") return this.#signed(row, text);
    if (column.kind !== "name") return column.kind === "flag" ? row.flag(column) : row.amount(column);
    if (field === "change") return kindSpelt(text);
    if (field === "days")
      return (
        readWeekdays(text) ?? row.fail(column, `must be days such as Sat or Mon-Fri, not ${quoted(text)}`)
      );
    if (field === "starts" || field === "ends") return readTimeOfDay(text) ?? text;
    if (this.#ownNames.has(text)) return text;
    if (ANY_PRODUCT.includes(text.toLowerCase())) return undefined;
    if (field !== "period" && field !== "from" && field !== "to") return text;
    // Databases and spreadsheets add 00:00 to a plain date, which would end a closure a day early.
    const day = text.replace(/ 00:00(:00)?$/, "");
    return parseDate(day) ? day : periodReader(this.#reading, this.#problem)(row, column, text);
  }

  #signed(row: TableRow, text: string): number | undefined {
    const cell = row.cell(COLUMNS.add);
    const value = typeof cell === "number" ? cell : this.#reading.numberIn(row.sheet, text);
    return typeof value === "number" ? value : row.fail(COLUMNS.add, value);
  }
}

async function scenarioSheet(path: string, sources: SheetSource[]): Promise<Sheet> {
  const named = sources.filter((source) => singular(headingKey(source.name)) === "scenario");
  for (const source of named.length > 0 ? named : sources) {
    const sheet = await source.load((text) => matchHeading(text) !== undefined);
    const columns = columnsNamedIn(sheet, ALL_COLUMNS);
    if (sources.length === 1 || named.length > 0 || (columns.has(SCENARIO) && columns.has(COLUMNS.change)))
      return sheet;
  }
  throw new InputError("has no table named Scenarios, with the columns Scenario and Change", path);
}

/** A row for each change. Rows with the same name, or with none under a named one, make one scenario. */
export async function readScenarioTable(
  path: string,
  sources: SheetSource[],
  problem: Problem,
  options: ReadOptions,
  findIssues: (scenarios: Scenario[]) => readonly InputIssue[],
): Promise<Scenario[]> {
  const sheet = await scenarioSheet(path, sources);
  const read = (reading: Reading): Map<string, [TableRow, Change][]> => {
    const table = new TableReader(reading, sheet, ALL_COLUMNS).checkHeader();
    reading.stopIfFailed();
    const [reader, byName] = [new ChangeReader(reading, problem), new Map<string, [TableRow, Change][]>()];
    let current: string | undefined;
    for (const row of table.rows()) {
      current = row.name(SCENARIO) ?? current ?? row.requiredName(SCENARIO);
      byName.set(current ?? "", [...(byName.get(current ?? "") ?? []), [row, reader.read(row)]]);
    }
    if (byName.size === 0) reading.fail(sheet.label, "has no rows under its header");
    return byName;
  };
  const groups = [...(await Reading.run(path, options, read, [sheet]))];
  const scenarios = groups.map(([title, rows]) => ({
    name: title,
    changes: rows.map(([, change]) => change),
  }));
  const issues = findIssues(scenarios).map(({ path: [, s, , c = 0, field] = [], cause }) => {
    const [row] = groups[s as number]?.[1][c as number] ?? [];
    const column = field === undefined ? SCENARIO : COLUMNS[field as Field];
    return { place: row?.place(column) ?? sheet.label, cause };
  });
  if (issues.length > 0) throw new InputError(issues, path);
  return scenarios;
}
