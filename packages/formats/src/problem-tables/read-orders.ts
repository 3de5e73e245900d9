import type { Delivery, Lot, Order } from "@lotsmith/core";
import type { Column } from "../tables/columns.ts";
import type { Sheet } from "../input/sheet.ts";
import type { TableRow } from "../tables/table-row.ts";
import { DELIVERY, LOT, ORDER } from "./layout.ts";
import { Names } from "./names.ts";
import type { PeriodListing } from "./infer-periods.ts";
import { ADD_CALENDAR, type Periods } from "./periods.ts";
import type { PlantDraft } from "./plant-draft.ts";

type Terms = Partial<Pick<Order, "from" | "to" | "revenue" | "required">>;

export function orderWindows(sheet: Sheet, rows: TableRow[]): PeriodListing {
  const sequences = rows.map((row) => [ORDER.from, ORDER.to].flatMap((column) => row.name(column) ?? []));
  return { sheet, isHeader: false, sequences };
}

function windowEnd(
  { reading }: PlantDraft,
  row: TableRow,
  column: Column,
  periods: Periods,
): string | undefined {
  if (row.cell(column) === undefined) return undefined;
  const spot = periods.locate(row, column);
  if (!spot) return periods.ids.at(column === ORDER.to ? -1 : 0);
  if (periods.calendar) return spot.date;
  const outside = periods.outside(spot);
  if (outside && column === ORDER.from && spot.t > 0)
    row.fail(column, `${spot.date} is ${outside}; remove the order, or ${ADD_CALENDAR}`);
  else if (outside) reading.warn(row.place(column), `is ${outside}, and counts as in it`);
  return periods.ids[Math.min(Math.max(spot.t, 0), periods.ids.length - 1)];
}

function termsIn(draft: PlantDraft, row: TableRow, periods: Periods): Terms {
  const [from, to] = [ORDER.from, ORDER.to].map((column) => windowEnd(draft, row, column, periods));
  return { from, to, revenue: row.amount(ORDER.revenue), required: row.flag(ORDER.required) };
}

/** An order's terms stand on any one of its rows, or on several alike. */
function mergeTerms({ reading }: PlantDraft, order: Order, row: TableRow, terms: Terms): void {
  for (const [key, value] of Object.entries(terms) as [keyof Terms, unknown][]) {
    if (value === undefined) continue;
    if (order[key] === undefined) Object.assign(order, { [key]: value });
    else if (order[key] !== value)
      row.fail(
        ORDER[key],
        `differs from the ${String(order[key])} in an earlier row of this order; it applies to the whole order, so give it once`,
      );
    else if (key === "revenue" && value !== 0)
      reading.warn("", "where several rows of an order repeat its revenue, it counts once");
  }
}

/** The rows of one order need not be next to each other. Without `hasWindows`, each is due in one period. */
export async function readOrders(
  draft: PlantDraft,
  rows: TableRow[],
  periods: Periods,
  hasWindows: boolean,
): Promise<[Order[], Names<Order>]> {
  const names = new Names<Order>("order");
  const firstRows = new Map<Order, TableRow>();
  await draft.reading.pace.each(rows, (row) => {
    const [id, product] = [row.requiredName(ORDER.id), draft.productNames.in(row, ORDER.product)];
    const line = { product: (product ?? draft.products[0]).id, quantity: row.requiredAmount(ORDER.quantity) };
    const terms = termsIn(draft, row, periods);
    if (id === undefined) return;
    const order = names.get(id) ?? draft.origins.noteRow({ id, lines: [] } as unknown as Order, row, ORDER);
    names.add(id, order);
    if (!firstRows.has(order)) firstRows.set(order, row);
    order.lines.push(draft.origins.noteRow(line, row, ORDER));
    mergeTerms(draft, order, row, terms);
  });
  for (const [order, row] of firstRows) {
    if (!hasWindows) order.from = order.to ?? periods.ids[0];
    order.from ??=
      row.fail(ORDER.from, "is blank, and needs the first period of the window") ?? periods.ids[0];
    order.to ??= row.fail(ORDER.to, "is blank, and needs the last period of the window") ?? order.from;
  }
  return [[...firstRows.keys()], names];
}

export function readLots(draft: PlantDraft, rows: TableRow[], periods: Periods): Lot[] {
  return rows.flatMap((row) => {
    const machine = draft.machineNames.in(row, LOT.machine)?.id;
    const period = periods.nameIn(row, LOT.period);
    const product = draft.productNames.in(row, LOT.product)?.id;
    const quantity = row.requiredAmount(LOT.quantity);
    return machine && period && product
      ? [draft.origins.noteRow({ machine, period, product, quantity }, row, LOT)]
      : [];
  });
}

/** Pins on several dates of one period are added up. A calendar does that itself, for dates that differ. */
export function readPins(draft: PlantDraft, rows: TableRow[], periods: Periods): Lot[] {
  const [pins, firsts] = [[] as Lot[], new Map<string, [Lot, boolean]>()];
  for (const row of rows) {
    const [pin] = readLots(draft, [row], periods);
    if (!pin) continue;
    const key = JSON.stringify([pin.machine, pin.period, pin.product]);
    const isDate = periods.locate(row, LOT.period)!.isInside === true;
    const [first, wasDate] = firsts.get(key) ?? [];
    if (first && (isDate || wasDate)) {
      first.quantity += pin.quantity;
      draft.reading.warn(row.place(), "is added to an earlier pin of this machine, product and period");
    } else firsts.set(key, [pins[pins.push(pin) - 1], isDate]);
  }
  return pins;
}

export function readDeliveries(
  draft: PlantDraft,
  rows: TableRow[],
  periods: Periods,
  orders: Names<Order>,
): Delivery[] {
  return rows.flatMap((row) => {
    const [order, period] = [orders.in(row, DELIVERY.order)?.id, periods.nameIn(row, DELIVERY.period)];
    return order && period ? [draft.origins.noteRow({ order, period }, row, DELIVERY)] : [];
  });
}
