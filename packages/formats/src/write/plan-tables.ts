import { COST_KINDS, formatNumber, parseDate, valueAt } from "@lotsmith/core";
import { type Cell, DATE_AND_TIME, type Table } from "../tables/table.ts";
import { activitiesOf } from "../review/activities.ts";
import { describeHorizon, spanOf } from "../review/dates.ts";
import { proofRow } from "../review/proof-row.ts";
import {
  boundOf,
  capitalized,
  describeRun,
  fullMachines,
  periodSpans,
  resultOf,
  type Review,
  timeUsed,
  utilisation,
  verdictOf,
} from "../review/review.ts";

const MOST_FAULTS = 1000;
const FIGURE = "#,##0.00";

/** Worked-out figures lose their rounding noise. Quantities are never rounded, so that they read back exactly. */
const rounded = (value: number): number => Number(value.toFixed(6)) + 0;

const FORMATS: Record<string, string> = { Load: "0%", "Starts at": DATE_AND_TIME, "Ends at": DATE_AND_TIME };

/** With a calendar, a period is the date of its first day. */
function periodCell({ timeline }: Review, period: string | undefined): Cell {
  const date = timeline && period !== undefined && parseDate(period);
  return date ? new Date(date.wall) : period;
}

function tableOf(review: Review, name: string, header: string[], rows: () => Cell[][]): Table {
  const formats = header.map((title) => FORMATS[title] ?? FIGURE);
  return { name, header, formats, rows: review.hasPlan ? rows() : [] };
}

export function scheduleTable(review: Review): Table {
  const { timeline } = review;
  const dates = timeline ? ["Starts at", "Ends at"] : [];
  const header = [
    "Machine",
    "Period",
    "Activity",
    "Product",
    "Quantity",
    ...dates,
    "Start",
    "End",
    "From",
    "Cost",
  ];
  return tableOf(review, "Schedule", header, () =>
    review.problem.machines.flatMap(({ id }, m) =>
      activitiesOf(review, m).map((activity) => [
        id,
        periodCell(review, review.periods[activity.period]),
        activity.kind,
        activity.product,
        activity.kind === "Lot" ? activity.quantity : null,
        ...(timeline
          ? spanOf(review, m, activity).map((instant) => new Date(timeline.zone.wallOf(instant)))
          : []),
        rounded(activity.start),
        rounded(activity.end),
        activity.kind === "Lot" ? null : activity.from,
        rounded(activity.cost),
      ]),
    ),
  );
}

export function ordersTable(review: Review): Table {
  const header = ["Order", "Delivered in", "Status", "From", "To", "Required", "Revenue", "Lines"];
  return tableOf(review, "Orders", header, () =>
    review.orders.map(({ order, deliveredIn, revenue }) => [
      order.id,
      periodCell(review, deliveredIn),
      deliveredIn === undefined ? "Declined" : "Delivered",
      periodCell(review, order.from),
      periodCell(review, order.to),
      order.required ?? false,
      revenue,
      order.lines.map((line) => `${formatNumber(line.quantity)} of ${line.product}`).join(", "),
    ]),
  );
}

/** Units by product id, and then by period id. */
function movements({ lots, orders }: Review): Record<"made" | "ordered", Map<string, Map<string, number>>> {
  const [made, ordered] = [0, 1].map(() => new Map<string, Map<string, number>>());
  const add = (all: typeof made, product: string, period: string, quantity: number): void => {
    const byPeriod = all.get(product) ?? new Map<string, number>();
    all.set(product, byPeriod.set(period, (byPeriod.get(period) ?? 0) + quantity));
  };
  for (const { product, period, quantity } of lots) add(made, product, period, quantity);
  for (const { order, deliveredIn } of orders)
    if (deliveredIn !== undefined)
      for (const { product, quantity } of order.lines) add(ordered, product, deliveredIn, quantity);
  return { made, ordered };
}

const STOCK_HEADER = [
  "Product",
  "Period",
  "Made",
  "Demand",
  "Orders delivered",
  "Stock",
  "Backlog",
  "Safety stock",
];

