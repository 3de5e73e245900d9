import { formatNumber, type ProgressPoint, range, sum, valueAt } from "@lotsmith/core";
import { costsPaid, lossNote, resultOf, type Review } from "../review/review.ts";
import { type Content, type Html, key, markup, panel, tip } from "./html.ts";

const [WIDTH, HEIGHT] = [360, 190];
const PLOT = { left: 52, right: WIDTH - 10, top: 10, bottom: HEIGHT - 22 };
const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });

/** A vertical axis with round ticks that covers `least` to `most`. */
function valueAxis(least: number, most: number): { y(value: number): number; lines: Html[] } {
  const rough = Math.max(most - least, 0.01 * Math.abs(most)) / 4 || 0.25;
  const magnitude = 10 ** Math.floor(Math.log10(rough));
  const step = magnitude * [1, 2, 5, 10].find((factor) => factor * magnitude >= rough * (1 - 1e-9))!;
  const first = Math.floor(least / step);
  const steps = Math.max(1, Math.ceil(most / step) - first);
  const y = (value: number): number =>
    PLOT.bottom - ((value / step - first) / steps) * (PLOT.bottom - PLOT.top);
  const lines = range(steps + 1)
    .map((k) => (first + k) * step + 0)
    .map(
      (value) => markup`<path class="rule" d="M${PLOT.left} ${y(value)}H${PLOT.right}"/>
        <text x="${PLOT.left - 6}" y="${y(value) + 3.5}" text-anchor="end">${COMPACT.format(value)}</text>`,
    );
  return { y, lines };
}

function chart(label: string, [first, last]: string[], body: Content): Html {
  return markup`<svg class="chart" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${label}">${body}
    <text x="${PLOT.left}" y="${HEIGHT - 6}">${first}</text>
    <text x="${PLOT.right}" y="${HEIGHT - 6}" text-anchor="end">${last}</text></svg>`;
}

export function costPanel(review: Review): Html {
  const paid = costsPaid(review);
  const largest = Math.max(...paid.map(([, amount]) => amount)) || 1;
  const [label, result] = resultOf(review);
  const rows = paid.map(([kind, amount]) => {
    const look =
      kind === "Revenue" ? "gain" : kind === "Backlog" ? "backlog" : kind === "Lost sales" ? "lost" : "stock";
    return markup`<tr><th>${kind}</th><td><i class="${look}" style="width:${(100 * amount) / largest}%"></i></td>
      <td class="figure">${formatNumber(amount)}</td></tr>`;
  });
  const total = markup`<tr><th colspan="2">${label}</th><td class="figure">${formatNumber(result)}</td></tr>`;
  return panel(
    "costs",
    "Costs",
    "",
    markup`<table class="costs"><tbody>${rows}</tbody><tfoot>${total}</tfoot></table>
      <p class="quiet">${lossNote(review)}</p>`,
  );
}

export function warehousePanel({ problem, periods, stored }: Review): Html {
  const room =
    problem.warehouseCapacity === undefined
      ? []
      : periods.map((_, t) => valueAt(problem.warehouseCapacity, t));
  const peak = Math.max(...stored);
  // A limit far above the stock would flatten the bars, so it is then only stated.
  const drawsLimit = room.length > 0 && Math.max(...room) <= 5 * peak;
  const { y, lines } = valueAxis(0, Math.max(peak, ...(drawsLimit ? room : [])));
  const pitch = (PLOT.right - PLOT.left) / periods.length;
  const bars = stored.map((units, t) => {
    const hover = tip(
      `Period ${periods[t]}`,
      `Stored ${formatNumber(units)}`,
      t in room && `Room for ${formatNumber(room[t])}`,
    );
    return markup`<rect class="stock" x="${PLOT.left + (t + 0.12) * pitch}" width="${0.76 * pitch}"
      y="${y(units)}" height="${y(0) - y(units)}" ${hover}/>`;
  });
  const steps = room.map((units, t) => markup`${t ? "L" : "M"}${PLOT.left + t * pitch} ${y(units)}h${pitch}`);
  const limit = room.length === 0 ? "No limit" : `Room for ${formatNumber(Math.min(...room))}`;
  return panel(
    "warehouse",
    "Warehouse",
    [
      markup`<span>Peak ${formatNumber(Math.round(peak))}</span>`,
      drawsLimit ? key("limit", "Capacity") : limit,
    ],
    chart(
      "Units in the warehouse by period",
      [periods[0], periods.at(-1)!],
      [lines, bars, drawsLimit && markup`<path class="limit" d="${steps}"/>`],
    ),
  );
}

type Point = [seconds: number, value: number];

function seriesOf(progress: ProgressPoint[], field: "objective" | "bound", sign: number): Point[] {
  return progress.flatMap((point): Point[] =>
    point[field] === null ? [] : [[point.seconds, sign * point[field]]],
  );
}

/** First plans and bounds can be wildly off, so the axis keeps near where the search ended. */
function rangeShown(series: Point[][]): [number, number] {
  const finals = series.flatMap((points) => points.at(-1)?.[1] ?? []);
  const [least, most] = [Math.min(...finals), Math.max(...finals)];
  const reach = Math.max(most - least, (0.5 * sum(finals.map(Math.abs))) / finals.length);
  const values = series.flat().map(([, value]) => value);
  return [
    Math.max(
      least - reach,
      values.reduce((a, b) => Math.min(a, b)),
    ),
    Math.min(
      most + reach,
      values.reduce((a, b) => Math.max(a, b)),
    ),
  ];
}

export function progressPanel(review: Review): Content {
  const { progress = [], run } = review.plan;
  const [label] = resultOf(review);
  const sign = review.orders.length > 0 ? -1 : 1;
  const [plans, bounds] = [seriesOf(progress, "objective", sign), seriesOf(progress, "bound", sign)];
  if (plans.length === 0) return false;
  const seconds = Math.max(progress.at(-1)!.seconds, Number(run?.seconds) || 0, 0.1);
  const { y, lines } = valueAxis(...rangeShown([plans, bounds]));
  const x = (at: number): number => PLOT.left + (at / seconds) * (PLOT.right - PLOT.left);
  const line = (look: string, name: string, points: Point[]): Content => {
    if (points.length === 0) return false;
    const steps = points.map(([at, value], k) =>
      k ? markup`H${x(at)}V${y(value)}` : markup`M${x(at)} ${y(value)}`,
    );
    const dots = points.map(([at, value]) => {
      const hover = tip(`${name} ${formatNumber(value)}`, `After ${at.toFixed(1)} s`);
      return markup`<circle class="dot" cx="${x(at)}" cy="${y(value)}" r="4" ${hover}/>`;
    });
    return markup`<path class="${look}" d="${steps}H${PLOT.right}"/>${dots}`;
  };
  const height = PLOT.bottom - PLOT.top + 4;
  return panel(
    "progress",
    "Search",
    [key("best", "Best plan"), bounds.length > 0 && key("bound", "Proven bound")],
    chart(
      `${label} during the search`,
      ["0 s", `${seconds.toFixed(1)} s`],
      [
        lines,
        markup`<svg y="${PLOT.top - 2}" width="${WIDTH}" height="${height}" viewBox="0 ${PLOT.top - 2} ${WIDTH} ${height}">
        ${line("bound", "Bound", bounds)}${line("best", label, plans)}</svg>`,
      ],
    ),
  );
}
