import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  type Calendar,
  checkPlan,
  type Closure,
  dataWarnings,
  freezePeriods,
  type Machine,
  parseProblem,
  periodIds,
  periodIndexOfDate,
  plainProblem,
  plannedLots,
  type Problem,
  problemIssues,
  remainderOf,
  rollForward,
  type Shift,
  WEEKDAYS,
} from "../src/index.ts";

const BERLIN: Calendar = { start: "2026-03-23", period: "week", timeZone: "Europe/Berlin" };
const DAYS: Shift = { days: ["Mon", "Tue", "Wed", "Thu", "Fri"], from: "06:00", to: "22:00" };

function plant(machine: Partial<Machine> = {}, rest: Partial<Problem> = {}): Problem {
  return {
    version: 1,
    periods: 3,
    calendar: BERLIN,
    products: [{ id: "A" }],
    machines: [{ id: "L", shifts: [DAYS], products: [{ product: "A", unitTime: 1 }], ...machine }],
    ...rest,
  };
}

const lot = (period: string, quantity: number) => ({ machine: "L", period, product: "A", quantity });
const order = (id: string, from: string, to: string) => ({
  id,
  lines: [{ product: "A", quantity: 1 }],
  from,
  to,
  revenue: 1,
});
const timed = (problem: Problem, lots: ReturnType<typeof lot>[]) =>
  plannedLots(problem, checkPlan(problem, { lots }).lots);
const datesOf = (problem: Problem, ...lots: ReturnType<typeof lot>[]) =>
  timed(problem, lots).map(({ startsAt, endsAt }) => `${startsAt} ${endsAt}`);

describe("against counting minutes", () => {
  const [MINUTE, DAY] = [60_000, 86_400_000];
  // Each zone changes its clocks on that day: by an hour, by half of one, or at midnight.
  const CHANGES = [
    ["Europe/Berlin", "2026-03-29"],
    ["Europe/Berlin", "2026-10-25"],
    ["America/New_York", "2026-11-01"],
    ["Australia/Lord_Howe", "2026-10-04"],
    ["America/Santiago", "2026-09-06"],
    ["America/Havana", "2026-11-01"],
  ];
  const iso = (wall: number, length: number) => new Date(wall).toISOString().slice(0, length);

  /** Every minute around a change, with the latest time that the wall clock has shown so far, from `Intl` alone. */
  const clocks = CHANGES.map(([timeZone, day]) => {
    const format = new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "short" });
    const minutes: { at: number; wall: number }[] = [];
    for (let at = Date.parse(day) - 5 * DAY; at < Date.parse(day) + 8 * DAY; at += 30 * MINUTE) {
      const wall = Date.parse(`${format.format(at).replace(" ", "T")}Z`);
      for (let k = 0; k < 30; k++)
        minutes.push({ at: at + k * MINUTE, wall: Math.max(wall + k * MINUTE, minutes.at(-1)?.wall ?? 0) });
    }
    return { timeZone, change: Date.parse(day), minutes };
  });

  // No hour that a clock skips, whose rule has a test of its own.
  const time = fc.oneof(
    fc.constant(0),
    fc.integer({ min: 180, max: 1439 }),
    fc.integer({ min: 60, max: 119 }),
  );
  const shift = fc.record({ days: fc.subarray([...WEEKDAYS], { minLength: 1 }), from: time, to: time });
  const closure = fc.record({ day: fc.nat(6), days: fc.nat(1), times: fc.option(fc.tuple(time, time)) });
  const cases = fc.record({
    clock: fc.nat(clocks.length - 1),
    lead: fc.nat(3),
    isWeek: fc.boolean(),
    shifts: fc.array(shift, { minLength: 1, maxLength: 3 }),
    closures: fc.array(closure, { maxLength: 2 }),
    share: fc.integer({ min: 1, max: 99 }),
  });

  test("capacities and the dates of lots agree, across changes of clocks", () => {
    let lotsSeen = 0;
    const property = fc.property(cases, ({ clock, lead, isWeek, shifts, closures, share }) => {
      const { timeZone, change, minutes } = clocks[clock];
      const start = change - lead * DAY;
      const stops = closures.map(({ day, days, times }) => {
        const [from, to] = times ?? [0, 0];
        return [
          start + day * DAY + from * MINUTE,
          start + (day + days + 1) * DAY + to * MINUTE,
          times ? 1 : 0,
        ];
      });
      const closed = stops.map(([from, to, hasTimes]): Closure =>
        hasTimes ? { from: iso(from, 16), to: iso(to, 16) } : { from: iso(from, 10), to: iso(to - DAY, 10) },
      );
      const works = (wall: number) =>
        !stops.some(([from, to]) => wall >= from && wall < to) &&
        shifts.some(({ days, from, to }) => {
          const [minute, today] = [(wall % DAY) / MINUTE, Math.floor(wall / DAY) + 3];
          const startsOn = (day: number) => days.includes(WEEKDAYS[day % 7]);
          if (from < to) return startsOn(today) && minute >= from && minute < to;
          return (startsOn(today) && minute >= from) || (startsOn(today - 1) && minute < to);
        });
      const [periods, length] = isWeek ? [1, 7 * DAY] : [7, DAY];
      const worked = Array.from({ length: periods }, (): number[] => []);
      for (const { at, wall } of minutes)
        if (works(wall)) worked[Math.floor((wall - start) / length)]?.push(at);

      const clockText = (minute: number) => iso(minute * MINUTE, 16).slice(11);
      const problem = parseProblem(
        plant(
          {
            shifts: shifts.map(({ days, from, to }) => ({ days, from: clockText(from), to: clockText(to) })),
            closed: closed.slice(1),
          },
          {
            periods,
            calendar: {
              start: iso(start, 10),
              period: isWeek ? "week" : "day",
              timeZone,
              timeUnit: "minute",
              closed: closed.slice(0, 1),
            },
          },
        ),
      );
      expect(plainProblem(problem).machines[0].capacity).toEqual(worked.map((list) => list.length));
      periodIds(problem).forEach((period, t) => {
        const [all, first] = [worked[t].length, Math.floor((worked[t].length * share) / 100)];
        if (first === 0) return;
        const lots = timed(problem, [lot(period, first), lot(period, all - first)]);
        expect(
          lots.flatMap(({ startsAt, endsAt }) => [Date.parse(startsAt!), Date.parse(endsAt!) - MINUTE]),
        ).toEqual([0, first - 1, first, all - 1].map((k) => worked[t][k]));
        lotsSeen += lots.length;
      });
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
    expect(lotsSeen).toBeGreaterThan(300);
  });
});

