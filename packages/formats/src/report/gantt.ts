import { clamp, formatNumber, range, sum } from "@lotsmith/core";
import { activitiesOf, type Activity, describeChangeover } from "../review/activities.ts";
import { localText, spanOf } from "../review/dates.ts";
import { named, type Review } from "../review/review.ts";
import { brief, type Content, type Html, key, markup, panel, tip } from "./html.ts";
import { type Draw, type TimeAxis, timeAxisOf } from "./time-axis.ts";

/** About this many lots fit side by side with their names. Longer plans wrap, like a musical score. */
const LOTS_ACROSS = 30;
const MOST_PERIODS_ACROSS = 40;
const MOST_PRODUCTS_IN_LEGEND = 40;
/** Past this many lots, the browser lays out only the strips in view. */
const MOST_LOTS_LAID_OUT = 2_000;

/** Steps of the golden angle keep neighbours apart; three lightnesses part those that meet again. */
export function productColour(p: number): string {
  return `hsl(${Math.round((212 + p * 137.508) % 360)} ${[66, 56, 48][p % 3]}% ${[76, 68, 81][p % 3]}%)`;
}

/** A first word that every name has, such as "SKU-". It would fill a short bar and tell nothing apart. */
function sharedPrefix({ problem: { products } }: Review): string {
  const prefix = /^\p{L}+(?:[-_ .]|(?=\d))/u.exec(products[0].id)?.[0] ?? "";
  const isShared = products.every(({ id }) => id.startsWith(prefix) && id !== prefix);
  return isShared && products.length > MOST_PRODUCTS_IN_LEGEND ? prefix : "";
}

function periodsAcross({ periods, grid, discrete, problem }: Review, axis: TimeAxis): number {
  const busyCells = grid.flat().filter((lots) => lots.length > 0);
  const lotsPerCell = sum(busyCells.map((lots) => lots.length)) / Math.max(1, busyCells.length);
  const nameLength = sum(problem.products.map(({ id }) => id.length)) / problem.products.length;
  const lotsAcross = nameLength > 6 ? LOTS_ACROSS / 2 : LOTS_ACROSS;
  const fitting = discrete ? MOST_PERIODS_ACROSS : Math.ceil(lotsAcross / Math.max(1, lotsPerCell));
  return Math.ceil(periods.length / Math.ceil(periods.length / Math.min(fitting, axis.mostPeriodsAcross)));
}

class GanttChart {
  readonly #review: Review;
  readonly #axis: TimeAxis;
  readonly #activities: Activity[][];
  readonly #productOf: Map<string, number>;
  readonly #pinned: Set<string>;
  readonly #frozenCount: number;
  readonly #prefix: string;

  constructor(review: Review, axis: TimeAxis) {
    const { products, machines, pinnedLots = [], frozen } = review.problem;
    this.#review = review;
    this.#axis = axis;
    this.#prefix = sharedPrefix(review);
    this.#activities = machines.map((_, m) => activitiesOf(review, m));
    this.#productOf = new Map(products.map(({ id }, p) => [id, p]));
    this.#pinned = new Set(pinnedLots.map((lot) => JSON.stringify([lot.machine, lot.period, lot.product])));
    this.#frozenCount = frozen ? review.periods.indexOf(frozen.through) + 1 : 0;
  }

