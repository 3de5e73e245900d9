import { COST_KINDS, counted, formatNumber, sum } from "@lotsmith/core";
import type { PlanPicture } from "../plan-picture.ts";
import type { Message, RunState } from "../run-state.ts";
import { formatQuantity, formatSeconds } from "./figures.ts";
import { faint, fit, flow, type Line, span, type Style, STYLES, widthOf } from "./line.ts";

interface Share {
  label: string;
  amount: number;
  figure: string;
  style: Style;
}

/** Labels, figures and, where there is room, bars in proportion to the amounts. */
function drawShares(shares: Share[], width: number): Line[] {
  const figureWidth = Math.max(...shares.map(({ figure }) => figure.length));
  const labelWidth = Math.min(
    Math.max(...shares.map(({ label }) => widthOf(label))),
    width - figureWidth - 2,
  );
  const barWidth = Math.min(40, width - labelWidth - figureWidth - 3);
  const most = Math.max(...shares.map(({ amount }) => amount));
  return shares.map(({ label, amount, figure, style }) => [
    span(`${fit(label, labelWidth)}  ${figure.padStart(figureWidth)}`),
    ...(barWidth > 2 && amount > 0
      ? [span(` ${"━".repeat(Math.ceil((barWidth * amount) / most))}`, style)]
      : []),
  ]);
}

/** The first lines that fit, and a count of the others. */
export function firstLines(lines: Line[], height: number): Line[] {
  if (lines.length <= height || height < 2) return lines.slice(0, Math.max(0, height));
  return [...lines.slice(0, height - 1), [faint(`and ${lines.length - height + 1} more`)]];
}

/** The largest first, after the revenue. */
export function drawCosts({ costs, orders }: PlanPicture, width: number): Line[] {
  const paid = COST_KINDS.filter((kind) => formatNumber(costs[kind]) !== "0").sort(
    (a, b) => costs[b] - costs[a],
  );
  const shares = [...(orders.length > 0 ? ["revenue" as const] : []), ...paid].map((kind) => ({
    label: kind === "lostSales" ? "lost sales" : kind,
    amount: costs[kind],
    figure: formatNumber(costs[kind]),
    style:
      kind === "revenue"
        ? STYLES.cost
        : kind === "backlog" || kind === "lostSales"
          ? STYLES.warning
          : STYLES.faint,
  }));
  return shares.length > 0 ? drawShares(shares, width) : [[faint("none")]];
}

function drawTrouble(lead: string, entries: { id: string }[]): Line {
  const names = entries.slice(0, 40).map(({ id }) => id);
  return [span(`${lead}: `, STYLES.warning), span(names.join(", "))];
}

/** One line on what is late and, where they apply, on orders accepted, sales lost and resources that are full. */
export function drawService({ late, lost, orders, resources }: PlanPicture): Line[] {
  const accepted = orders.filter(({ deliveredIn }) => deliveredIn !== undefined).length;
  const full = resources
    .filter((resource) => resource.full)
    .map((resource) => ({ id: `${resource.id} in ${resource.full}` }));
  const lines = [
    orders.length > 0 && [span(`${accepted} of ${counted(orders.length, "order")} accepted`)],
    late.length > 0
      ? drawTrouble(`${counted(late.length, "product")} late`, late)
      : lost.length === 0 && [span("Nothing is late", STYLES.cost)],
    lost.length > 0 && drawTrouble(`${formatQuantity(sum(lost.map(({ total }) => total)))} lost`, lost),
    full.length > 0 && drawTrouble("Full", full),
  ];
  return lines.filter((line) => line !== false);
}

/** Demand that is late, and then demand that is lost. */
export function drawLate({ late, lost }: PlanPicture, width: number): Line[] {
  const rows = [
    ...late.map(({ id, peak, when }) => ({ id, verb: "short by up to", figure: formatQuantity(peak), when })),
    ...lost.map(({ id, total, when }) => ({ id, verb: "sales lost", figure: formatQuantity(total), when })),
  ];
  const widest = (field: "id" | "verb" | "figure"): number =>
    Math.max(...rows.map((row) => widthOf(row[field])));
  const [nameWidth, verbWidth, figureWidth] = [
    Math.min(Math.floor(width / 3), widest("id")),
    widest("verb"),
    widest("figure"),
  ];
  return rows.map(({ id, verb, figure, when }) => [
    span(fit(id, nameWidth)),
    faint(`  ${verb.padEnd(verbWidth)} `),
    span(figure.padStart(figureWidth)),
    faint(" in "),
    span(when),
  ]);
}

export function drawOrders({ orders }: PlanPicture, width: number): Line[] {
  const items = orders.map(({ id, deliveredIn }) =>
    deliveredIn === undefined
      ? [faint(`${id} declined`)]
      : [span(id, STYLES.cost), span(` in ${deliveredIn}`)],
  );
  return flow(items, width, "   ");
}

export function drawSources({ sources }: RunState, width: number): Line[] {
  if (sources.size === 0) return [[faint("none yet")]];
  const shares = [...sources]
    .sort(([, a], [, b]) => b.plans - a.plans || b.lastAt - a.lastAt)
    .map(([label, { plans, lastAt }]) => ({
      label,
      amount: plans,
      figure: `${plans} ×  last ${formatSeconds(lastAt)}`,
      style: STYLES.cost,
    }));
  return drawShares(shares, width);
}

export function drawMessage({ type, message }: Message, width: number): Line[] {
  const label =
    type === "warning" ? span("warning:", STYLES.warning) : faint(type === "log" ? "backend:" : "note:");
  return flow([[label], ...message.split(/\s+/).map((word) => [span(word)])], width, " ");
}
