import { dirname, join, parse } from "node:path";
import { type Delivery, InputError, type LostSale, type Lot, type PlanFile, quoted } from "@lotsmith/core";
import { LOT, ORDER_NAME } from "../problem-tables/layout.ts";
import { LOST_SALE } from "../problem-tables/whole-plant-layout.ts";
import { CHANGEOVER_IN, changeoverInParts } from "../review/changeover-in.ts";
import { proofInCell } from "../review/proof-row.ts";
import { mayLoseSales } from "../review/service.ts";
import { type Column, headingKey, headingMatcher, singular } from "../tables/columns.ts";
import { csvFilesIn, csvSource, openSheets } from "../tables/open-sheets.ts";
import { Reading } from "../tables/reading.ts";
import { cellText } from "../input/cells.ts";
import type { Sheet, SheetSource } from "../input/sheet.ts";
import { TableReader } from "../tables/table-reader.ts";
import { DASH, type TableRow } from "../tables/table-row.ts";
import type { PlanReadOptions } from "../input/read-options.ts";
import { type PeriodReader, periodReader } from "./plan-dates.ts";

const ACTIVITY: Column = { title: "Activity", kind: "name" };
const DELIVERED_IN: Column = { title: "Delivered in", kind: "name", required: true };
const PERIOD: Column = {
  ...LOT.period,
  synonyms: new RegExp(`${LOT.period.synonyms!.source}|^starts?(at|date)$`, "u"),
};
const AHEAD: Column = { title: CHANGEOVER_IN, kind: "name", mayBeOwn: true };
const SCHEDULE_COLUMNS = [LOT.machine, PERIOD, LOT.product, LOT.quantity, ACTIVITY, AHEAD];
const ORDER_COLUMNS = [ORDER_NAME, DELIVERED_IN];
const COMPANION = /\.(orders|stock|load|costs|lost-sales|materials|resources)$/i;

const matchHeading = headingMatcher([...SCHEDULE_COLUMNS, ...ORDER_COLUMNS]);
const isHeading = (text: string): boolean => matchHeading(text) !== undefined;

function isLot(row: TableRow): boolean {
  const activity = row.name(ACTIVITY) ?? "Lot";
  if (/^(lot|production|produce|make|run)$/.test(headingKey(activity))) return true;
  if (!/^(changeover|idle)$/.test(headingKey(activity)))
    row.fail(ACTIVITY, `must be Lot, Changeover or blank, not ${quoted(activity)}`);
  return false;
}

function changeoverIn(row: TableRow, periodIn: PeriodReader): Pick<Lot, "changeoverIn"> {
  const text = row.name(AHEAD);
  if (text === undefined || DASH.test(text)) return {};
  const parts =
    changeoverInParts(text) ??
    row.fail(AHEAD, `must be times and periods, such as "8 in Mon; 2 in Tue", not ${quoted(text)}`) ??
    [];
  const times = new Map<string, number>();
  for (const [name, time] of parts) {
    const period = periodIn(row, AHEAD, name);
    times.set(period, (times.get(period) ?? 0) + time);
  }
  return { changeoverIn: Object.fromEntries(times) };
}

function lostSaleIn(row: TableRow, periodIn: PeriodReader): LostSale {
  const [product = "", period = ""] = [LOST_SALE.product, LOST_SALE.period].map((column) =>
    row.requiredName(column),
  );
  return {
    product,
    period: periodIn(row, LOST_SALE.period, period),
    quantity: row.requiredAmount(LOST_SALE.quantity),
  };
}

function lotIn(row: TableRow, periodIn: PeriodReader): Lot {
  const [machine = "", period = "", product = ""] = [LOT.machine, PERIOD, LOT.product].map((column) =>
    row.requiredName(column),
  );
  return {
    machine,
    period: periodIn(row, PERIOD, period),
    product,
    quantity: row.requiredAmount(LOT.quantity),
    ...changeoverIn(row, periodIn),
  };
}

function deliveryIn(row: TableRow, periodIn: PeriodReader): Delivery[] {
  const period = row.name(DELIVERED_IN);
  if (period === undefined || DASH.test(period) || /^declined$/i.test(period)) return [];
  return [{ order: row.requiredName(ORDER_NAME) ?? "", period: periodIn(row, DELIVERED_IN, period) }];
}

