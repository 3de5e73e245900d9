import { clamp, range, sum } from "@lotsmith/core";
import { FULL, joined, type MachinePicture, type PlanPicture, type Stretch } from "../plan-picture.ts";
import { formatQuantity } from "./figures.ts";
import { faint, fit, flow, type Line, shorten, type Span, span, STYLES, widthOf } from "./line.ts";

/** Light enough for black labels, and in an order that keeps neighbours apart. */
const PRODUCT_COLORS = [
  75, 215, 114, 211, 141, 221, 80, 174, 149, 111, 209, 183, 73, 180, 218, 108, 153, 178, 176, 158, 203, 186,
  105, 43, 223, 168, 117, 143, 213, 71,
];
const INK = 16;
const LOAD_WIDTH = 5;
const LEVELS = "▁▂▃▄▅▆▇█";
const MARKS = { changeover: "▒", briefChangeover: "▎", idle: "·", plainLot: "━" };

/** The part of a plan that is on screen. */
export interface GanttWindow {
  firstPeriod: number;
  periods: number;
  firstMachine: number;
  machines: number;
  /** Whether each machine has two lines. */
  isRoomy: boolean;
}

/** Neighbouring columns that show the same stretch, or idle time. */
interface Bar {
  stretch: Stretch | undefined;
  width: number;
}

type LotStretch = Stretch & { product: number };

const colorOf = (product: number): number => PRODUCT_COLORS[product % PRODUCT_COLORS.length];

function nameWidth({ machines, resources }: PlanPicture, width: number): number {
  return (
    clamp(Math.max(...[...machines, ...resources].map(({ id }) => widthOf(id))), 1, Math.floor(width / 6)) + 1
  );
}

function timelineWidth(picture: PlanPicture, width: number): number {
  return Math.max(1, width - nameWidth(picture, width) - LOAD_WIDTH);
}

/** How many periods fit when a typical lot has room for its label. */
export function legiblePeriods(picture: PlanPicture, width: number): number {
  const needs = picture.machines
    .flatMap(({ stretches }) => stretches)
    .flatMap(({ from, to, product }) =>
      product === undefined ? [] : [(Math.min(12, widthOf(picture.products[product])) + 1) / (to - from)],
    )
    .sort((a, b) => a - b);
  const perPeriod = needs[Math.floor(0.6 * needs.length)] ?? 1;
  return clamp(Math.round(timelineWidth(picture, width) / perPeriod), 1, picture.periods.length);
}

function columnOf(periodsIn: number, window: GanttWindow, columns: number): number {
  return Math.min(columns, Math.ceil((periodsIn * columns) / window.periods));
}

/** Where there is room, each period has a whole number of columns, so that lots line up with the axis. */
function timeAt(column: number, window: GanttWindow, columns: number): number {
  const periodsIn = (column * window.periods) / columns;
  const whole = Math.floor(periodsIn);
  if (columns < window.periods || whole === window.periods) return window.firstPeriod + periodsIn;
  const [first, next] = [columnOf(whole, window, columns), columnOf(whole + 1, window, columns)];
  return window.firstPeriod + whole + (column - first) / (next - first);
}

/** Gives each column to whatever fills most of it. */
function barsOf({ stretches }: MachinePicture, window: GanttWindow, columns: number): Bar[] {
  const bars: Bar[] = [];
  for (const column of range(columns)) {
    const from = timeAt(column, window, columns);
    const step = timeAt(column + 1, window, columns) - from;
    const inside = stretches.filter((stretch) => stretch.to > from && stretch.from < from + step);
    const shares = inside.map((stretch) => Math.min(stretch.to, from + step) - Math.max(stretch.from, from));
    const most = Math.max(...shares);
    const stretch = most >= (step - sum(shares)) / 2 ? inside[shares.indexOf(most)] : undefined;
    if (bars.length > 0 && bars.at(-1)!.stretch === stretch) bars.at(-1)!.width++;
    else bars.push({ stretch, width: 1 });
  }
  return bars;
}

function labelWithin(name: string, quantity: number, room: number): string {
  const full = `${name} (${formatQuantity(quantity)})`;
  if (widthOf(full) < room) return full;
  if (widthOf(name) <= room || room > 4) return name;
  // An ellipsis would take most of the room. The first letters still help, but the first digits would mislead.
  const initials = shorten(`${name}…`, room + 1).slice(0, -1);
  return room < 2 || /\d/.test(initials) ? "" : initials;
}

function drawLot(label: string, { stretch, width }: Bar, isMarked: boolean, hasColor: boolean): Span {
  // In colour, a label that just fits matters more than the mark.
  const mark = isMarked && (!hasColor || width !== widthOf(label)) ? MARKS.briefChangeover : "";
  const room = width - mark.length;
  const text = labelWithin(label, stretch!.quantity, room);
  return {
    text: mark + fit(text, room, hasColor ? " " : MARKS.plainLot),
    color: INK,
    background: colorOf(stretch!.product!),
  };
}