describe("working time", () => {
  const capacityOf = (problem: Problem) => plainProblem(parseProblem(problem)).machines[0].capacity;

  test("a time that the clocks skip moves on by the skip", () => {
    const problem = plant({ shifts: [{ days: ["Sun"], from: "02:30", to: "06:00" }] });
    expect(capacityOf(problem)).toEqual([2.5, 3.5, 3.5]);
  });

  test("months are named by their first days, and hold their own dates", () => {
    const calendar: Calendar = { start: "2027-12-31", period: "month" };
    expect(periodIds({ periods: 4, calendar })).toEqual([
      "2027-12-31",
      "2028-01-31",
      "2028-02-29",
      "2028-03-31",
    ]);
    const dates = ["2027-12-30", "2028-02-28", "2028-02-29", "2028-02-29T00:30+01:00", "2028-02-30"];
    expect(dates.map((date) => periodIndexOfDate(calendar, date))).toEqual([-1, 1, 2, 1, undefined]);
  });

  test("a closure lowers a stated capacity only where it leaves less", () => {
    const closed = [{ from: "2026-03-23" }, { from: "2026-03-30", to: "2026-04-03" }];
    expect(capacityOf(plant({ shifts: undefined, capacity: 80, closed }))).toEqual([80, 48, 80]);
  });

  test("overtime follows the last shift, then fills the latest free time, and never a closure", () => {
    const machine = { overtime: { limit: 99, cost: 1 }, closed: [{ from: "2026-03-28", to: "2026-03-29" }] };
    expect(datesOf(plant(machine), lot("2026-03-30", 88))).toEqual([
      "2026-03-30T06:00:00+02:00 2026-04-04T06:00:00+02:00",
    ]);
    expect(datesOf(plant(machine), lot("2026-03-23", 64), lot("2026-03-23", 21))[1]).toBe(
      "2026-03-27T03:00:00+01:00 2026-03-28T00:00:00+01:00",
    );
    expect(checkPlan(plant(machine), { lots: [lot("2026-03-23", 121)] }).faults).toMatchObject([
      { rule: "capacity" },
    ]);
  });

  test("in discrete time, a lot fills its period", () => {
    const machine = { shifts: undefined, products: [{ product: "A", perPeriod: 5 }] };
    expect(datesOf(parseProblem(plant(machine, { timeModel: "discrete" })), lot("2026-03-24", 5))).toEqual([
      "2026-03-23T00:00:00+01:00 2026-03-30T00:00:00+02:00",
    ]);
  });

  test("a lot stays in its period when the capacity is more than the period lasts, with a warning", () => {
    const problem = plant({ shifts: undefined, capacity: 168 });
    expect(datesOf(problem, lot("2026-03-23", 168))).toEqual([
      "2026-03-23T00:00:00+01:00 2026-03-30T00:00:00+02:00",
    ]);
    expect(dataWarnings(problem).join()).toContain("more hours than some period lasts");
  });
});