/** The bound, and the problem that it was proved for. The table only informs, so a damaged one just proves nothing. */
async function proofIn(source: SheetSource | undefined): Promise<Pick<PlanFile, "bound" | "fingerprint">> {
  const costs = await source?.load((text) => text === "Kind" || text === "Amount").catch(() => undefined);
  return costs?.rows.map(({ cells }) => proofInCell(cellText(cells.get(1) ?? ""))).find(Boolean) ?? {};
}

async function readSheets(
  path: string,
  source: SheetSource,
  companion: (name: string) => SheetSource | undefined,
  options: PlanReadOptions,
): Promise<PlanFile> {
  const { problem } = options;
  const [schedule, orders] = [await source.load(isHeading), await companion("orders")?.load(isHeading)];
  // Where no sale may be lost, such a table is the user's own, or left over from another problem's plan.
  const lost = problem && !mayLoseSales(problem) ? undefined : await companion("lost-sales")?.load(isHeading);
  const proof = await proofIn(companion("costs"));
  return Reading.run(
    path,
    options,
    (reading) => {
      // A written plan has many columns that only inform, so unknown ones get no warning.
      const open = (sheet: Sheet, columns: Column[]): TableReader =>
        new TableReader(reading, sheet, columns).checkHeader(undefined, true);
      const lotTable = open(schedule, SCHEDULE_COLUMNS);
      const orderTable = orders?.rows.length ? open(orders, ORDER_COLUMNS) : undefined;
      const lostTable = lost?.rows.length ? open(lost, Object.values(LOST_SALE)) : undefined;
      reading.stopIfFailed();
      const periodIn = periodReader(reading, options.problem);
      const lostSales = lostTable?.rows().map((row) => lostSaleIn(row, periodIn)) ?? [];
      return {
        ...proof,
        lots: lotTable
          .rows()
          .filter(isLot)
          .map((row) => lotIn(row, periodIn)),
        deliveries: orderTable?.rows().flatMap((row) => deliveryIn(row, periodIn)) ?? [],
        ...(lostSales.length > 0 && { lostSales }),
      };
    },
    [schedule, orders, lost].filter((sheet) => sheet !== undefined),
  );
}

function named(sources: SheetSource[], name: string): SheetSource | undefined {
  return sources.find((source) => singular(headingKey(source.name)) === singular(headingKey(name)));
}

/** Reads the decisions in a workbook, or without one in the folder at `path`. */
export async function readPlanTables(
  path: string,
  workbook: Buffer | undefined,
  options: PlanReadOptions,
): Promise<PlanFile> {
  const sources = await openSheets(path, workbook, options);
  const candidates = sources.filter(
    (source) => !COMPANION.test(source.name) && !named([source], "Orders") && !named([source], "Lost sales"),
  );
  const schedule = named(sources, "Schedule") ?? (candidates.length === 1 ? candidates[0] : undefined);
  if (!schedule) {
    const table = workbook ? "sheet named Schedule" : "file named Schedule.csv";
    throw new InputError(`has no ${table}, with the columns Machine, Period, Product and Quantity`, path);
  }
  const companion = (name: string): SheetSource | undefined =>
    named(sources, `${schedule.name}.${name}`) ?? named(sources, name);
  return readSheets(path, schedule, companion, options);
}

/** Reads a schedule, with `NAME.orders.csv`, `NAME.lost-sales.csv` and the proof in `NAME.costs.csv` beside it. */
export async function readPlanCsv(path: string, bytes: Buffer, options: PlanReadOptions): Promise<PlanFile> {
  const { name, ext } = parse(path);
  const files = await csvFilesIn(dirname(path));
  const companion = (kind: string): SheetSource | undefined => {
    const found = files.find((file) => file.toLowerCase() === `${name}.${kind}${ext}`.toLowerCase());
    return found === undefined ? undefined : csvSource(join(dirname(path), found), options);
  };
  return readSheets(path, csvSource(path, options, bytes), companion, options);
}
