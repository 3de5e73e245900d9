import type { Problem } from "@lotsmith/core";
import { expect, test } from "vitest";
import { readProblem, writeProblem } from "../../src/index.ts";
import {
  readChanged,
  readFile,
  readWithWarnings,
  refusal,
  scratchFolder,
  STYLE,
  type Tables,
  workbookWith,
} from "./support.ts";

const DATED = {
  Calendar: "Start,Period,Periods,Time zone\n2026-03-16,week,3,Europe/Berlin\n",
  Machines: "Machine,Capacity\nL1,\n",
  Shifts: "Machine,Days,From,To\nL1,Mon-Fri,06:00,14:00\nL1,Sat,22:00,06:00\n",
  Closed: "Machine,From,To,Reason\n,2026-04-03,,Holiday\nL1,2026-03-25 14:00,2026-03-25 18:00,\n",
  Demand: "Product,Due date,Qty\nA,2026-03-17,5\nA,2026-03-22,6\n007,2026-04-01,7\n",
};

function expectDated({ calendar, periods, machines: [machine], products }: Problem) {
  expect({ calendar, periods }).toEqual({
    periods: 3,
    calendar: {
      start: "2026-03-16",
      period: "week",
      timeZone: "Europe/Berlin",
      closed: [{ from: "2026-04-03", reason: "Holiday" }],
    },
  });
  expect(machine.shifts).toEqual([
    { days: ["Mon", "Tue", "Wed", "Thu", "Fri"], from: "06:00", to: "14:00" },
    { days: ["Sat"], from: "22:00", to: "06:00" },
  ]);
  expect(machine.closed).toEqual([{ from: "2026-03-25T14:00", to: "2026-03-25T18:00" }]);
  expect(products.map(({ demand }) => demand)).toEqual([
    [11, 0, 0],
    [0, 0, 7],
  ]);
}

const every = (change: (csv: string) => string | Uint8Array): Tables =>
  Object.fromEntries(Object.entries(DATED).map(([name, csv]) => [name, change(csv)]));
const dates = (spelling: string) => every((csv) => csv.replace(/(20(\d\d))-(\d\d)-(\d\d)/g, spelling));

test.each<[string, Tables]>([
  ["clean", {}],
  ["UTF-16 with tabs", every((csv) => Buffer.from(`\ufeff${csv.replaceAll(",", "\t")}`, "utf16le"))],
  [
    "titles, empty rows and a footnote",
    every((csv) => `Plant 1\n\n${csv.replaceAll("\n", "\r\n\r\n")}Exported by the ERP\n`),
  ],
  [
    "columns in reverse, in capitals",
    every((csv) =>
      csv
        .replace(/.+/, (line) => line.toUpperCase())
        .replace(/.+/g, (line) => line.split(",").reverse().join(";")),
    ),
  ],
  ["dates saved with midnight", every((csv) => csv.replace(/\d{4}-\d\d-\d\d(?=,)/g, "$& 00:00:00"))],
  ["dates with points", dates("$4.$3.$1")],
  ["month names", { Closed: DATED.Closed.replaceAll("2026-03-25", "25 Mar 2026") }],
  [
    "dates that lost their format",
    { Closed: "Machine,From,To,Reason\n,46115,,Holiday\nL1,46106.583333,46106.75,\n" },
  ],
  ["a row of units", { Calendar: DATED.Calendar.replace("\n", "\n,,(weeks),\n") }],
  ["day first", dates("$4/$3/$2")],
  ["month first", dates("$3/$4/$1")],
  [
    "times and days as typed",
    { Shifts: 'Days,Start,End\n"Mo, Di, Mi bis Fr",6 am,2:00 PM\nSaturday,22,6:00:00\n' },
  ],
  [
    "a calendar on its side",
    { Calendar: "Setting,Value\nStart date,16 March 2026\nPeriod,Weekly\nTime zone,Europe/Berlin\n" },
  ],
  ["demand by day", { Demand: "Product,2026-03-16,2026-03-18,2026-W14\nA,5,6,\n007,,,7\n" }],
  ["an order list called Orders", { Demand: undefined, Orders: DATED.Demand }],
])("a dated plant reads the same: %s", async (_, changes) => {
  expectDated((await readChanged({ ...DATED, ...changes })).problem);
});

test("a dated plant reads the same from date and time cells", async () => {
  const cell =
    (style: string) =>
    (value: number): [string, string] => [style, `<v>${value}</v>`];
  const [day, time] = [cell(STYLE.date), cell(STYLE.time)];
  const sheets = {
    Calendar: [
      ["Start", "Period", "Periods", "Time zone"],
      [day(46097), "week", 3, "Europe/Berlin"],
    ],
    Machines: [["Machine"], ["L1"]],
    Shifts: [
      ["Days", "From", "To"],
      ["weekdays", time(6 / 24), time(14 / 24)],
      ["Sat", time(22 / 24), time(6 / 24)],
    ],
    Closed: [
      ["Machine", "From", "To", "Reason"],
      [null, day(46115), null, "Holiday"],
      ["L1", day(46106 + 14 / 24), day(46106.75)],
    ],
    Demand: [
      ["Product", "Date", "Qty"],
      ["A", day(46098), 11],
      ["007", day(46113), 7],
    ],
  };
  expectDated(await readFile("plant.xlsx", workbookWith(sheets)));
});