describe("dates for periods", () => {
  const problem = plant(
    {},
    {
      orders: [
        order("overdue", "2026-03-01", "2026-03-20"),
        { ...order("long", "2026-03-18", "2026-04-15"), revenue: [5, 4, 3, 2, 1] },
        order("later", "2026-04-14", "2026-04-14"),
      ],
      pinnedLots: [lot("2026-03-31", 2), lot("2026-04-02T14:00", 3), lot("2026-04-13", 9)],
    },
  );
  const plan = {
    lots: [lot("2026-03-25", 1), lot("2026-04-01", 5)],
    deliveries: [{ order: "long", period: "2026-04-05" }],
  };

  test("windows are cut to the horizon and pins are summed, and what is moved or left out is said", () => {
    expect(remainderOf(parseProblem(problem)).problem).toMatchObject({
      orders: [
        { id: "overdue", from: "2026-03-23", to: "2026-03-23" },
        { id: "long", from: "2026-03-23", to: "2026-04-06", revenue: [4, 3, 2] },
      ],
      pinnedLots: [lot("2026-03-30", 5)],
    });
    expect(dataWarnings(problem).map((text) => text.split(": ")[1])).toEqual([
      "overdue",
      "later",
      "A on L (2026-04-13)",
    ]);
  });

  test("a plan may use them too", () => {
    expect(checkPlan(problem, plan)).toMatchObject({ faults: [], objective: -3 });
    expect(checkPlan(problem, { lots: [lot("2026-04-13", 1)] }).faults[0].message).toContain(
      "in none of the periods",
    );
  });

  test("a roll moves the calendar on, and a kept horizon brings in what lay beyond it", () => {
    const next = parseProblem(rollForward(problem, plan, 1, { keepHorizon: true }).problem);
    expect(next).toMatchObject({
      periods: 3,
      calendar: { start: "2026-03-30" },
      machines: [{ shifts: [DAYS] }],
    });
    expect(plainProblem(next)).toMatchObject({
      orders: [{ id: "long", revenue: [3, 2, 1] }, { id: "later" }],
      pinnedLots: [lot("2026-03-30", 5), lot("2026-04-13", 9)],
    });
  });

  test("a freeze keeps the calendar, and leaves the later weeks to plan", () => {
    const frozen = parseProblem(freezePeriods(problem, plan, 2));
    expect(frozen.calendar).toEqual(BERLIN);
    expect(remainderOf(frozen)).toMatchObject({
      faults: [],
      settledCost: -3,
      problem: { periods: ["2026-04-06"] },
    });
  });
});

test("without a calendar, a kept horizon counts on, with no demand and the last capacity", () => {
  const numbered = (periods: string[]) =>
    plant(
      { shifts: undefined, capacity: [4, 7] },
      { calendar: undefined, periods, products: [{ id: "A", demand: [0, 2] }] },
    );
  const roll = (periods: string[]) =>
    rollForward(numbered(periods), { lots: [] }, 1, { keepHorizon: true }).problem;
  expect(roll(["W08", "W09"])).toMatchObject({
    periods: ["W09", "W10"],
    products: [{ demand: [2, 0] }],
    machines: [{ capacity: [7, 7] }],
  });
  expect(() => roll(["Mon", "Tue"])).toThrow('cannot name the periods after "Tue"');
});

test.each<[Problem, string, string]>([
  [plant({}, { calendar: undefined }), "machines[0].shifts", "needs a calendar"],
  [plant({ capacity: 8 }), "machines[0].capacity", "not both"],
  [plant({ shifts: [{ from: "6am", to: "22:00" }] }), "shifts[0].from", "time of day"],
  [plant({ closed: [{ from: "2026-04-06", to: "2026-04-03" }] }), "closed[0].to", "not after the start"],
  [plant({}, { calendar: { ...BERLIN, timeZone: "Berlin" } }), "calendar.timeZone", '"Europe/Berlin"?'],
  [plant({}, { calendar: { ...BERLIN, start: "2026-02-30" } }), "calendar.start", "must be a date"],
  [plant({}, { periods: ["W1"] }), "periods[0]", "names this period 2026-03-23"],
  [plant({}, { orders: [order("o", "W1", "2026-04-01")] }), "orders[0].from", "must be a date"],
  [plant({}, { pinnedLots: [lot("2026-03-22", 1)] }), "pinnedLots[0].period", "before the calendar starts"],
])("bad calendar data names its place and cause (%#)", (problem, place, cause) => {
  expect(problemIssues(problem)).toMatchObject([
    { place: expect.stringContaining(place), cause: expect.stringContaining(cause) },
  ]);
});
