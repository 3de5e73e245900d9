// The changes that close a machine or give it a shift.
import { type Calendar, type Closure, DAY } from "../calendar/calendar.ts";
import { periodStart } from "../calendar/periods.ts";
import { zoneOf } from "../calendar/time-zone.ts";
import { dayText, parseDate, parseTimeOfDay } from "../calendar/wall-time.ts";
import { closureSpan } from "../calendar/working-time.ts";
import { sum } from "../numbers.ts";
import { type Machine, type PerPeriod, valueAt } from "../problem/problem.ts";
import { formatNumber } from "../text.ts";
import { quoted } from "../validation/near-name.ts";
import type { Draft } from "./draft.ts";
import { Misfit, PERIOD_FIELDS, type Selection } from "./selection.ts";

function closuresIn(selection: Selection, calendar: Calendar): Closure[] {
  const whole = selection.periods().map((t) => ({
    from: dayText(periodStart(calendar, t)),
    to: dayText(periodStart(calendar, t + 1) - DAY),
  }));
  if (selection.has("period")) return whole;
  const { from = whole[0].from, to = whole.at(-1)!.to } = selection.change;
  if (!parseDate(from) || !parseDate(to))
    throw new Misfit(parseDate(from) ? "to" : "from", "must be a date such as 2026-03-02");
  const [start, end] = closureSpan(zoneOf(calendar), { from, to });
  if (end <= start) throw new Misfit("to", `must be later than ${from}`);
  return [{ from, to }];
}

/** Returns whether the machine has lost any time. */
function closeOnDates(draft: Draft, machine: Machine, closures: Closure[], isWholePeriods: boolean): boolean {
  const total = (): number => sum(Object.values(draft.timeOf(machine)).flat());
  const before = total();
  machine.closed = [...(machine.closed ?? []), ...closures];
  const lost = before - total();
  if (!machine.shifts && !isWholePeriods)
    draft.notes.add(
      `${machine.id} has a capacity and no shifts, so closing it takes only the time that no longer fits into the period: ${formatNumber(lost)}`,
    );
  return lost > 0;
}

function closeInPeriods(
  { periodIds }: Selection,
  draft: Draft,
  machine: Machine,
  periods: number[],
): boolean {
  let hadTime = false;
  const emptied = (value: PerPeriod | undefined): number[] => {
    hadTime ||= periods.some((t) => valueAt(value, t) > 0);
    return periodIds.map((_, t) => (periods.includes(t) ? 0 : valueAt(value, t)));
  };
  if (draft.isDiscrete) {
    for (const route of machine.products) route.perPeriod = emptied(route.perPeriod);
    draft.notes.add("in discrete time a closed machine makes nothing, but may still change over");
  } else machine.capacity = emptied(machine.capacity);
  if (machine.overtime) machine.overtime = { ...machine.overtime, limit: emptied(machine.overtime.limit) };
  return hadTime;
}

/** Takes all time from the chosen machines, overtime too. */
export function close(selection: Selection, draft: Draft): void {
  selection.allowOnly(["machine", ...PERIOD_FIELDS]);
  if (!selection.has("machine", ...PERIOD_FIELDS))
    throw new Misfit("machine", "is missing; name a machine or some periods to close");
  const [{ calendar }, periods, machines] = [draft.problem, selection.periods(), selection.machines()];
  const closures = calendar && !draft.isDiscrete && closuresIn(selection, calendar);
  const hadTime = machines.map((machine) =>
    closures
      ? closeOnDates(draft, machine, closures, !selection.has("from", "to"))
      : closeInPeriods(selection, draft, machine, periods),
  );
  if (!hadTime.includes(true)) {
    const mayFit = closures && selection.has("from", "to") && machines.some(({ shifts }) => !shifts);
    throw new Misfit(
      "change",
      mayFit
        ? "matches nothing: the machine has no shifts, and its capacity still fits into the rest of the period; lower its capacity instead"
        : "matches nothing: there is no working time to close then",
    );
  }
  for (const machine of machines.filter(({ mustStart }) => mustStart && periods[0] === 0))
    if (draft.timeOf(machine).regular[0] === 0) delete machine.mustStart;
}

/** Adds a weekly shift, in all periods or in the chosen ones. */
export function addShift(selection: Selection, draft: Draft): void {
  selection.allowOnly(["machine", "days", "starts", "ends", ...PERIOD_FIELDS]);
  if (!draft.problem.calendar || draft.isDiscrete)
    throw new Misfit(
      "change",
      "a shift needs a calendar and continuous time; add its hours to the capacity instead",
    );
  const [from, to] = (["starts", "ends"] as const).map((field) => {
    const time = selection.change[field];
    if (time !== undefined && parseTimeOfDay(time) !== undefined) return time;
    throw new Misfit(
      field,
      `${time === undefined ? "is missing, and " : `${quoted(time)} `}must be a time of day such as 06:00`,
    );
  });
  const [{ days }, periods] = [selection.change, selection.periods()];
  const gains = selection.machines().map((machine) => {
    const known = draft.shiftsOf(machine) ?? [];
    const shifts = [...known, { ...(days && { days }), from, to }];
    const [before, after] = [known, shifts].map((rota) => draft.timeOf({ ...machine, shifts: rota }).regular);
    const extra = after.map((time, t) => (periods.includes(t) ? time - before[t] : 0));
    if (machine.shifts && periods.length === extra.length) machine.shifts = shifts;
    else if (sum(extra) > 0)
      draft.setCapacity(
        machine,
        draft.timeOf(machine).regular.map((time, t) => time + extra[t]),
      );
    return sum(extra);
  });
  if (sum(gains) === 0)
    throw new Misfit("change", "matches nothing: those hours are worked already, or closed");
}
