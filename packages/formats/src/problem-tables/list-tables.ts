import { cellText } from "../input/cells.ts";
import type { Sheet } from "../input/sheet.ts";
import { RANK } from "../tables/columns.ts";
import type { Reading } from "../tables/reading.ts";
import type { TableAccount } from "../tables/table-account.ts";
import { TableReader } from "../tables/table-reader.ts";
import type { TableRow } from "../tables/table-row.ts";
import type { ProblemSheets } from "./find-tables.ts";
import {
  CLOSURE,
  CLOSURE_TIMES,
  LIST_TABLES,
  type ListName,
  MACHINE,
  MACHINE_NAME,
  ORDER,
  PRODUCT_NAME,
  SETTING,
} from "./layout.ts";
import { openRoutes, type RouteTable } from "./open-routes.ts";
import type { PlantDraft } from "./plant-draft.ts";
import { readSettings, type SettingRows } from "./settings.ts";
import { findClosureTimes, weekdayColumns } from "./shift-columns.ts";
import { type UnitUse, unitUses } from "./unit-uses.ts";
import { RESOURCE } from "./whole-plant-layout.ts";
import { notReadAs } from "./whole-plant-sheets.ts";

const ESSENTIAL: ListName[] = ["Products", "Machines", "Routes"];
const SAMPLED_ROWS = 20_100;

/** Whether a text stands anywhere in a sheet. The texts are gathered only if it is asked. */
function standsIn({ rows }: Sheet): (text: string) => boolean {
  let texts: Set<string> | undefined;
  return (text) =>
    (texts ??= new Set(
      rows.slice(0, SAMPLED_ROWS).flatMap(({ cells }) => Array.from(cells.values(), cellText)),
    )).has(text);
}

/** Whether a text is among the names that a table introduces, in its column of names or one that may be. */
function namedIn(table: TableReader): (text: string) => boolean {
  const key = [...table.headings].find(([{ isKey }]) => isKey)?.[1];
  if (!key) return standsIn(table.sheet);
  const headings = [key, ...table.others.filter((heading) => table.rankOf(heading) > 0)];
  const names = new Set<string>();
  for (const row of table.body())
    for (const heading of headings) names.add(cellText(row.cell(heading) ?? ""));
  return (text) => text !== "" && names.has(text);
}

/** The tables with one row for each thing. */
export class ListTables {
  readonly tables: Partial<Record<ListName, TableReader>> = {};
  readonly closures: TableReader[];
  settings: SettingRows = {};
  readonly #reading: Reading;
  readonly #hasOutput: boolean;
  readonly #rows = new Map<ListName, TableRow[]>();
  #routes: RouteTable | undefined;

  constructor(reading: Reading, sheets: ProblemSheets) {
    this.#reading = reading;
    this.#hasOutput = sheets.Output !== undefined;
    for (const name of Object.keys(LIST_TABLES) as ListName[]) {
      const sheet = sheets[name];
      if (sheet && (sheet.rows.length > 0 || ESSENTIAL.includes(name)))
        this.tables[name] = new TableReader(reading, sheet, LIST_TABLES[name]);
    }
    this.closures = sheets.Closed.filter(({ rows }) => rows.length > 0).map(
      (sheet) =>
        new TableReader(reading, sheet, [...Object.values(CLOSURE), ...Object.values(CLOSURE_TIMES)]),
    );
    this.closures.forEach(findClosureTimes);
  }

  get isDiscrete(): boolean {
    return this.settings.timeModel?.name(SETTING.value)?.toLowerCase() === "discrete";
  }

  #checkOrders(orders: TableReader): void {
    const to = orders.headings.get(ORDER.to);
    if (orders.has(ORDER.from)) return;
    if (!to || orders.rankOf(to) !== RANK.synonym) return orders.failMissing(ORDER.from.title);
    this.#reading.warn(
      orders.sheet.label,
      "has no column From, so each order is delivered in the period of its due date, and no earlier",
    );
  }

  /** Checks the headers, and reads the settings and the names of products and machines. */
  async open(draft: PlantDraft): Promise<void> {
    const {
      Products: products,
      Machines: machines,
      Routes: list,
      ...others
    } = this.tables as Record<ListName, TableReader>;
    const isRouted = standsIn(list.sheet);
    products.findByContent(PRODUCT_NAME, isRouted);
    machines.findByContent(MACHINE_NAME, isRouted);
    for (const table of [products, machines]) table.checkHeader();
    this.#routes = openRoutes(list, namedIn(products), namedIn(machines), this.#hasOutput);
    this.tables.Routes = this.#routes.table;
    if (others.Orders) others.Orders.findByContent(PRODUCT_NAME, namedIn(products));
    for (const [{ index }, day] of others.Shifts ? weekdayColumns(others.Shifts) : [])
      others.Shifts.placed.set(index, `whether the shift starts on ${day}`);
    for (const table of [...Object.values(others), ...this.closures])
      table.checkHeader(table.others.filter(({ index }) => !table.placed.has(index)));
    if (others.Orders) this.#checkOrders(others.Orders);
    if ([...Object.values(this.tables), ...this.closures].some((table) => !table.isComplete()))
      this.#reading.stopIfFailed();
    this.settings = readSettings(others.Settings);
    await draft.readNames(products, machines, this.#routes);
    const rules = { isName: draft.isKnown, definesNames: true };
    for (const [name, table] of Object.entries(others) as [ListName, TableReader][])
      if (name !== "Settings" && name !== "Calendar")
        this.#rows.set(name, await this.#reading.pace.collect(table.eachRow(rules)));
  }

  /** Leaves out a table that has turned out to be the user's own. */
  drop(name: ListName, why: string): void {
    const table = this.tables[name];
    if (table && this.rows(name).length > 0) this.#reading.warn(table.sheet.label, notReadAs(name, why));
    delete this.tables[name];
    this.#rows.delete(name);
  }

  rows(name: ListName): TableRow[] {
    return this.#rows.get(name) ?? [];
  }

  units(): UnitUse[] {
    return Object.entries(this.tables).flatMap(([name, table]) =>
      name === "Routes"
        ? this.#routes!.units()
        : unitUses(table, name === "Resources" ? RESOURCE.capacity : MACHINE.capacity),
    );
  }

  accounts(): TableAccount[] {
    return [
      ...Object.entries(this.tables).map(([name, table]) =>
        table.account((name === "Routes" && this.#routes?.readAs) || name),
      ),
      ...this.closures.map((table) => table.account("Closed")),
    ];
  }
}
