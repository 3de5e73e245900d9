import { type Product, valueAt } from "@lotsmith/core";
import { type Movements, movementsOf } from "../review/movements.ts";
import { named, type Review } from "../review/review.ts";
import { brief, type Content, type Html, key, leftOut, markup, panel } from "./html.ts";

const MOST_PRODUCTS = 400;
const HEIGHT = 100;

/** Past this many periods, the page would grow by more than the detail is worth. */
const MOST_PERIODS_IN_DETAIL = 120;
const LABELS = {
  received: "Receipts",
  arrived: "Arrived",
  used: "Used as component",
  lost: "Lost",
  inTransit: "In transit",
};

const tidy = (amounts: number[]): number[] => amounts.map((units) => Number(units.toFixed(3)));

/** What the hover text adds to a period's stock. */
function detailOf({ leadTime, maxStock }: Product, movements: Movements): Content {
  const series = Object.entries(LABELS).flatMap(([kind, label]) => {
    const amounts = tidy(movements[kind as keyof typeof LABELS]);
    return amounts.some(Boolean) && (kind !== "arrived" || leadTime) ? [[label, amounts]] : [];
  });
  if (maxStock !== undefined) series.push(["Max stock", movements.made.map((_, t) => valueAt(maxStock, t))]);
  return (
    series.length > 0 &&
    movements.made.length <= MOST_PERIODS_IN_DETAIL &&
    markup` data-detail="${JSON.stringify(series)}"`
  );
}

/** Each period is 10 wide, and each product has a vertical scale of its own. */
function stockChart({ problem, netStock }: Review, p: number, movements: Movements): Html {
  const { id, safetyStock, maxStock } = problem.products[p];
  const [net, inTransit, lost] = [netStock[p], movements.inTransit, movements.lost].map(tidy);
  const [safety, largest] = [safetyStock, maxStock].map((limit) =>
    limit === undefined ? [] : net.map((_, t) => valueAt(limit, t)),
  );
  const [peak, worst] = [Math.max(0, ...net), Math.max(0, -Math.min(...net), ...lost)];
  const [held, late] = [1, -1].map((sign) => net.map((units) => (units * sign > 0 ? units : 0)));
  const coming = held.map((units, t) => units + inTransit[t]);
  const filled = Math.max(...coming, ...safety);
  // A limit far above the stock would flatten the bars.
  const ceiling = Math.max(...largest) <= 3 * filled ? largest : [];
  const top = Math.max(filled, ...ceiling) || (worst ? 0 : 1);
  const y = (units: number): number => Math.round((HEIGHT * (top - units)) / (top + worst));
  const bars = (look: string, ends: number[], starts?: number[]): Content => {
    const shapes = ends.flatMap((end, t) => {
      const start = starts?.[t] ?? 0;
      return end === start ? [] : markup`M${10 * t + 1} ${y(start)}V${y(end)}h8V${y(start)}z`;
    });
    return shapes.length > 0 && markup`<path class="${look}" d="${shapes}"/>`;
  };
  const line = (look: string, levels: number[]): Content =>
    levels.length > 0 &&
    markup`<path class="${look}" d="${levels.map((units, t) => markup`${t ? "L" : "M"}${10 * t} ${y(units)}h10`)}"/>`;
  return markup`<figure><figcaption><i class="p${p}"></i><b>${named("Product", id)}</b><span>${peak > 0 || !worst ? brief(peak) : ""}</span>
      ${worst > 0 && markup`<em>−${brief(worst)}</em>`}</figcaption>
    <svg viewBox="0 -2 ${10 * net.length} ${HEIGHT + 4}" preserveAspectRatio="none" role="img"
      aria-label="${id}" data-stock="${net.join()}"${detailOf(problem.products[p], movements)}>
      <path class="zero" d="M0 ${y(0)}H${10 * net.length}"/>${bars("stock", held)}${bars("transit", coming, held)}
      ${bars("backlog", late)}${bars(
        "lost",
        lost.map((units) => -units),
      )}${line("limit", safety)}${line("ceiling", ceiling)}</svg></figure>`;
}

export function stockPanel(review: Review): Html {
  const { problem, periods, netStock } = review;
  const [movements, losing] = [movementsOf(review), new Set(review.lostSales.map(({ product }) => product))];
  const isLate = (p: number): number =>
    Number(losing.has(problem.products[p].id) || netStock[p].some((net) => net < 0));
  const shown = [...problem.products.keys()]
    .sort((a, b) => isLate(b) - isLate(a))
    .slice(0, MOST_PRODUCTS)
    .sort((a, b) => a - b);
  const hint = [
    markup`<span>At the end of periods ${periods[0]} to ${periods.at(-1)}, each on its own scale, with its peaks.</span>`,
    key("stock", "Stock"),
    key("backlog", "Backlog"),
    problem.products.some((product) => product.safetyStock) && key("limit", "Safety stock"),
    problem.products.some((product) => product.leadTime) && key("transit", "In transit"),
    losing.size > 0 && key("lost", "Lost"),
    problem.products.some((product) => product.maxStock !== undefined) && key("ceiling", "Max stock"),
  ];
  return panel("stock", "Stock and backlog", hint, [
    markup`<div class="multiples${shown.length > 40 && " dense"}" data-periods="${JSON.stringify(periods)}">
      ${shown.map((p) => stockChart(review, p, movements(p)))}</div>`,
    leftOut(problem.products.length, shown.length, "products"),
  ]);
}
