import { checkPlan, type Plan, type Problem } from "@lotsmith/core";
import { describe, expect, test } from "vitest";
import { readPlan, writePlan } from "../../src/index.ts";
import { CLEAN_PROBLEM, fixtureJson, refusal, scratchFolder } from "./support.ts";

const LOTS = [
  { machine: "L1", period: "W1", product: "007", quantity: 1200.5 },
  { machine: "L1", period: "W1", product: "=A1", quantity: 0 },
];

test.each(["plan.xlsx", "plan.csv"])(
  "a plan written as %s reads back as the same decisions",
  async (name) => {
    const [problem, plan] = [fixtureJson("problem-v1.json"), fixtureJson("plan-v1.json") as Plan];
    const path = scratchFolder().path(name);
    await writePlan(path, problem, plan);
    expect(checkPlan(problem, await readPlan(path))).toEqual(checkPlan(problem, plan));
  },
);

test("a planner's own schedule is read from a folder, skipping changeovers, totals and declined orders", async () => {
  const { folder, write } = scratchFolder();
  write(
    "schedule.csv",
    "My plan\nQTY;Activity;Product;Period;Machine\n1.200,5;;007;W1;L1\n;changeover;'=A1;W1;L1\n0;Lot;'=A1;W1;L1\n1.200,5;;;;Total\n",
  );
  write("Orders.csv", "Order,Delivered in\no1,W2\no2,\n");
  expect(await readPlan(folder)).toEqual({ lots: LOTS, deliveries: [{ order: "o1", period: "W2" }] });
});

test("a schedule in YAML keeps its names as written", async () => {
  const path = scratchFolder().write(
    "plan.yaml",
    "lots:\n  - { machine: L1, period: W1, product: 007, quantity: 1200.5 }\n",
  );
  expect(await readPlan(path)).toEqual({ lots: [LOTS[0]] });
});

test.each([
  ["Machine,Period,Product\nL1,W1,A\n", 'row 1: the column "Quantity" is missing'],
  ["Machine,Period,Product,Quantity\nL1,W1,A,\n", "row 2, column D (Quantity): is blank"],
  ["Machine,Period,Product,Quantity,Activity\nL1,W1,A,1,Cleaning\n", "must be Lot, Changeover or blank"],
])("a faulty schedule is refused with its place: %j", async (text, message) => {
  expect(await refusal(readPlan(scratchFolder().write("plan.csv", text)))).toContain(message);
});

describe("a schedule's dates", () => {
  const calendar = { start: "2026-03-02", period: "week" } as const;
  const dated: Problem = { ...CLEAN_PROBLEM, periods: 3, calendar };
  const periodsOf = async (dates: string[], problem = dated, heading = "Period") => {
    const text = `Machine,${heading},Product,Quantity\n${dates.map((date) => `L1,${date},A,1\n`).join("")}`;
    const { lots } = await readPlan(scratchFolder().write("plan.csv", text), { problem });
    return lots.map(({ period }) => period);
  };

  test.each([
    ["02.03.2026", "09.03.2026"],
    ["3/2/2026", "3/9/2026"],
    ["02/03/26", "09/03/26"],
    ["2-Mar-26", "9-Mar-26"],
  ])("may be saved as %s", async (...dates) => {
    expect(await periodsOf(dates)).toEqual(["2026-03-02", "2026-03-09"]);
  });

  test("may be the times at which its lots start", async () => {
    expect(await periodsOf(["17.03.2026 06:00"], dated, "Starts at")).toEqual(["2026-03-17T06:00"]);
  });

  test("are refused where day and month are open", async () => {
    expect(await refusal(periodsOf(["04/03/2026"]))).toContain("may be 2026-03-04 or 2026-04-03");
  });

  test("stay as they are where the problem spells them so", async () => {
    const periods = ["02.03.2026", "09.03.2026", "16.03.2026"];
    expect(await periodsOf(periods, { ...CLEAN_PROBLEM, periods })).toEqual(periods);
  });
});
