import { SECOND, unitLength } from "../calendar/calendar.ts";
import { lengthOf, merged, portion, type Span } from "../calendar/spans.ts";
import { type TimeZone, zoneOf } from "../calendar/time-zone.ts";
import { overtimeSpans, type PeriodHours } from "../calendar/working-time.ts";
import { machineHours, plainProblem } from "../problem/plain-problem.ts";
import { indexById } from "../problem/plant.ts";
import { periodIds, type Problem, valueAt } from "../problem/problem.ts";
import type { PlannedLot } from "./plan.ts";

/** One machine's period under a plan. */
export interface WorkedPeriod extends PeriodHours {
  overtime: Span[];
  /** Regular time and overtime together, through which the work runs in order. */
  worked: Span[];
  /** Milliseconds for a unit of the plan's time. */
  pace: number;
}

const toSeconds = (length: number): number => Math.round(length / SECOND) * SECOND;

/** Places a plan's working time on the calendar, to the second. */
export class Timeline {
  readonly zone: TimeZone;
  /** As `[machine][period]`. */
  readonly cells: WorkedPeriod[][];
  readonly #machineOf: Map<string, number>;
  readonly #periodOf: Map<string, number>;

  /** For a problem with a calendar, and the lots as the checker timed them. */
  constructor(problem: Problem, lots: readonly PlannedLot[]) {
    const { machines } = plainProblem(problem);
    const unit = unitLength(problem.calendar!);
    this.zone = zoneOf(problem.calendar!);
    this.#machineOf = indexById(machines);
    this.#periodOf = indexById(periodIds(problem));
    const used = machines.map(() => new Float64Array(this.#periodOf.size));
    for (const { machine, period, end } of lots)
      used[this.#machineOf.get(machine)!][this.#periodOf.get(period)!] = end;
    for (const { machine, changeoverIn } of lots)
      for (const [period, time] of Object.entries(changeoverIn ?? {}))
        used[this.#machineOf.get(machine)!][this.#periodOf.get(period)!] += time;
    this.cells = machineHours(problem).map((row, m) =>
      row.map((hours, t): WorkedPeriod => {
        if (problem.timeModel === "discrete")
          return { ...hours, overtime: [], worked: hours.regular, pace: lengthOf(hours.regular) };
        const regular = portion(hours.regular, 0, toSeconds(valueAt(machines[m].capacity, t) * unit));
        const needed = toSeconds(used[m][t] * unit);
        const overtime = overtimeSpans({ ...hours, regular }, needed - lengthOf(regular));
        const worked = merged([...regular, ...overtime]);
        // More work than the period has real time is drawn closer, so that no lot leaves its period.
        const pace = needed > lengthOf(worked) ? lengthOf(worked) / used[m][t] : unit;
        return { ...hours, regular, overtime, worked, pace };
      }),
    );
  }

  /**
   * The stretches in which a machine works from `start` to `end` of a period's time; one empty stretch for work that
   * takes none.
   */
  stretches(m: number, t: number, start: number, end: number): Span[] {
    const { worked, whole, pace } = this.cells[m][t];
    const [from, to] = [toSeconds(start * pace), toSeconds(end * pace)];
    const spans = portion(worked, from, to);
    if (spans.length > 0) return spans;
    const at = portion(worked, from, from + 1)[0]?.[0] ?? worked.at(-1)?.[1] ?? whole[0];
    return [[at, at]];
  }

  /** The real start and end of a lot, in ISO 8601 with the offset. */
  datesOf({ machine, period, start, end }: PlannedLot): { startsAt: string; endsAt: string } {
    const spans = this.stretches(this.#machineOf.get(machine)!, this.#periodOf.get(period)!, start, end);
    return { startsAt: this.zone.isoText(spans[0][0]), endsAt: this.zone.isoText(spans.at(-1)![1]) };
  }
}

/** The checker's lots as a plan lists them: with real dates where the problem has a calendar. */
export function plannedLots(problem: Problem, lots: readonly PlannedLot[]): PlannedLot[] {
  const timeline = problem.calendar && new Timeline(problem, lots);
  return lots.map((lot) => {
    const { machine, period, product, quantity, changeoverIn, start, end } = lot;
    return {
      machine,
      period,
      product,
      quantity,
      ...(changeoverIn && { changeoverIn }),
      start,
      end,
      ...timeline?.datesOf(lot),
    };
  });
}
