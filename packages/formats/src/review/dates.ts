import { DAY, dayText, type Instant, momentText, type Span, type Timeline } from "@lotsmith/core";
import type { Activity } from "./activities.ts";
import type { Review } from "./review.ts";

/** The stretches of real time that an activity of machine `m` takes. Only for a problem with a calendar. */
export function stretchesOf(
  { timeline, discrete }: Review,
  m: number,
  { period, start, end }: Activity,
): Span[] {
  if (!discrete || end <= 1) return timeline!.stretches(m, period, start, end);
  const cells = timeline!.cells[m];
  return [[cells[period].whole[0], cells[period + end - 1].whole[1]]];
}

/** From the start of an activity to its end, pauses included. */
export function spanOf(review: Review, m: number, activity: Activity): Span {
  const stretches = stretchesOf(review, m, activity);
  return [stretches[0][0], stretches.at(-1)![1]];
}

/** Such as "Mon 16 Mar 06:00", on the plant's clock. */
export const localText = ({ zone }: Timeline, instant: Instant): string => momentText(zone.wallOf(instant));

/** Such as "2026-03-16 to 2026-04-12, Europe/Berlin time". */
export function describeHorizon({ timeline, written, periods }: Review): string | undefined {
  if (!timeline) return undefined;
  const lastDay = dayText(timeline.zone.wallOf(timeline.cells[0].at(-1)!.whole[1]) - DAY);
  return `${periods[0]} to ${lastDay}, ${written.calendar!.timeZone ?? "UTC"} time`;
}
