import { createHash } from "node:crypto";
import { counted, formatNumber, sum } from "@lotsmith/core";
import { describeHorizon } from "../review/dates.ts";
import {
  boundOf,
  describeRun,
  formatLoad,
  isFull,
  resultOf,
  type Review,
  verdictOf,
} from "../review/review.ts";
import { mayLoseSales } from "../review/service.ts";
import { costPanel, progressPanel, warehousePanel } from "./charts.ts";
import { ganttPanel, productColour } from "./gantt.ts";
import { type Content, type Html, leftOut, markup, panel } from "./html.ts";
import { loadPanel, resourcePanel } from "./load-panel.ts";
import { lostPanel, materialPanel } from "./material-panels.ts";
import { runListPanel } from "./run-lists.ts";
import { SCRIPT } from "./script.ts";
import { latePanel, orderPanels } from "./service-panels.ts";
import { stockPanel } from "./stock-panel.ts";
import { STYLE } from "./style.ts";

const MOST_MESSAGES = 100;

function tile(label: string, figure: string, detail: string): Html {
  return markup`<div><dt>${label}</dt><dd><strong>${figure}</strong>${detail}</dd></div>`;
}

function headlineFigures(review: Review): Html {
  const { problem, lots, load, late, orders, costs } = review;
  const [label, result] = resultOf(review);
  const proof = boundOf(review);
  const cells = load.flat();
  const changeovers = lots.filter((lot) => lot.changeover).length + review.stops.length;
  const delivered = orders.filter(({ deliveredIn }) => deliveredIn !== undefined).length;
  const overtime = sum(cells.map((cell) => cell.overtime));
  const fullCells = cells.filter((cell) => cell.capacity > 0 && isFull(cell)).length;
  return markup`<dl class="tiles">${[
    tile(
      label,
      formatNumber(result),
      proof ? `No plan ${proof.limit}; gap ${proof.gap}` : "No bound is proved",
    ),
    orders.length > 0 &&
      tile("Orders delivered", `${delivered} of ${orders.length}`, `Revenue ${formatNumber(costs.revenue)}`),
    tile(
      "Products late",
      `${late.length} of ${problem.products.length}`,
      `Backlog costs ${formatNumber(costs.backlog)}`,
    ),
    mayLoseSales(problem) &&
      tile(
        "Sales lost",
        formatNumber(sum(review.lostSales.map(({ quantity }) => quantity))),
        `Costing ${formatNumber(costs.lostSales)}`,
      ),
    tile(
      "Machine load",
      formatLoad(cells),
      overtime > 0
        ? `Overtime ${formatNumber(Number(overtime.toFixed(1)))}`
        : `Full in ${fullCells} of ${cells.length} machine periods`,
    ),
    tile(
      "Changeovers",
      formatNumber(changeovers),
      `For ${counted(lots.length, "lot")}, costing ${formatNumber(costs.changeover)}`,
    ),
  ]}</dl>`;
}

function messagePanel(id: string, title: string, messages: string[] = []): Content {
  const items = messages.slice(0, MOST_MESSAGES).map((message) => markup`<li>${message}</li>`);
  return (
    items.length > 0 &&
    panel(id, title, "", [markup`<ul>${items}</ul>`, leftOut(messages.length, items.length, "lines")])
  );
}

function planPanels(review: Review): Content {
  return [
    headlineFigures(review),
    messagePanel(
      "faults",
      "Broken rules",
      review.faults.map(({ message }) => message),
    ),
    ganttPanel(review),
    markup`<div class="cards">${costPanel(review)}${warehousePanel(review)}${progressPanel(review)}</div>`,
    loadPanel(review),
    resourcePanel(review),
    latePanel(review),
    lostPanel(review),
    materialPanel(review),
    orderPanels(review),
    stockPanel(review),
    runListPanel(review),
  ];
}

function body(review: Review, title: string): Html {
  const { problem, periods, plan, hasPlan, faults } = review;
  const size = [
    counted(problem.machines.length, "machine"),
    counted(problem.products.length, "product"),
    `${counted(periods.length, "period")} (${describeHorizon(review) ?? `${periods[0]} to ${periods.at(-1)}`})`,
  ];
  const run = describeRun(plan);
  return markup`<main><header class="title"><div><h1>${title}</h1><p>${size.join(" · ")}</p></div>
      <span class="verdict${(!hasPlan || faults.length > 0) && " bad"}">${verdictOf(review)}</span></header>
    ${hasPlan && planPanels(review)}${messagePanel("notes", hasPlan || review.lostClaims ? "Notes" : "Why", plan.notes)}
    <footer>Made with Lotsmith${run && `: ${run}`}.</footer></main><div id="tip" role="tooltip" hidden></div>`;
}

/** The report as one page that needs nothing else. Its policy lets only its own script run, and nothing load. */
export function reportPage(review: Review): string {
  const title = review.problem.name || "Production plan";
  const colours = review.problem.products.map((_, p) => `.p${p}{background:${productColour(p)}}`);
  const scriptHash = createHash("sha256").update(SCRIPT).digest("base64");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
${markup`<title>${title}</title>`.source}
<style>${STYLE}${colours.join("")}</style>
</head>
<body>
${body(review, title).source}
<script>${SCRIPT}</script>
</body>
</html>
`;
}
