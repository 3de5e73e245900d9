// Works out the order of periods from their names, and from the order in which tables list them.
import { type Label, lettersOf, parseLabel, type Pattern, WEEK_WORD } from "../tables/dates/time-label.ts";
import { type Grain, isEven, type Timeline, timelinesOf } from "../tables/dates/timeline.ts";
import { weekdayNamed } from "../tables/dates/time-words.ts";

const SUMMARY = /\b(totals?|sum|avg|average|mean)\b/i;
/** The last quarter, month, four-week period, day of a month or week of a year. */
const LAST_IN_CYCLE = new Set([12, 13, 28, 29, 30, 31, 52, 53]);

const SEASON = 120;

export interface PeriodOrder {
  order: string[];
  /** Where the names are dates, weeks of a year or months of a year. */
  timeline?: Timeline;
  /** Another way to read the names gives another order. */
  hasRival?: boolean;
}

export const shapeOf = (name: string): string => parseLabel(name).shape;

export function looksLikePeriod(name: string): boolean {
  return shapeOf(name).includes("#") && !SUMMARY.test(name);
}

/** For names that are no dates: which of their numbers counts most, which next, and so on. */
function significanceOf(labels: Label[]): number[] | undefined {
  const [{ shape, numbers }] = labels;
  if (numbers.length === 0 || labels.some((label) => label.shape !== shape)) return undefined;
  const isYear = (k: number): boolean =>
    /(fy|^y)$/.test(shape.split("#")[k]) || labels.every((label) => label.numbers[k] > 1900);
  if (numbers.length === 1 || isYear(0)) return [...numbers.keys()];
  return numbers.length === 2 && isYear(1) ? [1, 0] : undefined;
}

function sortedBy(labels: Label[], significance: number[]): Label[] {
  return labels.toSorted((a, b) => significance.map((k) => a.numbers[k] - b.numbers[k]).find(Boolean) ?? 0);
}

/** The order if the numbers start again within the horizon, as in W51, W52, W1. `isLikely` when a wide gap shows it. */
function acrossNewYear(
  sorted: Label[],
  firstListed: Label,
): { order: Label[]; isLikely: boolean } | undefined {
  if (sorted[0].numbers.length > 1) return undefined;
  const values = sorted.map(({ numbers }) => numbers[0]);
  const last = values.at(-1)!;
  const gaps = values.map((value, k) => value - (values[k - 1] ?? value));
  const widest = Math.max(...gaps);
  const endsCycle =
    values[0] === 1 && (LAST_IN_CYCLE.has(last) || (last === 4 && sorted[0].shape.startsWith("q")));
  const isLikely = last >= 7 && last <= 53 && widest > last / 2;
  const start = widest > 1 ? gaps.indexOf(widest) : sorted.indexOf(firstListed);
  if (start === 0 || !(isLikely || endsCycle)) return undefined;
  return { order: [...sorted.slice(start), ...sorted.slice(0, start)], isLikely };
}

function agrees(order: string[], sequences: string[][]): boolean {
  const rank = new Map(order.map((name, k) => [name, k]));
  return sequences.every((names) =>
    names.every((name, k) => k === 0 || rank.get(names[k - 1])! <= rank.get(name)!),
  );
}

/** For names that carry no order of their own: the one order that the sequences leave. */
function listedOrder(names: string[], sequences: string[][]): string[] | undefined {
  const steps = new Set(
    sequences.flatMap((sequence) => sequence.map((name, k) => `${sequence[k - 1]}\n${name}`)),
  );
  const whole = sequences.find(
    (sequence) => sequence.length === names.length && new Set(sequence).size === names.length,
  );
  const order = whole ?? names;
  const isChained = order.every((name, k) => k === 0 || steps.has(`${order[k - 1]}\n${name}`));
  return isChained && agrees(order, sequences) ? order : undefined;
}

function numberedOrder(labels: Label[], significance: number[], sequences: string[][]): string[] | undefined {
  const sorted = sortedBy(labels, significance);
  const wrapped = acrossNewYear(sorted, labels[0]);
  const orders = [sorted, ...(wrapped ? [wrapped.order] : [])].map((order) => order.map(({ text }) => text));
  const fitting = orders.filter((order) => agrees(order, sequences));
  if (fitting.length === 1) return fitting[0];
  return wrapped?.isLikely ? undefined : orders[0];
}

