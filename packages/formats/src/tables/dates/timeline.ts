// Lays a set of labels out in time, in each way that they can be read, and measures how evenly they then fall.
import { sum } from "@lotsmith/core";
import { DAY_MS, dayUnder, type Label, lettersOf, type Pattern, patternsOf } from "./time-label.ts";

export type Grain = "day" | "week" | "month" | "quarter";

export interface Timeline {
  pattern: Pattern;
  /** The labels in order, and the day on which each starts. */
  order: string[];
  days: number[];
  grain: Grain;
  /** From each label to the next, in units of the usual step. */
  steps: number[];
  /** How many more labels would make it even. */
  missing: number;
}

const dateOf = (day: number): Date => new Date(day * DAY_MS);
const monthIndex = (day: number): number => 12 * dateOf(day).getUTCFullYear() + dateOf(day).getUTCMonth();
const stepsOf = (values: number[]): number[] => values.slice(1).map((value, k) => value - values[k]);

function spacing(pattern: Pattern, days: number[]): Pick<Timeline, "grain" | "steps"> {
  const shareDay = (shift: number): boolean =>
    new Set(days.map((day) => dateOf(day + shift).getUTCDate())).size === 1;
  const steps = stepsOf(days);
  const isWeekly = steps.every((step) => step % 7 === 0);
  const isMonthly = pattern.includes("D")
    ? pattern.includes("Y") && !isWeekly && Math.min(...steps) >= 28 && (shareDay(0) || shareDay(1))
    : !pattern.includes("W");
  if (isMonthly) {
    const months = stepsOf(days.map(monthIndex));
    const isQuarterly = pattern.includes("Q") || (months.length > 1 && months.every((step) => step === 3));
    return isQuarterly
      ? { grain: "quarter", steps: months.map((step) => step / 3) }
      : { grain: "month", steps: months };
  }
  const isEven = steps.length > 1 && steps.every((step) => step === steps[0] && step > 0 && step <= 28);
  const usual = isEven && pattern.includes("D") ? steps[0] : isWeekly ? 7 : 1;
  return { grain: usual % 7 === 0 ? "week" : "day", steps: steps.map((step) => step / usual) };
}

function timelineOf(pattern: Pattern, labels: Label[], starts: number[]): Timeline {
  const sorted = labels
    .map(({ text, minutes }, k) => ({ text, day: starts[k] + minutes / 1440 }))
    .sort((a, b) => a.day - b.day);
  const days = sorted.map(({ day }) => day);
  const { grain, steps } = spacing(pattern, days);
  const missing = sum(steps.map((step) => Math.max(0, step - 1)));
  return { pattern, order: sorted.map(({ text }) => text), days, grain, steps, missing };
}

/** Days without a year may run on into the next. They start after their widest gap, or with the first listed. */
function acrossYears(days: number[], yearLength: number): number[][] {
  const sorted = days.toSorted((a, b) => a - b);
  const gaps = stepsOf([sorted.at(-1)! - yearLength, ...sorted]);
  const firsts = new Set([sorted[gaps.indexOf(Math.max(...gaps))], days[0]]);
  return Array.from(firsts, (first) => days.map((day) => (day < first ? day + yearLength : day)));
}

/** Every way to read labels of one shape as days, weeks or months, the most even first. */
export function timelinesOf(labels: Label[]): Timeline[] {
  if (labels.some(({ shape }) => shape !== labels[0].shape)) return [];
  const under = (pattern: Pattern, year?: number): number[] | undefined => {
    const days = labels.map((label) => dayUnder(label, pattern, year));
    return days.every((day) => day !== undefined) ? days : undefined;
  };
  const timelines = patternsOf(labels[0]).flatMap((pattern) => {
    // 2026-03 is a month, unless another label, such as 2026-14, cannot be one.
    const isMonthToo =
      pattern.includes("W") && lettersOf(labels[0]) === "" && under(pattern.replace("W", "M") as Pattern);
    const ways = pattern.includes("Y")
      ? [isMonthToo ? undefined : under(pattern)]
      : [2001, 2000].flatMap((year) => {
          const days = under(pattern, year);
          return days ? acrossYears(days, year === 2000 ? 366 : 365) : [];
        });
    return ways.flatMap((days) => (days ? [timelineOf(pattern, labels, days)] : []));
  });
  return timelines.sort((a, b) => a.missing - b.missing);
}

export const isEven = ({ missing, order }: Timeline): boolean => missing <= order.length;

/** The day after a span of one `grain` that starts on `day`. */
export function dayAfter(day: number, grain: Grain): number {
  if (grain === "day" || grain === "week") return day + (grain === "day" ? 1 : 7);
  const date = dateOf(day);
  return date.setUTCMonth(date.getUTCMonth() + (grain === "month" ? 1 : 3)) / DAY_MS;
}
