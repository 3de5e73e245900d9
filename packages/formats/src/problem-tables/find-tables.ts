// Decides which table each sheet holds. The user's own word counts first, then Lotsmith's names, then synonyms,
// and for a table that is still missing, the headings.
import { InputError, type InputIssue, quoted } from "@lotsmith/core";
import type { ReadOptions } from "../input/read-options.ts";
import type { Sheet, SheetSource } from "../input/sheet.ts";
import { type Column, headingKey, headingMatcher, isMisspelling, RANK, singular } from "../tables/columns.ts";
import { columnsNamedIn, IGNORED } from "../tables/header.ts";
import { Reading } from "../tables/reading.ts";
import * as layout from "./layout.ts";
import type { TableName } from "./layout.ts";
import { OwnNames } from "./own-names.ts";
import { asCalendarTable } from "./read-calendar.ts";
import {
  tableNamed,
  tableSuggestedBy,
  WHOLE_PLANT_TABLES,
  type WholePlantTable,
  wholePlantTableNamed,
} from "./table-names.ts";
import type { LooseWorkbook, TableSources } from "./table-sources.ts";
import { asWholePlantTable, doubtAbout, notReadAs, type WholePlantSheets } from "./whole-plant-sheets.ts";

/** These may be spread over several sheets. */
const MANY = ["Changeovers", "Demand", "Closed"] as const;
type Many = (typeof MANY)[number];
export type ProblemSheets = Partial<Record<Exclude<TableName, Many>, Sheet>> & Record<Many, Sheet[]>;

const REMARK_SHEET = /^(readme|note|about|help|instruction|info)$/;
const NOT_READ = "this is not one of the tables that are read, and is ignored";
/** People have sheets of their own by these names, which are no fault. */
const EVERYDAY_NAMES: TableName[] = ["Calendar", "Shifts", "Closed", "Columns"];

const { PRODUCT_NAME, MACHINE_NAME, PERIOD_NAME, PRODUCT, MACHINE, ROUTE, ORDER, OWN_NAME } = layout;
/** The tables that a problem needs, and the columns that tell each: one from every group. */
const SIGNATURES: [TableName, Column[][]][] = [
  ["Routes", [[MACHINE_NAME], [PRODUCT_NAME], [ROUTE.unitTime, layout.RATE]]],
  ["Demand", [[PRODUCT_NAME], [PERIOD_NAME], [layout.PERIOD_TABLES.Demand.value]]],
  ["Machines", [[MACHINE_NAME], [MACHINE.capacity]]],
  ["Products", [[PRODUCT_NAME], [PRODUCT.holdingCost, PRODUCT.backlogCost, PRODUCT.initialStock]]],
];

const matchHeading = headingMatcher([...layout.ALL_COLUMNS, ...Object.values(OWN_NAME)]);
const isHeading = (text: string): boolean => matchHeading(text) !== undefined;

/** Rows with a due date and nothing to decide are demand, whatever the table is called. */
function isOrderList(sheet: Sheet): boolean {
  const ranks = columnsNamedIn(sheet, layout.LIST_TABLES.Orders);
  const isDue =
    ranks.get(ORDER.to) === RANK.synonym ||
    (!ranks.has(ORDER.to) && columnsNamedIn(sheet, [PRODUCT_NAME, PERIOD_NAME]).size === 2);
  return isDue && ![ORDER.from, ORDER.revenue, ORDER.required].some((column) => ranks.has(column));
}

class TableFinder {
  readonly sheets: ProblemSheets = { Changeovers: [], Demand: [], Closed: [] };
  readonly issues: InputIssue[] = [];
  readonly #own: OwnNames;
  readonly #warn: (label: string, text: string) => void;
  readonly #present = new Set<TableName>();
  /** Why a sheet is not the table of materials or crews that its name suggests. */
  readonly #doubts = new Map<SheetSource, string>();

  constructor(own: OwnNames, warn: (label: string, text: string) => void) {
    this.#own = own;
    this.#warn = warn;
  }

  missing(): TableName[] {
    const isMet = (table: TableName): boolean =>
      this.#present.has(table) || (table === "Demand" && this.#present.has("Orders"));
    return (["Products", "Machines", "Routes", "Demand"] as const).filter((table) => !isMet(table));
  }