  strips(): Html[] {
    const { length } = this.#review.periods;
    const across = periodsAcross(this.#review, this.#axis);
    const spans = range(Math.ceil(length / across)).map((k) =>
      range(Math.min(across, length - k * across)).map((t) => k * across + t),
    );
    const { edges } = this.#axis;
    const longest = Math.max(...spans.map((span) => edges[span.at(-1)! + 1] - edges[span[0]]));
    return spans.map((span) => this.#strip(span, longest));
  }

  #strip(span: number[], length: number): Html {
    const { edges } = this.#axis;
    const [left, right] = [edges[span[0]], edges[span.at(-1)! + 1]];
    const draw: Draw = (start, end, attributes, label) => {
      const [from, to] = [start, end].map((at) => (100 * (clamp(at, left, right) - left)) / length);
      return markup`<div style="left:${from}%;width:${to - from}%" ${attributes}>${label}</div>`;
    };
    const headings = span.map((t) => {
      const [name, isFrozen] = [this.#review.periods[t], t < this.#frozenCount];
      const attributes = markup`class="period${isFrozen && " frozen"}" ${tip(name, isFrozen && "Frozen")}`;
      return draw(edges[t], edges[t + 1], attributes, name);
    });
    // In discrete time, a changeover may reach in from an earlier period.
    const isInStrip = ({ period, end }: Activity): boolean =>
      period <= span.at(-1)! && period + (this.#review.discrete ? Math.max(0, end - 1) : 0) >= span[0];
    const rows = this.#review.problem.machines.map(({ id }, m) => {
      const cells = span.map((t) => [
        draw(edges[t], edges[t + 1], markup`class="cell"`),
        this.#axis.background(m, t, draw),
      ]);
      const bars = this.#activities[m].filter(isInStrip).map((activity) => this.#bar(m, activity, draw));
      return markup`<div class="row"><b ${tip(id)}>${named("Machine", id)}</b><div class="track">${cells}${bars}</div></div>`;
    });
    const { days } = this.#axis;
    const axes = [headings, ...(days ? [span.map((t) => days(t, draw))] : [])].map(
      (labels) => markup`<div class="row axis"><b></b><div class="track">${labels}</div></div>`,
    );
    return markup`<div class="strip">${axes}${rows}</div>`;
  }

  #bar(m: number, activity: Activity, draw: Draw): Content {
    const { problem, periods, discrete, timeline } = this.#review;
    const [machine, period] = [problem.machines[m].id, periods[activity.period]];
    const pieces = this.#axis.piecesOf(m, activity);
    const times = timeline
      ? spanOf(this.#review, m, activity).map((instant) => localText(timeline, instant))
      : !discrete && [activity.start, activity.end].map(formatNumber);
    const details = [
      `${named("Machine", machine)}, period ${period}`,
      times && `From ${times.join(" to ")}`,
      activity.cost > 0 && `Cost ${formatNumber(activity.cost)}`,
    ];
    if (activity.kind === "Changeover") {
      const title = `Changeover: ${describeChangeover(this.#review, activity)}`;
      return pieces.map((piece) => draw(...piece, markup`class="changeover" ${tip(title, ...details)}`));
    }
    const { product, quantity } = activity;
    const isPinned = this.#pinned.has(JSON.stringify([machine, period, product]));
    const hover = tip(
      named("Product", product),
      `Quantity ${formatNumber(quantity)}`,
      ...details,
      isPinned && "Pinned",
    );
    const name = markup`<span>${product.slice(this.#prefix.length)}</span>`;
    // The quantity is the whole lot's, so only one of its pieces shows it.
    const longest = pieces.reduce((best, piece) => (piece[1] - piece[0] > best[1] - best[0] ? piece : best));
    const attributes = markup`class="lot p${this.#productOf.get(product)}${isPinned && " pinned"}" ${hover}`;
    return pieces.map((piece) =>
      draw(...piece, attributes, [name, piece === longest && markup`<small>${brief(quantity)}</small>`]),
    );
  }
}

export function ganttPanel(review: Review): Html {
  const { problem, load, lots } = review;
  const axis = timeAxisOf(review);
  const { products, machines, frozen, pinnedLots } = problem;
  const prefix = sharedPrefix(review);
  const keys = [
    prefix !== "" && markup`<span>Labels leave out “${prefix}”.</span>`,
    key("changeover", "Changeover"),
    load.flat().some((cell) => cell.overtime > 0) && key("overtime", "Overtime"),
    axis.keys,
    frozen && key("frozen", "Frozen period"),
    pinnedLots && key("pinned", "Pinned lot"),
  ];
  const legend = products.length <= MOST_PRODUCTS_IN_LEGEND && products.map(({ id }, p) => key(`p${p}`, id));
  const nameWidth = clamp(Math.max(...machines.map(({ id }) => named("Machine", id).length)), 2, 18) + 2;
  return panel(
    "schedule",
    "Schedule",
    [markup`<span class="on-screen">Point at a lot for detail; click to follow its product.</span>`, keys],
    markup`<div class="scroll"><div class="gantt${machines.length > 10 && " dense"}${lots.length > MOST_LOTS_LAID_OUT && " long"}" style="--names:${nameWidth}ch;--rows:${machines.length + 2}">
      ${new GanttChart(review, axis).strips()}</div></div><p class="legend">${legend}</p>`,
  );
}