test("demand before the start is due at once, demand after the end is left out, and both are said", async () => {
  const Demand = `${DATED.Demand}A,2026-03-01,100\nA,2026-04-06,20\n007,2027-01-01,30\n`;
  const { problem, warnings } = await readChanged({ ...DATED, Demand });
  expect(problem.products[0].demand).toEqual([111, 0, 0]);
  expect(warnings).toContain("is before the first period, 2026-03-16, and counts as due in it (100)");
  expect(warnings).toContain(
    "is after the last period, 2026-03-30, and is left out (2 such numbers, 50 in all)",
  );
});

test("times in other units are converted to the calendar's", async () => {
  const { problem } = await readChanged({ ...DATED, Changeovers: "From,To,Time (min)\n*,*,90\n" });
  expect(problem.machines[0].defaultChangeover).toEqual({ time: 1.5 });
});

test("without a calendar, dated periods take the orders and pins that fall in them", async () => {
  const { problem } = await readChanged({
    Demand: "Product,Mar 2026,Apr 2026\n",
    Orders: "Order,Product,Quantity,Due date,Revenue\no,A,1,2026-04-30,9\n",
    "Pinned lots": "Machine,Date,Product,Quantity\nL1,2026-03-03,A,4\nL1,2026-03-20,A,5\n",
  });
  expect(problem.orders).toMatchObject([{ from: "Apr 2026", to: "Apr 2026" }]);
  expect(problem.pinnedLots).toEqual([{ machine: "L1", period: "Mar 2026", product: "A", quantity: 9 }]);
});

test.each<[Tables, string]>([
  [{ Demand: "Product,Date,Qty\nA,01/04/2026,1\n" }, "may be 2026-04-01 or 2026-01-04"],
  [{ Demand: "Product,W1\nA,1\n" }, "with a calendar, give a date"],
  [{ Shifts: "Days,From,To\nSomeday,06:00,14:00\n" }, "column A (Days): must be days such as"],
  [{ Shifts: "From,To\n06:00,25:00\n" }, "row 2, column B (To): must be a time of day"],
  [{ Closed: "From,To\n2026-03-20,2026-03-18\n" }, "Closed.csv, row 2, column B (To)"],
  [{ Machines: "Machine,Capacity\nL1,5\n" }, "(Capacity): follows from the shifts"],
  [{ Calendar: "Start,Period\n2026-03-16,fortnight\n" }, "must be one of day, week, month"],
])("a fault in a dated plant names its place: %o", async (changes, cause) => {
  expect(await refusal(readChanged({ ...DATED, ...changes }))).toContain(cause);
});

test.each(["plant.json", "plant.yaml", "plant.xlsx", "plant"])(
  "%s gives back every dated field",
  async (form) => {
    const products = [{ product: "A", unitTime: 2 }];
    const problem: Problem = {
      version: 1,
      periods: 3,
      calendar: {
        start: "2026-01-31",
        period: "month",
        timeUnit: "minute",
        closed: [{ from: "2026-02-03", to: "2026-02-04" }],
      },
      warehouseCapacity: [7, 8, 9],
      products: [{ id: "A", demand: [1, 2, 3] }],
      machines: [
        {
          id: "L1",
          products,
          shifts: [
            { from: "00:00", to: "24:00" },
            { days: ["Sun", "Mon", "Tue"], from: "06:00", to: "07:00:30" },
          ],
        },
        {
          id: "L2",
          products,
          capacity: [1, 2, 3],
          closed: [{ from: "2026-02-03T10:00+02:00", reason: "Service" }],
        },
        { id: "L3", products, shifts: [] },
      ],
      orders: [
        {
          id: "o",
          lines: [{ product: "A", quantity: 1 }],
          from: "2026-01-10",
          to: "2026-05-02",
          revenue: [5, 4, 3, 2, 1],
        },
      ],
      pinnedLots: ["2026-03-02", "2026-03-03", "2027-01-01"].map((period) => ({
        machine: "L1",
        period,
        product: "A",
        quantity: 1,
      })),
      frozen: {
        through: "2026-02-10",
        lots: [{ machine: "L1", period: "2026-02-01", product: "A", quantity: 1 }],
      },
    };
    const path = scratchFolder().path(form);
    await writeProblem(path, problem);
    expect(await readProblem(path)).toEqual(problem);
    expect((await readWithWarnings(path)).warnings).not.toMatch(/ignored|left out/);
  },
);
