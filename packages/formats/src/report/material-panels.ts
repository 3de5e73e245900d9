import { counted, formatNumber, formatPercent, sum } from "@lotsmith/core";
import { amountsBy, byUrgency, materialsOf } from "../review/materials.ts";
import type { Review } from "../review/review.ts";
import { lostProducts, mayLoseSales } from "../review/service.ts";
import { type Content, dataTable, leftOut, markup, panel } from "./html.ts";

const MOST_ROWS = 300;
const MOST_AMOUNTS = 6;

export function lostPanel(review: Review): Content {
  const all = lostProducts(review);
  if (all.length === 0)
    return mayLoseSales(review.problem) && panel("lost", "Lost sales", "None: no demand is given up.", "");
  const rows = all
    .slice(0, MOST_ROWS)
    .map(({ product, lost, total, share, cost }) => [
      markup`<b>${product}</b>`,
      formatNumber(total),
      formatPercent(share),
      formatNumber(Number(cost.toFixed(1))),
      amountsBy(review.periods, lost, "in", MOST_AMOUNTS),
    ]);
  return panel("lost", "Lost sales", `${counted(all.length, "product")}, the costliest first.`, [
    dataTable(["Product", "#Lost", "#Of its demand", "#Cost", "When"], rows),
    leftOut(all.length, rows.length, "products"),
  ]);
}

export function materialPanel(review: Review): Content {
  const { periods } = review;
  const all = byUrgency(materialsOf(review));
  const rows = all
    .slice(0, MOST_ROWS)
    .map(({ id, initialStock, received, used, stock, runsOut, wanting }) => {
      const amounts = (list: number[]): Content => [
        formatNumber(sum(list)),
        markup`<small>${amountsBy(periods, list, "in", MOST_AMOUNTS)}</small>`,
      ];
      const more = amountsBy(periods, wanting, "by", MOST_AMOUNTS);
      return [
        markup`<b>${id}</b>`,
        formatNumber(initialStock),
        amounts(received),
        amounts(used),
        formatNumber(stock.at(-1)!),
        runsOut === undefined ? "–" : periods[runsOut],
        more ? markup`<em>${more}</em>` : "–",
      ];
    });
  const hint =
    "To buy: what more would have to arrive for no demand to be late or lost. Machines may need more time too.";
  return (
    all.length > 0 &&
    panel("materials", "Bought materials", hint, [
      markup`<div class="scroll">${dataTable(["Material", "#In stock", "Receipts", "Used", "#Left", "Runs out in", "To buy"], rows)}</div>`,
      leftOut(all.length, rows.length, "materials"),
    ])
  );
}
