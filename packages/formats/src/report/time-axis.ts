import {
  closureSpan,
  DAY,
  momentText,
  range,
  type Span,
  type Timeline,
  weekdayOf,
  without,
} from "@lotsmith/core";
import type { Activity } from "../review/activities.ts";
import { localText, stretchesOf } from "../review/dates.ts";
import { type Review, timeUsed } from "../review/review.ts";
import { type Content, type Html, key, markup, tip } from "./html.ts";

/** The narrowest period, against the widest. */
const LEAST_WIDTH = 0.4;
/** More days side by side would leave a shift too narrow for a name. */
const MOST_ACROSS = { day: 14, week: 2, month: 1 };

/** Draws the stretch of the axis from `start` to `end` with the attributes given. */
export type Draw = (start: number, end: number, attributes: Html, label?: Content) => Content;

/** Where the Gantt chart puts things from left to right. */
export interface TimeAxis {
  /** Where each period begins, and last where the plan ends. */
  edges: number[];
  mostPeriodsAcross: number;
  keys: Content;
  /** Where an activity of machine `m` lies: in several pieces if it pauses. */
  piecesOf(m: number, activity: Activity): readonly Span[];
  /** Marks when the machine does not work in period `t`, and its overtime. */
  background(m: number, t: number, draw: Draw): Content;
  /** A second line of headings for a period. */
  days?(t: number, draw: Draw): Content;
}

/** Working time only. The widest period is 1 long. */
function workingTimeAxis({ load, periods, discrete }: Review): TimeAxis {
  const extents = load.map((row) => row.map((cell) => Math.max(cell.capacity, timeUsed(cell))));
  const scales = extents.map((row) => Math.max(...row) || 1);
  const edges = [0];
  for (const t of periods.keys()) {
    edges.push(edges[t] + Math.max(LEAST_WIDTH, ...extents.map((row, m) => row[t] / scales[m])));
  }
  const at = (m: number, t: number, time: number): number => edges[t] + time / scales[m];
  return {
    edges,
    mostPeriodsAcross: Infinity,
    keys: !discrete && key("closed", "Outside capacity"),
    piecesOf: (m, { period, start, end }) => [[at(m, period, start), at(m, period, end)]],
    background(m, t, draw) {
      const { capacity, overtime } = load[m][t];
      const closes = at(m, t, capacity);
      return [
        closes < edges[t + 1] - 1e-6 && draw(closes, edges[t + 1], markup`class="closed"`),
        overtime > 0 && draw(closes, at(m, t, capacity + overtime), markup`class="overtime"`),
      ];
    },
  };
}

/** Real time, with its nights and weekends. */
function calendarAxis(review: Review, timeline: Timeline): TimeAxis {
  const { cells, zone } = timeline;
  const { calendar, machines } = review.written;
  const reasons = machines.map(({ closed = [] }) =>
    [...(calendar!.closed ?? []), ...closed]
      .filter(({ reason }) => reason)
      .map((closure) => ({ reason: closure.reason!, span: closureSpan(zone, closure) })),
  );
  const stop = (m: number, [from, to]: Span, draw: Draw): Content => {
    const why = reasons[m]
      .flatMap(({ reason, span }) => (span[0] < to && span[1] > from ? reason : []))
      .join(", ");
    const hover = tip("Closed", why, `${localText(timeline, from)} to ${localText(timeline, to)}`);
    return draw(from, to, markup`class="stopped" ${hover}`, why);
  };
  const hasClosures = cells.flat().some(({ whole, open }) => without([whole], open).length > 0);
  return {
    edges: [cells[0][0].whole[0], ...cells[0].map(({ whole }) => whole[1])],
    mostPeriodsAcross: MOST_ACROSS[calendar!.period],
    keys: [key("closed", "Outside shifts"), hasClosures && key("stopped", "Closed")],
    piecesOf: (m, activity) => stretchesOf(review, m, activity),
    background(m, t, draw) {
      const { whole, open, worked, overtime } = cells[m][t];
      return [
        without(open, worked).map((span) => draw(...span, markup`class="closed"`)),
        without([whole], open).map((span) => stop(m, span, draw)),
        overtime.map((span) => draw(...span, markup`class="overtime"`)),
      ];
    },
    days(t, draw) {
      const [from, to] = cells[0][t].whole;
      const first = Date.parse(review.periods[t]);
      return range(Math.round((to - from) / DAY)).map((k) => {
        const day = first + k * DAY;
        const isWeekend = ["Sat", "Sun"].includes(weekdayOf(day));
        const label = momentText(day).split(" ").slice(0, 2).join(" ");
        return draw(
          zone.instantOf(day),
          zone.instantOf(day + DAY),
          markup`class="day${isWeekend && " weekend"}"`,
          label,
        );
      });
    },
  };
}

export function timeAxisOf(review: Review): TimeAxis {
  return review.timeline && !review.discrete
    ? calendarAxis(review, review.timeline)
    : workingTimeAxis(review);
}