function drawBars(picture: PlanPicture, machine: MachinePicture, bars: Bar[], hasColor: boolean): Line {
  return bars.map(({ stretch, width }, k) => {
    if (!stretch) return faint(MARKS.idle.repeat(width));
    if (stretch.product === undefined) return faint(MARKS.changeover.repeat(width));
    const before = machine.stretches[machine.stretches.indexOf(stretch) - 1];
    const isMarked =
      k > 0 && before !== undefined && before.product === undefined && before !== bars[k - 1].stretch;
    return drawLot(picture.products[stretch.product], bars[k], isMarked, hasColor);
  });
}

/** Half a line more of each lot, which leaves half a line between machines. */
function drawUnderside(bars: Bar[]): Line {
  return bars.map(({ stretch, width }) =>
    stretch?.product === undefined
      ? span(" ".repeat(width))
      : span("▀".repeat(width), { color: colorOf(stretch.product) }),
  );
}

function drawAxis({ periods }: PlanPicture, window: GanttWindow, columns: number): Span {
  const longest = Math.max(...periods.map(widthOf));
  const stride = Math.ceil(((Math.min(longest, 10) + 2) * window.periods) / columns);
  const labels = range(Math.ceil(window.periods / stride)).map((k) => {
    const room = columnOf((k + 1) * stride, window, columns) - columnOf(k * stride, window, columns);
    const label = `▏${periods[window.firstPeriod + k * stride]}`;
    return fit(widthOf(label) <= room || room > 4 ? label : "", room);
  });
  return faint(labels.join(""));
}

function drawLoad(share: number): Span {
  const percent = Math.round(100 * share);
  return span(`${percent}%`.padStart(LOAD_WIDTH), percent > 100 ? STYLES.warning : STYLES.faint);
}

/** A line of periods, and a row for each machine with its load at the end. */
export function drawGantt(
  picture: PlanPicture,
  window: GanttWindow,
  width: number,
  hasColor: boolean,
): Line[] {
  const [margin, columns] = [nameWidth(picture, width), timelineWidth(picture, width)];
  const indent = span(" ".repeat(margin));
  const rows = machinesIn(picture, window).flatMap((exact) => {
    // A pause too brief to be drawn would only repeat the label.
    const machine = { ...exact, stretches: joined(exact.stretches, (0.7 * window.periods) / columns) };
    const bars = barsOf(machine, window, columns);
    const row = [
      span(`${fit(machine.id, margin - 1)} `),
      ...drawBars(picture, machine, bars, hasColor),
      drawLoad(machine.load),
    ];
    return window.isRoomy ? [row, hasColor ? [indent, ...drawUnderside(bars)] : []] : [row];
  });
  return [[indent, drawAxis(picture, window, columns), faint(" load")], ...rows];
}

/** A row for each resource, to go under the machines: each period as high as its load. */
export function drawResources(picture: PlanPicture, window: GanttWindow, width: number): Line[] {
  const [margin, columns] = [nameWidth(picture, width), timelineWidth(picture, width)];
  return picture.resources.map(({ id, shares, load }) => {
    const levels = range(columns).map((column) => {
      const [from, to] = [column, column + 1].map((edge) => timeAt(edge, window, columns));
      const share = Math.max(0, ...shares.slice(Math.floor(from + 1e-9), Math.ceil(to - 1e-9)));
      if (share >= FULL) return span(LEVELS.at(-1)!, STYLES.warning);
      return faint(share > 0 ? LEVELS[Math.floor(share * (LEVELS.length - 1))] : MARKS.idle);
    });
    return [span(`${fit(id, margin - 1)} `), ...levels, drawLoad(load)];
  });
}

export const GANTT_KEY = `${MARKS.changeover}${MARKS.briefChangeover}changeover  ${MARKS.idle} idle`;

function machinesIn({ machines }: PlanPicture, window: GanttWindow): MachinePicture[] {
  return machines.slice(window.firstMachine, window.firstMachine + window.machines);
}

function lotsIn({ stretches }: MachinePicture, { firstPeriod, periods }: GanttWindow): LotStretch[] {
  return stretches.filter(
    (stretch): stretch is LotStretch =>
      stretch.product !== undefined && stretch.to > firstPeriod && stretch.from < firstPeriod + periods,
  );
}

const swatch = (product: number): Span => span("■ ", { color: colorOf(product) });

/** The colours of the products made inside the window, unless their names are too short ever to be cut. */
export function drawLegend(picture: PlanPicture, window: GanttWindow, width: number): Line[] {
  if (picture.products.every((id) => widthOf(id) <= 2)) return [];
  const shown = machinesIn(picture, window).flatMap((machine) =>
    lotsIn(machine, window).map(({ product }) => product),
  );
  const items = [...new Set(shown)]
    .sort((a, b) => a - b)
    .map((product) => [swatch(product), span(picture.products[product])]);
  return flow(items, width);
}

/** Each machine's lots inside the window, in words: also those too small for the chart. */
export function drawSequences(picture: PlanPicture, window: GanttWindow, width: number): Line[] {
  const margin = nameWidth(picture, width);
  return machinesIn(picture, window).flatMap((machine) => {
    const lots = lotsIn(machine, window).map(({ product, quantity, starts }) => [
      swatch(product),
      span(picture.products[product]),
      faint(` (${formatQuantity(quantity)})${starts ? ` ${starts}` : ""}`),
    ]);
    return flow(lots, width - margin).map((line, k) => [
      span(`${fit(k === 0 ? machine.id : "", margin - 1)} `),
      ...line,
    ]);
  });
}
