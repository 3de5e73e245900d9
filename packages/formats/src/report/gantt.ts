import { clamp, formatNumber, range, sum } from "@lotsmith/core";
import { activitiesOf, type Activity } from "../review/activities.ts";
import { named, type Review, timeUsed } from "../review/review.ts";
import { brief, type Content, type Html, key, markup, panel, tip } from "./html.ts";

/** About this many lots fit side by side with their names. Longer plans wrap, like a musical score. */
const LOTS_ACROSS = 30;
const MOST_PERIODS_ACROSS = 40;
const MOST_PRODUCTS_IN_LEGEND = 40;
/** The narrowest period, against the widest. */
const LEAST_WIDTH = 0.4;

/** The time axis, in which the widest period is 1 long. */
interface Axis {
  /** Where each period begins, and last where the plan ends. */
  edges: number[];
  /** For each machine, the time that a length of 1 stands for. */
  scales: number[];
}

/** Draws the stretch of the axis from `start` to `end` with the attributes given. */
type Draw = (start: number, end: number, attributes: Html, label?: Content) => Content;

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

function axisOf({ load, periods }: Review): Axis {
  const extents = load.map((row) => row.map((cell) => Math.max(cell.capacity, timeUsed(cell))));
  const scales = extents.map((row) => Math.max(...row) || 1);
  const edges = [0];
  for (const t of periods.keys()) {
    edges.push(edges[t] + Math.max(LEAST_WIDTH, ...extents.map((row, m) => row[t] / scales[m])));
  }
  return { edges, scales };
}

function periodsAcross({ periods, grid, discrete, problem }: Review): number {
  const busyCells = grid.flat().filter((lots) => lots.length > 0);
  const lotsPerCell = sum(busyCells.map((lots) => lots.length)) / Math.max(1, busyCells.length);
  const nameLength = sum(problem.products.map(({ id }) => id.length)) / problem.products.length;
  const lotsAcross = nameLength > 6 ? LOTS_ACROSS / 2 : LOTS_ACROSS;
  const fitting = discrete ? MOST_PERIODS_ACROSS : Math.ceil(lotsAcross / Math.max(1, lotsPerCell));
  return Math.ceil(periods.length / Math.ceil(periods.length / fitting));
}

class GanttChart {
  readonly #review: Review;
  readonly #axis: Axis;
  readonly #activities: Activity[][];
  readonly #productOf: Map<string, number>;
  readonly #pinned: Set<string>;
  readonly #frozenCount: number;
  readonly #prefix: string;

  constructor(review: Review) {
    const { products, machines, pinnedLots = [], frozen } = review.problem;
    this.#review = review;
    this.#axis = axisOf(review);
    this.#prefix = sharedPrefix(review);
    this.#activities = machines.map((_, m) => activitiesOf(review, m));
    this.#productOf = new Map(products.map(({ id }, p) => [id, p]));
    this.#pinned = new Set(pinnedLots.map((lot) => JSON.stringify([lot.machine, lot.period, lot.product])));
    this.#frozenCount = frozen ? review.periods.indexOf(frozen.through) + 1 : 0;
  }

  strips(): Html[] {
    const { length } = this.#review.periods;
    const across = periodsAcross(this.#review);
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
      if (start >= right || end < left || (end === left && start < left)) return false;
      const [from, to] = [start, end].map((at) => (100 * (clamp(at, left, right) - left)) / length);
      return markup`<div style="left:${from}%;width:${to - from}%" ${attributes}>${label}</div>`;
    };
    const headings = span.map((t) => {
      const [name, isFrozen] = [this.#review.periods[t], t < this.#frozenCount];
      const attributes = markup`class="period${isFrozen && " frozen"}" ${tip(name, isFrozen && "Frozen")}`;
      return draw(edges[t], edges[t + 1], attributes, name);
    });
    const rows = this.#review.problem.machines.map(({ id }, m) => {
      const cells = span.map((t) => this.#cell(m, t, draw));
      const bars = this.#activities[m].map((activity) => this.#bar(m, activity, draw));
      return markup`<div class="row"><b ${tip(id)}>${named("Machine", id)}</b><div class="track">${cells}${bars}</div></div>`;
    });
    return markup`<div class="strip"><div class="row axis"><b></b><div class="track">${headings}</div></div>${rows}</div>`;
  }

  #at(m: number, period: number, time: number): number {
    return this.#axis.edges[period] + time / this.#axis.scales[m];
  }

  #cell(m: number, t: number, draw: Draw): Content {
    const { capacity, overtime } = this.#review.load[m][t];
    const { edges } = this.#axis;
    const closes = this.#at(m, t, capacity);
    return [
      draw(edges[t], edges[t + 1], markup`class="cell"`),
      closes < edges[t + 1] - 1e-6 && draw(closes, edges[t + 1], markup`class="closed"`),
      overtime > 0 && draw(closes, this.#at(m, t, capacity + overtime), markup`class="overtime"`),
    ];
  }

  #bar(m: number, activity: Activity, draw: Draw): Content {
    const { problem, periods, discrete } = this.#review;
    const [machine, period] = [problem.machines[m].id, periods[activity.period]];
    const [start, end] = [activity.start, activity.end].map((time) => this.#at(m, activity.period, time));
    const details = [
      `${named("Machine", machine)}, period ${period}`,
      !discrete && `From ${formatNumber(activity.start)} to ${formatNumber(activity.end)}`,
      activity.cost > 0 && `Cost ${formatNumber(activity.cost)}`,
    ];
    if (activity.kind === "Changeover") {
      const title = `Changeover: ${activity.from ?? "idle"} → ${activity.product ?? "idle"}`;
      return draw(start, end, markup`class="changeover" ${tip(title, ...details)}`);
    }
    const { product, quantity } = activity;
    const isPinned = this.#pinned.has(JSON.stringify([machine, period, product]));
    const hover = tip(
      named("Product", product),
      `Quantity ${formatNumber(quantity)}`,
      ...details,
      isPinned && "Pinned",
    );
    const label = markup`<span>${product.slice(this.#prefix.length)}</span><small>${brief(quantity)}</small>`;
    const attributes = markup`class="lot p${this.#productOf.get(product)}${isPinned && " pinned"}" ${hover}`;
    return draw(start, end, attributes, label);
  }
}

export function ganttPanel(review: Review): Html {
  const { problem, load, discrete } = review;
  const { products, machines, frozen, pinnedLots } = problem;
  const prefix = sharedPrefix(review);
  const keys = [
    prefix !== "" && markup`<span>Labels leave out “${prefix}”.</span>`,
    key("changeover", "Changeover"),
    load.flat().some((cell) => cell.overtime > 0) && key("overtime", "Overtime"),
    !discrete && key("closed", "Outside capacity"),
    frozen && key("frozen", "Frozen period"),
    pinnedLots && key("pinned", "Pinned lot"),
  ];
  const legend = products.length <= MOST_PRODUCTS_IN_LEGEND && products.map(({ id }, p) => key(`p${p}`, id));
  const nameWidth = clamp(Math.max(...machines.map(({ id }) => named("Machine", id).length)), 2, 18) + 2;
  return panel(
    "schedule",
    "Schedule",
    [markup`<span class="on-screen">Point at a lot for detail; click to follow its product.</span>`, keys],
    markup`<div class="scroll"><div class="gantt${machines.length > 10 && " dense"}" style="--names:${nameWidth}ch">
      ${new GanttChart(review).strips()}</div></div><p class="legend">${legend}</p>`,
  );
}
