import { COST_KINDS, formatNumber } from "@lotsmith/core";
import type { Cell, Table } from "../tables/table.ts";
import { activitiesOf } from "../review/activities.ts";
import { CHANGEOVER_IN, changeoverInText } from "../review/changeover-in.ts";
import { describeHorizon, spanOf } from "../review/dates.ts";
import { proofRow } from "../review/proof-row.ts";
import {
  boundOf,
  costLabel,
  describeRun,
  fullMachines,
  periodSpans,
  resultOf,
  type Review,
  timeUsed,
  utilisation,
  verdictOf,
} from "../review/review.ts";
import { mayLoseSales } from "../review/service.ts";
import { periodCell, rounded, tableOf } from "./plan-cells.ts";
import { stockTable } from "./stock-table.ts";
import { wholePlantTables } from "./whole-plant-tables.ts";

const MOST_FAULTS = 1000;

export function scheduleTable(review: Review): Table {
  const { timeline } = review;
  const dates = timeline ? ["Starts at", "Ends at"] : [];
  const spans = review.problem.machines.some(({ spanPeriods }) => spanPeriods);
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
    ...(spans ? [CHANGEOVER_IN] : []),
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
        activity.kind === "Lot" ? null : (activity.from ?? (review.discrete ? null : "(clean)")),
        rounded(activity.cost),
        ...(spans ? [activity.kind === "Lot" ? changeoverInText(activity.changeoverIn) : null] : []),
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
  const kinds = COST_KINDS.filter((kind) => kind !== "lostSales" || mayLoseSales(review.problem));
  return tableOf(review, "Costs", ["Kind", "Amount"], () => [
    ...[...kinds, "revenue" as const].map((kind) => [costLabel(kind), rounded(review.costs[kind])]),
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
    ...Object.values(wholePlantTables(review.problem)),
  ];
  return [...sheets.map((sheet) => sheet(review)), summaryTable(review, hasStock)];
}