/** The ways to read the names that deserve a thought, the most even first. */
function likelyTimelines(labels: Label[], sequences: string[][], dateOrder?: Pattern): Timeline[] {
  const all = timelinesOf(labels);
  const [{ shape, numbers }] = labels;
  const stated = all.filter(({ pattern }) => dateOrder?.startsWith(pattern));
  if (numbers.length === 3 && stated.length > 0) return stated;
  // Mar 26 is a month if the other names have the same number, or follow on as months do.
  const isOneYear = (pattern: Pattern): boolean =>
    labels.length > 1 &&
    labels.every((label) => label.numbers[pattern.indexOf("Y")] === numbers[pattern.indexOf("Y")]);
  if (numbers.length === 2 && shape.includes("§")) {
    // Days that are listed in order within a season are days, unless they are spelt as spreadsheets spell months.
    const listed = all.find(
      ({ pattern, order, days }) =>
        pattern.includes("D") && days.at(-1)! - days[0] < SEASON && agrees(order, sequences),
    );
    if (listed && !shape.includes("§-#") && !all.some(isEven)) return [listed];
    const months = all.find(({ pattern }) => pattern.includes("Y") && isOneYear(pattern));
    return months ? [months] : all.filter(({ missing }) => missing === all[0].missing);
  }
  if (all.some(isEven)) return all.filter(isEven);
  // A pair of small numbers, such as 1.2, may be anything.
  return numbers.length === 3 || numbers.some((value) => value > 1900) || lettersOf(labels[0]) ? all : [];
}

function datedOrder(likely: Timeline[], sequences: string[][]): Timeline | undefined {
  const distinct = likely.filter(
    ({ order }, k) => !likely.slice(0, k).some((other) => agrees(order, [other.order])),
  );
  const fitting = distinct.filter(({ order }) => agrees(order, sequences));
  if (fitting.length === 1) return fitting[0];
  const [best, second] = distinct;
  return !second || 4 * best.missing < second.missing ? best : undefined;
}

/** Weekdays that were sorted as text, or backwards, would take more than a week. */
function inWeekOrder(order: string[]): string[] {
  if (order.length > 7 || order.some((name) => !weekdayNamed(name))) return order;
  const days = order.map((name) => weekdayNamed(name)!);
  const span = days.slice(1).reduce((total, day, k) => total + ((day - days[k] + 7) % 7), 0);
  return span < 7 ? order : order.toSorted((a, b) => weekdayNamed(a)! - weekdayNamed(b)!);
}

/** Each sequence is some of the periods as a table lists them. Undefined when the order is not certain. */
export function orderPeriods(sequences: string[][], dateOrder?: Pattern): PeriodOrder | undefined {
  const names = [...new Set(sequences.flat())];
  const labels = names.map(parseLabel);
  const likely = likelyTimelines(labels, sequences, dateOrder);
  if (likely.length > 0) {
    const timeline = datedOrder(likely, sequences);
    if (!timeline) return undefined;
    const isOpen = labels[0].numbers.length === 3 && !dateOrder;
    const hasRival = isOpen && timelinesOf(labels).some(({ order }) => !agrees(order, [timeline.order]));
    return { order: timeline.order, timeline, hasRival };
  }
  const significance = significanceOf(labels);
  const order = significance ? numberedOrder(labels, significance, sequences) : listedOrder(names, sequences);
  return order && { order: inWeekOrder(order) };
}

/** The pairs of neighbours with a period missing between them, as W1 and W3 are. */
export function gapsIn({ order, timeline }: PeriodOrder): [string, string][] {
  const labels = order.map(parseLabel);
  const isCounted = labels.every(({ shape, numbers }) => numbers.length === 1 && shape === labels[0].shape);
  const cycle = labels[0].shape.includes("§") ? 12 : grainOfNames(order) === "week" ? 52 : 0;
  const counted = labels.slice(1).map(({ numbers: [value] }, k) => value - labels[k].numbers[0]);
  const steps = timeline?.steps ?? (isCounted ? counted.map((step) => (step < 0 ? step + cycle : step)) : []);
  return steps.flatMap((step, k) => (step >= 1.9 ? [[order[k], order[k + 1]] as [string, string]] : []));
}

/** How long a period is, where a word in its name says. */
export function grainOfNames([name]: string[]): Grain | undefined {
  const label = parseLabel(name);
  const letters = lettersOf(label);
  if (WEEK_WORD.test(letters)) return "week";
  if (label.shape === "§#§" || /^(m|month)$/.test(letters)) return "month";
  if (letters === "q") return "quarter";
  return /^(d|day)$/.test(letters) || weekdayNamed(name) ? "day" : undefined;
}
