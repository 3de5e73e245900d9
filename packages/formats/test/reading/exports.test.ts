import { describe, expect, test } from "vitest";
import {
  CLEAN,
  CLEAN_PROBLEM,
  readChanged,
  readWithWarnings,
  refusal,
  scratchFolder,
  sheetXml,
  type Tables,
  workbookWith,
} from "./support.ts";

const DATED = {
  Calendar: "Start,Period,Periods\n2026-03-02,week,3\n",
  Demand: "Item,Due date,Qty\nA,2026-03-03,1\n",
};
const IN_HOURS = {
  Machines: "Machine,Capacity (h)\nL1,120\n",
  Routes: CLEAN.Routes.replace("Unit time", "Unit time (h)"),
  Changeovers: CLEAN.Changeovers.replace("Time", "Time (h)"),
};
const routes = (heading: string, a: number, b: number): Tables => ({
  Routes: `Machine,Product,${heading}\nL1,A,${a}\nL1,007,${b}\n`,
});

describe("exports that mean the clean plant", () => {
  test.each<[string, Tables]>([
    ["minutes in German", { Changeovers: "From,To,Time (Minuten),Cost\nA,007,120,270\n007,A,30,100\n" }],
    [
      "a unit in camel case",
      { Changeovers: "FromSKU,ToSKU,SetupMinutes,Cost\nA,007,120,270\n007,A,30,100\n" },
    ],
    ["units by the hour", routes("Rate (UPH)", 20, 4)],
    ["milliseconds", routes("Cycle time (ms)", 180_000, 900_000)],
    ["a line under the header", { Demand: CLEAN.Demand.replace("\n", "\n-----,--,--,--\n") }],
    ["a totals row without a label", { Demand: `${CLEAN.Demand},1230,40,700.5\n` }],
    [
      "a pivot table",
      {
        Demand: `Sum of Qty,Column Labels,,\n${CLEAN.Demand.replace("Product", "Row Labels")}(blank),,,\nResult,1,1,1\n`,
      },
    ],
  ])("%s", async (_, changes) => {
    expect((await readChanged({ ...IN_HOURS, ...changes })).problem).toEqual(CLEAN_PROBLEM);
  });
});

describe("demand falls in the right order", () => {
  test.each<[string, Tables]>([
    ["financial years", { Demand: "Product,FY26 P01,FY25 P12,FY26 P02\nA,2,1,3\n" }],
    ["short years", { Demand: "Product,Y26W02,Y25W52,Y26W01\nA,3,1,2\n" }],
    ["a dated stock beside months", { Demand: "Product,Stock 31.12.,Jan,Feb,Mar\nA,9,1,2,3\n" }],
    ["a column of years", { Demand: "Product,Year,Week,Qty\nA,2026,1,2\nA,2026,2,3\nA,2025,52,1\n" }],
    ["years that run backwards", { Demand: ",2026,2025,2025\nProduct,Jan,Nov,Dec\nA,3,1,2\n" }],
    [
      "years and weeks in a calendar",
      { ...DATED, Demand: "Product,Year,Week,Qty\nA,2026,12,3\nA,2026,10,1\nA,2026,11,2\n" },
    ],
    [
      "a due date beside a date",
      {
        ...DATED,
        Demand:
          "Item,Date,Due date,Qty\nA,2026-03-02,2026-03-18,3\nA,2026-03-02,2026-03-11,2\nA,2026-03-02,2026-03-02,1\n",
      },
    ],
    [
      "a database's dates",
      {
        ...DATED,
        Demand: "ITEM_NO,DUE_DT,ORD_QTY\nA,18-MAR-26,3\nA,2026-03-08 23:30:00-02,2\nA,04-MAR-26,1\n",
      },
    ],
  ])("%s", async (_, changes) => {
    expect((await readChanged(changes)).problem.products[0].demand).toEqual([1, 2, 3]);
  });

  test("a week that is named by its end holds the days before it", async () => {
    const { problem } = await readChanged({
      Demand: "Product,W/E 08/03/2026,W/E 15/03/2026,W/E 22/03/2026\nA,1,2,3\n",
      Orders: "Order,Product,Quantity,From,To\no,A,1,2026-03-02,2026-03-10\n",
    });
    expect(problem.orders![0]).toMatchObject({ from: "W/E 08/03/2026", to: "W/E 15/03/2026" });
  });
});

