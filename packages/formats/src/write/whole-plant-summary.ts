// The summary's sections on resources, lost sales and bought materials.
import { formatNumber, formatPercent, sum } from "@lotsmith/core";
import { amountsBy, byUrgency, materialsOf } from "../review/materials.ts";
import { periodsWith } from "../review/movements.ts";
import { formatLoad, isFull, named, periodSpans, type Review } from "../review/review.ts";
import { lostProducts, mayLoseSales, resourceLoads } from "../review/service.ts";
import { firstOf, section } from "./text-layout.ts";

const MOST_LINES = 10;

export function resourceSection(review: Review): string[] {
  const lines = resourceLoads(review).map(({ id, load }) => {
    const full = load.flatMap((cell, t) => (cell.production > 0 && isFull(cell) ? [t] : []));
    const when = full.length > 0 ? `full in ${periodSpans(review.periods, full, 4)}` : "never full";
    return `  ${named("Resource", id)}: load ${formatLoad(load)}, ${when}`;
  });
  return section("Resources", firstOf(lines, MOST_LINES));
}

export function lostSection(review: Review): string[] {
  const lines = lostProducts(review).map(({ product, lost, total, share }) => {
    const when = periodSpans(review.periods, periodsWith(lost), 3);
    return `  ${named("Product", product)}: ${formatNumber(total)} lost in ${when}, ${formatPercent(share)} of its demand`;
  });
  if (lines.length === 0 && mayLoseSales(review.problem)) return ["", "No sales are lost."];
  return section("Lost sales", firstOf(lines, MOST_LINES));
}

export function materialSection(review: Review): string[] {
  const { periods } = review;
  const lines = byUrgency(materialsOf(review)).map(
    ({ id, initialStock, received, used, stock, runsOut, wanting }) => {
      const more = amountsBy(periods, wanting, "by", 3);
      const facts = [
        `uses ${formatNumber(sum(used))} of ${formatNumber(initialStock + sum(received))}`,
        runsOut === undefined ? `${formatNumber(stock.at(-1)!)} left` : `runs out in ${periods[runsOut]}`,
      ];
      return `  ${named("Product", id)}: ${facts.join(", ")}${more && `; late or lost demand needs more: ${more}`}`;
    },
  );
  return section("Bought materials", firstOf(lines, MOST_LINES));
}
