import { valueAt } from "@lotsmith/core";
import { named, type Review } from "../review/review.ts";
import { brief, type Content, type Html, key, leftOut, markup, panel } from "./html.ts";

const MOST_PRODUCTS = 400;
const HEIGHT = 100;

/** Each period is 10 wide, and each product has a vertical scale of its own. */
function stockChart({ problem, netStock }: Review, p: number): Html {
  const { id, safetyStock } = problem.products[p];
  const net = netStock[p].map((units) => Number(units.toFixed(3)));
  const safety = safetyStock === undefined ? [] : net.map((_, t) => valueAt(safetyStock, t));
  const [peak, worst] = [Math.max(0, ...net), Math.max(0, -Math.min(...net))];
  const top = Math.max(peak, ...safety) || (worst ? 0 : 1);
  const y = (units: number): number => Math.round((HEIGHT * (top - units)) / (top + worst));
  const bars = (sign: number): Content =>
    net.map((units, t) => units * sign > 0 && markup`M${10 * t + 1} ${y(0)}V${y(units)}h8V${y(0)}z`);
  const steps = safety.map((units, t) => markup`${t ? "L" : "M"}${10 * t} ${y(units)}h10`);
  return markup`<figure><figcaption><i class="p${p}"></i><b>${named("Product", id)}</b><span>${peak > 0 || !worst ? brief(peak) : ""}</span>
      ${worst > 0 && markup`<em>−${brief(worst)}</em>`}</figcaption>
    <svg viewBox="0 -2 ${10 * net.length} ${HEIGHT + 4}" preserveAspectRatio="none" role="img"
      aria-label="${id}" data-stock="${net.join()}">
      <path class="zero" d="M0 ${y(0)}H${10 * net.length}"/><path class="stock" d="${bars(1)}"/>
      <path class="backlog" d="${bars(-1)}"/><path class="limit" d="${steps}"/></svg></figure>`;
}

export function stockPanel(review: Review): Html {
  const { problem, periods, netStock } = review;
  const isLate = (p: number): number => Number(netStock[p].some((net) => net < 0));
  const shown = [...problem.products.keys()]
    .sort((a, b) => isLate(b) - isLate(a))
    .slice(0, MOST_PRODUCTS)
    .sort((a, b) => a - b);
  const hint = [
    markup`<span>At the end of periods ${periods[0]} to ${periods.at(-1)}, each on its own scale, with its peaks.</span>`,
    key("stock", "Stock"),
    key("backlog", "Backlog"),
    problem.products.some((product) => product.safetyStock) && key("limit", "Safety stock"),
  ];
  return panel("stock", "Stock and backlog", hint, [
    markup`<div class="multiples${shown.length > 40 && " dense"}" data-periods="${JSON.stringify(periods)}">
      ${shown.map((p) => stockChart(review, p))}</div>`,
    leftOut(problem.products.length, shown.length, "products"),
  ]);
}