describe("rotas and maintenance lists", () => {
  test("weekdays may be ticked, and 0.30 is half past midnight", async () => {
    const Shifts = "Start,End,Mon,Tue,Sat\n0.30,14.30,x,,x\n6,7,,,\n";
    const { problem, warnings } = await readChanged({ ...DATED, Machines: "Machine\nL1\n", Shifts });
    expect(problem.machines[0].shifts).toEqual([{ days: ["Mon", "Sat"], from: "00:30", to: "14:30" }]);
    expect(warnings).toBe("");
  });

  test.each(["Start time,End time", "From,To"])("times may stand beside their date, as %s", async (times) => {
    const Closed = `Machine,Date,${times}\nL1,2026-03-04,8:00,12:00\nL1,2026-03-31,22:00,2:00\nL1,2026-03-06,,\n`;
    expect((await readChanged({ ...DATED, Closed })).problem.machines[0].closed).toEqual([
      { from: "2026-03-04T08:00", to: "2026-03-04T12:00" },
      { from: "2026-03-31T22:00", to: "2026-04-01T02:00" },
      { from: "2026-03-06" },
    ]);
  });
});

describe("what is doubtful is said", () => {
  test.each<[Tables, string]>([
    [{ Machines: "Machine,Capacity (pcs/h)\nL1,120\n" }, "a capacity is the time that a machine has"],
    [{ Demand: `Cumulative demand,,,\n${CLEAN.Demand}` }, "speaks of running totals"],
    [{ Demand: "Product,Date,Qty\nA,09.03.2026,1\nA,2026-03-02,1\n" }, "spelt in several ways"],
    [routes("Unit time (TMU)", 1, 2), '"TMU" is no unit of time'],
    [{ Products: `${CLEAN.Products}End of report,,\n` }, "row 4, column A (Product): is read as a product"],
    [{ Demand: `${CLEAN.Demand},,,\nAll figures in thousands,,,\n` }, "speaks of a scale"],
    [
      { Demand: "Product,Week,Qty,Status\nA,W1,1,Open\nA,W2,9,Cancelled\n" },
      'rows marked "Cancelled" count too',
    ],
    [{ ...DATED, Demand: `${DATED.Demand}A,2026-03-03,1\n` }, "repeats a product and date"],
    [{ Changeovers: "Times on Line 7,,\nFrom/To,A,007\nA,,1\n007,2,\n" }, '"Line 7", which is no machine'],
  ])("%j", async (changes, warning) => {
    expect((await readChanged(changes)).warnings).toContain(warning);
  });

  test.each([
    [{}, ["Mar", "Apr"]],
    [
      {
        Calendar: [
          ["Start", "Period", "Periods"],
          ["2026-03-01", "month", 2],
        ],
      },
      2,
    ],
  ])("months under their year keep their names, unless a calendar needs dates", async (more, periods) => {
    const merged = '<mergeCells><mergeCell ref="A1:A2"/></mergeCells>';
    const Demand = sheetXml(
      [
        ["Product", 2026],
        [null, "Mar", "Apr"],
        ["A", 5, 6],
      ],
      merged,
    );
    const { problem } = await readWithWarnings(
      scratchFolder().write("p.xlsx", workbookWith({ Demand, ...more })),
    );
    expect([problem.periods, problem.products[0].demand]).toEqual([periods, [5, 6]]);
  });

  test("hidden rows count", async () => {
    const Demand = sheetXml([
      ["Product", "W1"],
      ["A", 5],
    ]).replace('<row r="2"', '<row r="2" hidden="1"');
    const { problem, warnings } = await readWithWarnings(
      scratchFolder().write("p.xlsx", workbookWith({ Demand })),
    );
    expect(problem.products[0].demand).toEqual([5]);
    expect(warnings).toContain("is read too: 1 row, from row 2");
  });
});

describe("what would give a wrong plan is refused", () => {
  test.each<[Tables, string]>([
    [{ Demand: "sku,dia,cajas\nA,1,10\nA,2,5\n" }, "are neither periods nor columns"],
    [{ Demand: "Product,Week,Qty (Tsd.)\nA,W1,2\n" }, "is scaled"],
    [{ Demand: "Product,Week,Qty,UoM\nA,W1,2,CS\nA,W2,2,EA\n" }, "the same product is in case"],
    [{ Demand: "Forecast (tonnes),\nProduct,W1\nA,2\n", ...routes("Rate (kg/h)", 1, 2) }, "is in t"],
    [{ Machines: "Machine,Kapazität (Std/Tag)\nL1,16\n" }, "is for a day"],
    [{ Products: "Product,Holding cost %\nA,2\n007,2\n" }, "is scaled"],
    [{ Products: "Product,Holding cost €,Backlog cost $\nA,2,3\n007,2,3\n" }, "is in $"],
    [{ Machines: "Hours per day,\nMachine,Capacity\nL1,16\n" }, "is for a day"],
    [{ Machines: "Machine,capacity_h_per_day\nL1,16\n" }, "is for a day"],
    [{ Machines: "Machine,Capacity (daily)\nL1,16\n" }, "is for a day"],
    [{ Products: "Product,Holding cost,Currency\nA,1,EUR\n007,2,SEK\n" }, "is in SEK"],
  ])("%j", async (changes, cause) => {
    expect(await refusal(readChanged(changes))).toContain(cause);
  });
});