/** Product by product, as there may be millions. */
export function* stockRows(review: Review): Generator<Cell[][]> {
  const { made, ordered } = movements(review);
  const periods = review.periods.map((period) => periodCell(review, period));
  for (const [p, netStock] of review.netStock.entries()) {
    const { id, demand, safetyStock } = review.problem.products[p];
    yield netStock.map((net, t) => {
      const [lots, lines] = [made, ordered].map((all) => all.get(id)?.get(review.periods[t]) ?? 0);
      return [
        id,
        periods[t],
        ...[lots, valueAt(demand, t), lines, Math.max(0, net), Math.max(0, -net)].map(rounded),
        safetyStock === undefined ? null : valueAt(safetyStock, t),
      ];
    });
  }
}

export function stockTable(review: Review, rows = [...stockRows(review)].flat()): Table {
  return tableOf(review, "Stock", STOCK_HEADER, () => rows);
}

export function loadTable(review: Review): Table {
  const header = [
    "Machine",
    "Period",
    "Capacity",
    "Production",
    "Setup",
    "Changeover",
    "Idle",
    "Overtime",
    "Load",
  ];
  return tableOf(review, "Load", header, () =>
    review.problem.machines.flatMap(({ id }, m) =>
      review.load[m].map((load, t) => {
        const { capacity, production, setup, changeover, overtime } = load;
        const [idle, share] = [Math.max(0, capacity - timeUsed(load)), utilisation([load])];
        const times = [capacity, production, setup, changeover, idle, overtime].map(rounded);
        return [id, periodCell(review, review.periods[t]), ...times, share && rounded(share)];
      }),
    ),
  );
}

export function costsTable(review: Review): Table {
  return tableOf(review, "Costs", ["Kind", "Amount"], () => [
    ...[...COST_KINDS, "revenue" as const].map((kind) => [capitalized(kind), rounded(review.costs[kind])]),
    ["Objective", rounded(review.objective)],
    ...(review.orders.length > 0 ? [["Profit", rounded(-review.objective)]] : []),
    ...(boundOf(review) ? [proofRow(review.plan)] : []),
  ]);
}

function lateTable(review: Review): Table {
  const header = ["Product", "Late in", "Most late", "Never made", "Backlog cost", "Machines"];
  return tableOf(review, "Late", header, () =>
    review.late.map((late) => [
      late.product,
      periodSpans(review.periods, late.periods, 100),
      ...[late.peak, late.unmet, late.cost].map(rounded),
      fullMachines(review, late, 20),
    ]),
  );
}

function summaryTable(review: Review, hasStock = true): Table {
  const { problem, plan, hasPlan, faults } = review;
  const [label, amount] = resultOf(review);
  const proof = boundOf(review);
  const rows: Cell[][] = [
    ["Problem", problem.name],
    ["Dates", describeHorizon(review)],
    ["Status", verdictOf(review)],
    [label, hasPlan ? formatNumber(amount) : undefined],
    ["Bound", proof && formatNumber(proof.bound)],
    ["Gap", proof?.gap],
    ["Run", describeRun(plan)],
    ...faults.slice(0, MOST_FAULTS).map(({ message }) => ["Broken rule", message]),
    ...(plan.notes ?? []).map((note) => ["Note", note]),
    ["Left out", hasStock ? undefined : "The Stock sheet is too large for this workbook; a .csv plan has it"],
  ];
  return {
    name: "Summary",
    header: ["Item", "Value"],
    rows: rows.filter(([, value]) => value !== undefined),
  };
}

/** A workbook opens on its first sheet: the schedule, or the reason why there is none. */
export function workbookTables(review: Review, hasStock: boolean): Table[] {
  if (!review.hasPlan) return [summaryTable(review)];
  const sheets = [
    scheduleTable,
    ordersTable,
    ...(hasStock ? [stockTable] : []),
    loadTable,
    costsTable,
    lateTable,
  ];
  return [...sheets.map((sheet) => sheet(review)), summaryTable(review, hasStock)];
}
