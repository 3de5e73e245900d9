import type { Delivery, Lot, Order } from "@lotsmith/core";
import type { TableRow } from "../tables/table-row.ts";
import { DELIVERY, LOT, ORDER } from "./layout.ts";
import { Names } from "./names.ts";
import type { PeriodListing, Periods } from "./periods.ts";
import type { PlantDraft } from "./plant-draft.ts";

type Terms = Partial<Pick<Order, "from" | "to" | "revenue" | "required">>;

export function orderWindows(place: string, rows: TableRow[]): PeriodListing {
  const sequences = rows.map((row) => [ORDER.from, ORDER.to].flatMap((column) => row.name(column) ?? []));
  return { place, isHeader: false, sequences };
}

function termsIn(row: TableRow, periods: Periods): Terms {
  const [from, to] = [ORDER.from, ORDER.to].map((column) =>
    row.cell(column) === undefined
      ? undefined
      : periods.ids[periods.in(row, column) ?? (column === ORDER.to ? periods.ids.length - 1 : 0)],
  );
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

/** The rows of one order need not be next to each other. */
export function readOrders(draft: PlantDraft, rows: TableRow[], periods: Periods): [Order[], Names<Order>] {
  const names = new Names<Order>("order");
  const firstRows = new Map<Order, TableRow>();
  for (const row of rows) {
    const [id, product] = [row.requiredName(ORDER.id), draft.productNames.in(row, ORDER.product)];
    const line = { product: (product ?? draft.products[0]).id, quantity: row.requiredAmount(ORDER.quantity) };
    const terms = termsIn(row, periods);
    if (id === undefined) continue;
    const order = names.get(id) ?? draft.origins.noteRow({ id, lines: [] } as unknown as Order, row, ORDER);
    names.add(id, order);
    if (!firstRows.has(order)) firstRows.set(order, row);
    order.lines.push(draft.origins.noteRow(line, row, ORDER));
    mergeTerms(draft, order, row, terms);
  }
  for (const [order, row] of firstRows) {
    order.from ??=
      row.fail(ORDER.from, "is blank, and needs the first period of the window") ?? periods.ids[0];
    order.to ??= row.fail(ORDER.to, "is blank, and needs the last period of the window") ?? order.from;
  }
  return [[...firstRows.keys()], names];
}

export function readLots(draft: PlantDraft, rows: TableRow[], periods: Periods): Lot[] {
  return rows.flatMap((row) => {
    const machine = draft.machineNames.in(row, LOT.machine)?.id;
    const period = periods.ids[periods.in(row, LOT.period) ?? -1];
    const product = draft.productNames.in(row, LOT.product)?.id;
    const quantity = row.requiredAmount(LOT.quantity);
    return machine && period && product
      ? [draft.origins.noteRow({ machine, period, product, quantity }, row, LOT)]
      : [];
  });
}

export function readDeliveries(
  draft: PlantDraft,
  rows: TableRow[],
  periods: Periods,
  orders: Names<Order>,
): Delivery[] {
  return rows.flatMap((row) => {
    const [order, period] = [
      orders.in(row, DELIVERY.order)?.id,
      periods.ids[periods.in(row, DELIVERY.period) ?? -1],
    ];
    return order && period ? [draft.origins.noteRow({ order, period }, row, DELIVERY)] : [];
  });
}