  async #load(source: SheetSource, table = ""): Promise<Sheet> {
    const meanings = this.#own.meaningsIn([source.name, table]);
    const sheet = await source.load((text) => meanings.has(headingKey(text)) || isHeading(text));
    const stated = this.#own.nameFor(source.name);
    return asWholePlantTable(table, { ...sheet, name: stated ?? source.name, meanings });
  }

  /** A sheet that may be the user's own need not be readable. */
  #tryLoad(source: SheetSource, table?: string): Promise<Sheet | undefined> {
    return this.#load(source, table).catch((error) =>
      error instanceof InputError ? undefined : Promise.reject(error),
    );
  }

  async #take(source: SheetSource, table: TableName): Promise<void> {
    const { label } = source;
    if ((table === "Shifts" || table === "Closed") && !this.sheets.Calendar)
      return this.#warn(label, "is ignored, as there is no Calendar table with a Start and a Period");
    const isShared =
      table === "Changeovers" || table === "Closed" || (table === "Demand" && this.#own.nameFor(source.name));
    const [earlier] = [this.sheets[table] ?? []].flat();
    if (earlier && !isShared)
      return void this.issues.push({
        place: label,
        cause: `${earlier.label} is the ${table} table too; keep one`,
      });
    let sheet: Sheet | undefined = await this.#load(source, table);
    if (table === "Calendar" && (sheet.rows.length > 0 || !sheet.separator)) sheet = asCalendarTable(sheet);
    if (!sheet)
      return this.#warn(label, "is ignored, as it does not give a Start and a Period of day, week or month");
    // An empty file is more likely a failed export than a table with nothing to say.
    if (sheet.rows.length === 0 && (sheet.separator || table === "Demand"))
      this.issues.push({ place: label, cause: "the table is empty; give it a header, or remove it" });
    this.#present.add(table);
    if (MANY.includes(table as Many)) this.sheets[table as Many].push(sheet);
    else this.sheets[table as Exclude<TableName, Many>] = sheet;
  }

  /** Takes the sources that `tableOf` knows, the calendar first, and returns the others. */
  async #takeAll(
    sources: SheetSource[],
    tableOf: (name: string) => TableName | undefined,
  ): Promise<SheetSource[]> {
    const tables = new Map(sources.map((source) => [source, tableOf(source.name)]));
    const isCalendar = (source: SheetSource): number => Number(tables.get(source) === "Calendar");
    for (const source of sources.toSorted((a, b) => isCalendar(b) - isCalendar(a)))
      if (tables.get(source)) await this.#take(source, tables.get(source)!);
    return sources.filter((source) => !tables.get(source));
  }

  #named(name: string): TableName | undefined {
    const stated = this.#own.nameFor(name);
    return stated === undefined && wholePlantTableNamed(name) ? undefined : tableNamed(stated ?? name);
  }

  /** Takes the tables of materials and crews that have the columns for it, and returns the other sources. */
  async #takeWholePlant(sources: SheetSource[]): Promise<SheetSource[]> {
    const found: WholePlantSheets = { ...this.sheets };
    const sourceOf = new Map<WholePlantTable, SheetSource>();
    // In many exports, Resources are the machines.
    const machineLists = sources.filter(({ name }) => tableSuggestedBy(name) === "Machines");
    const machines = !this.sheets.Machines && machineLists.length === 1 ? machineLists[0] : undefined;
    for (const table of WHOLE_PLANT_TABLES.filter((each) => !found[each])) {
      const named = sources.filter(({ name }) => wholePlantTableNamed(name) === table);
      const source = named.find(({ name }) => tableNamed(name)) ?? named[0];
      if (!source || source === machines) continue;
      sourceOf.set(table, source);
      // One that cannot be read may be ours, which its own name makes likely enough to stop for.
      found[table] = await (tableNamed(source.name)
        ? this.#load(source, table)
        : this.#tryLoad(source, table));
    }
    const taken = new Set<SheetSource>();
    for (const [table, source] of sourceOf) {
      const doubt = found[table] ? doubtAbout(table, found) : "it cannot be read";
      if (doubt) {
        this.#doubts.set(source, notReadAs(table, doubt));
        continue;
      }
      if (!tableNamed(source.name)) this.#warn(source.label, `is taken for the ${table} table`);
      this.sheets[table] = found[table];
      this.#present.add(table);
      taken.add(source);
    }
    return sources.filter((source) => !taken.has(source));
  }

  /** A workbook that is named for a table holds it on the sheet of that name, or on its first. */
  async #sheetsOf(workbook: LooseWorkbook, others: SheetSource[]): Promise<SheetSource[]> {
    const table =
      this.#named(workbook.name) ?? tableSuggestedBy(workbook.name) ?? wholePlantTableNamed(workbook.name);
    const isTaken = (wanted?: TableName): boolean =>
      others.some(({ name }) => wanted && this.#named(name) === wanted);
    const isWanted = table
      ? !isTaken(table) || wholePlantTableNamed(workbook.name) !== undefined
      : SIGNATURES.some(([needed]) => needed !== "Demand" && !isTaken(needed)) ||
        !(isTaken("Demand") || isTaken("Orders"));
    if (!isWanted) {
      this.#warn(workbook.label, table ? `is ignored, as another file is the ${table} table` : NOT_READ);
      return [];
    }
    const sheets = await workbook.open();
    const own = table && (sheets.find(({ name }) => tableNamed(name) === table) ?? sheets[0]);
    const kept = sheets.filter((sheet) => (own ? sheet === own : !isTaken(this.#named(sheet.name))));
    for (const { label } of sheets.filter((sheet) => !kept.includes(sheet)))
      this.#warn(label, own ? NOT_READ : "is ignored, as another file is this table");
    return own ? [{ ...own, name: workbook.name }] : kept;
  }

  async #takeByHeadings(source: SheetSource): Promise<boolean> {
    const sheet = await this.#tryLoad(source);
    const [table] =
      SIGNATURES.find(([, groups]) => {
        const named = sheet && columnsNamedIn(sheet, groups.flat());
        return groups.every((group) => group.some((column) => named?.has(column)));
      }) ?? [];
    if (!table || !this.missing().includes(table)) return false;
    this.#warn(source.label, `is read as the ${table} table, by its headings`);
    await this.#take(source, table);
    return true;
  }

  async find(sheets: SheetSource[], workbooks: LooseWorkbook[]): Promise<void> {
    const isKept = ({ name }: { name: string }): boolean => this.#own.nameFor(name) !== IGNORED;
    const sources = sheets.filter(isKept);
    for (const workbook of workbooks.filter(isKept))
      sources.push(...(await this.#sheetsOf(workbook, sources)));
    const unnamed = await this.#takeWholePlant(await this.#takeAll(sources, (name) => this.#named(name)));
    const unknown = await this.#takeAll(unnamed, (name) => {
      const table = tableSuggestedBy(name);
      if (!table || this.missing().includes(table)) return table;
      const isWanted = table === "Changeovers" || (EVERYDAY_NAMES.includes(table) && this.sheets.Calendar);
      if (!isWanted || (this.#present.has(table) && table !== "Closed")) return undefined;
      this.#warn(unnamed.find((source) => source.name === name)!.label, `is taken for the ${table} table`);
      return table;
    });
    for (const source of unknown) {
      const { name, label } = source;
      const meant = layout.TABLE_NAMES.find(
        (known) => !this.#present.has(known) && !EVERYDAY_NAMES.includes(known) && isMisspelling(name, known),
      );
      const isOwnToo = WHOLE_PLANT_TABLES.includes(meant as WholePlantTable);
      if (meant && !isOwnToo) {
        this.issues.push({ place: label, cause: `unknown table; did you mean ${quoted(meant)}?` });
        this.#present.add(meant);
      } else if (
        !REMARK_SHEET.test(singular(headingKey(name))) &&
        !(this.missing().length > 0 && (await this.#takeByHeadings(source)))
      )
        this.#warn(
          label,
          this.#doubts.get(source) ?? NOT_READ + (meant ? `; did you mean ${quoted(meant)}?` : ""),
        );
    }
    const { Orders } = this.sheets;
    if (!Orders || !isOrderList(Orders)) return;
    this.#warn(Orders.label, "has due dates and no Revenue or Required, so its rows are read as demand");
    this.sheets.Demand.push(Orders);
    delete this.sheets.Orders;
  }
}

/** A sheet named Columns that does not say what anything means is the user's own. */
async function readOwnNames(
  { sheets, mappings }: TableSources,
  file: string,
  options: ReadOptions,
): Promise<OwnNames> {
  const loaded: Sheet[] = [];
  for (const source of [...sheets.filter(({ name }) => tableNamed(name) === "Columns"), ...mappings]) {
    const sheet = await source.load(isHeading);
    const isStated = options.columns !== undefined && mappings.includes(source);
    if (isStated || columnsNamedIn(sheet, Object.values(OWN_NAME)).has(OWN_NAME.means)) loaded.push(sheet);
    else options.onWarning?.(`${file}: ${source.label}: is ignored, as it has no column Means`);
  }
  return Reading.run(file, options, (reading) => new OwnNames(reading, loaded));
}

/** Loads the sheets that hold a problem's tables, and says which are missing, doubled, misspelt or unknown. */
export async function findTables(
  sources: TableSources,
  file: string,
  options: ReadOptions,
): Promise<ProblemSheets> {
  const warn = (label: string, text: string): void => options.onWarning?.(`${file}: ${label}: ${text}`);
  const finder = new TableFinder(await readOwnNames(sources, file, options), warn);
  await finder.find(
    sources.sheets.filter(({ name }) => tableNamed(name) !== "Columns"),
    sources.workbooks,
  );
  const { issues, sheets } = finder;
  for (const table of finder.missing())
    issues.push({ cause: `the ${table} table is missing: a sheet named ${table}, or a file ${table}.csv` });
  if (issues.length > 0) throw new InputError(issues, file);
  if (sheets.Changeovers.every(({ rows }) => rows.length === 0))
    options.onWarning?.(`${file}: there is no Changeovers table, so all changeovers are free`);
  return sheets;
}
