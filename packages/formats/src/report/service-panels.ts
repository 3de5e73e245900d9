import { counted, formatNumber, sum } from "@lotsmith/core";
import { capitalized, fullMachines, type OrderOutcome, periodSpans, type Review } from "../review/review.ts";
import { type Content, dataTable, type Html, leftOut, markup, panel } from "./html.ts";

const MOST_ROWS = 300;
const MOST_LINES = 6;

export function latePanel(review: Review): Html {
  const { late, periods } = review;
  const none =
    review.lostSales.length > 0 ? "None, though some is lost." : "None: all demand is met on time.";
  if (late.length === 0) return panel("late", "Late demand", none, "");
  const rows = late
    .slice(0, MOST_ROWS)
    .map((entry) => [
      markup`<b>${entry.product}</b>`,
      periodSpans(periods, entry.periods, 4),
      formatNumber(entry.peak),
      entry.unmet > 0 ? formatNumber(entry.unmet) : "–",
      formatNumber(Number(entry.cost.toFixed(1))),
      capitalized(fullMachines(review, entry, 3)),
    ]);
  return panel("late", "Late demand", `${counted(late.length, "product")}, the costliest first.`, [
    dataTable(["Product", "Late in", "#Most late", "#Never made", "#Backlog cost", "Its machines"], rows),
    leftOut(late.length, rows.length, "products"),
  ]);
}

function declinedRow({ order, revenue }: OrderOutcome): Content[] {
  const lines = order.lines
    .slice(0, MOST_LINES)
    .map((line) => `${formatNumber(line.quantity)} of ${line.product}`);
  if (order.lines.length > MOST_LINES) lines.push(`${order.lines.length - MOST_LINES} more`);
  const window = order.from === order.to ? order.from : `${order.from}–${order.to}`;
  return [markup`<b>${order.id}</b>`, window, formatNumber(revenue), lines.join(", ")];
}

function deliveredRows({ periods, orders }: Review): Content[][] {
  const byPeriod = new Map(periods.map((period): [string | undefined, OrderOutcome[]] => [period, []]));
  for (const outcome of orders) byPeriod.get(outcome.deliveredIn)?.push(outcome);
  return [...byPeriod]
    .filter(([, delivered]) => delivered.length > 0)
    .map(([period, delivered]) => [
      markup`<b>${period}</b>`,
      formatNumber(sum(delivered.map(({ revenue }) => revenue))),
      delivered.map(({ order }) => order.id).join(", "),
    ]);
}

export function orderPanels(review: Review): Content {
  if (review.orders.length === 0) return false;
  const declined = review.orders.filter(({ deliveredIn }) => deliveredIn === undefined);
  const rows = declined
    .sort((a, b) => b.revenue - a.revenue)
    .slice(0, MOST_ROWS)
    .map(declinedRow);
  const forgone = formatNumber(sum(declined.map(({ revenue }) => revenue)));
  const delivered = review.orders.length - declined.length;
  return [
    panel(
      "declined",
      "Declined orders",
      declined.length > 0 ? `${counted(declined.length, "order")}, worth ${forgone}.` : "None.",
      declined.length > 0 && [
        dataTable(["Order", "Window", "#Revenue", "Lines"], rows),
        leftOut(declined.length, rows.length, "orders"),
      ],
    ),
    panel(
      "delivered",
      "Delivered orders",
      `${counted(delivered, "order")}.`,
      delivered > 0 && dataTable(["Period", "#Revenue", "Orders"], deliveredRows(review)),
    ),
  ];
}
