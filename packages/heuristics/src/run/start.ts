import { type Decisions, lossesStatedIn, type Plant, type Schedule, toSchedule } from "@lotsmith/core";
import type { Incumbent } from "./incumbent.ts";
import type { Intake } from "./intake.ts";

function withoutClosedPeriods({ discrete, machines }: Plant, schedule: Schedule): Schedule {
  const hasTime = (machine: number, period: number): boolean =>
    discrete || machines[machine].capacity[period] + machines[machine].overtimeLimit[period] > 0;
  return { ...schedule, lots: schedule.lots.filter(({ machine, period }) => hasTime(machine, period)) };
}

/** Offers the user's start as a plan, and returns the schedule that a method is to begin from. */
export function takeStart(given: Decisions, incumbent: Incumbent, intake: Intake): Schedule {
  const { plant } = incumbent;
  const start = toSchedule(plant, given);
  intake.offerStart(start, "the start no longer fits the problem");
  if (incumbent.best) {
    // Its own lost sales may be out of date, so they count only if they beat those that were worked out.
    const { lostSales } = lossesStatedIn(plant, given);
    if (lostSales) intake.offerStart({ ...start, lostSales });
    return start;
  }
  // A search is slow to empty a closed machine lot by lot, and the rest of the plan is often valid as it is.
  const open = withoutClosedPeriods(plant, start);
  if (open.lots.length < start.lots.length) intake.offerStart(open);
  return open;
}
