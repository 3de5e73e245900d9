import { readdirSync, readFileSync } from "node:fs";
import { checkPlan, type Problem } from "@lotsmith/core";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/command.ts";
import {
  comparePlans,
  inspectProblem,
  readPlan,
  summarizeComparison,
  summarizePlan,
  writePlan,
} from "../src/index.ts";
import { changeoverInParts, changeoverInText } from "../src/review/changeover-in.ts";
import { materialsOf } from "../src/review/materials.ts";
import { reviewPlan } from "../src/review/review.ts";
import { bottling } from "../../../test/support/bottling.ts";
import { DATED_KILN, KILN, kilnPlan } from "../../../test/support/kiln.ts";

/** The rows of each CSV file of the kiln's plan. */
async function csvOf(problem: Problem) {
  const { path } = scratchFolder();
  await writePlan(path("plan.csv"), problem, kilnPlan(problem));
  return (name = "") =>
    parse(readFileSync(path(`plan${name}.csv`)), { columns: true, bom: true }) as Record<string, string>[];
}

describe.each(["plan.json", "plan.xlsx", "plan.csv"])("%s", (name) => {
  test.each([KILN, DATED_KILN])(
    "holds the lost sales and changeovers that the checker works out",
    async (problem) => {
      const path = scratchFolder().path(name);
      const plan = kilnPlan(problem);
      await writePlan(path, problem, plan);
      const read = await readPlan(path, { problem });
      const [tue, wed, fri] = problem.calendar
        ? ["2026-03-03", "2026-03-04", "2026-03-06"]
        : ["Tue", "Wed", "Fri"];
      expect(read.lots.map(({ changeoverIn }) => changeoverIn)).toEqual([
        undefined,
        undefined,
        { [tue]: 2, [wed]: 8 },
      ]);
      expect(read.lostSales).toEqual([
        { product: "Brick", period: tue, quantity: 3 },
        { product: "Brick", period: fri, quantity: 4 },
      ]);
      expect(checkPlan(problem, read)).toMatchObject({ faults: [], objective: 40 + 100 + 6 + 7 * 9 });
    },
  );

  test("keeps lost sales that are more than need be", async () => {
    const path = scratchFolder().path(name);
    const lostSales = [
      { product: "Brick", period: "Tue", quantity: 3 },
      { product: "Brick", period: "Fri", quantity: 20 / 3 },
    ];
    await writePlan(path, KILN, { ...kilnPlan(), lostSales });
    expect((await readPlan(path)).lostSales![1].quantity).toBeCloseTo(20 / 3, 10);
  });
});

test("a changeover's text survives awkward period names, and a bad one names its cell", async () => {
  const changeoverIn = { "a; b": 1e-7, ' "x"': 2.5, "3 in 1": 8, "a\nb": 1 };
  expect(Object.fromEntries(changeoverInParts(changeoverInText(changeoverIn)!)!)).toEqual(changeoverIn);
  const path = scratchFolder().write(
    "own.csv",
    "Machine,Period,Product,Quantity,Changeover in\nKiln,Thu,Brick,6,Wed\n",
  );
  await expect(readPlan(path)).rejects.toThrow(
    /row 2, column E \(Changeover in\): must be times and periods/,
  );
});

test("the schedule has a start-up, and a dated row for each part of a changeover", async () => {
  const rows = (await csvOf(DATED_KILN))().filter((row) => row.Activity === "Changeover");
  expect(rows.map((row) => [row.From, row["Starts at"], row["Ends at"], row.Cost].join())).toEqual([
    "(clean),2026-03-02 08:00:00,2026-03-02 10:00:00,40",
    "Tile,2026-03-03 14:00:00,2026-03-03 16:00:00,0",
    "Tile,2026-03-04 08:00:00,2026-03-04 16:00:00,0",
    "Tile,2026-03-05 08:00:00,2026-03-05 10:00:00,100",
  ]);
});

test("each row of the stock table follows from the one before", async () => {
  const table = await csvOf(KILN);
  const stock: Record<string, number> = { Tile: 0, Brick: 0, Clay: 20 };
  for (const row of table(".stock")) {
    const [gains, losses] = [
      ["Arrived", "Receipts", "Lost sales"],
      ["Demand", "Used as component"],
    ].map((titles) => titles.reduce((total, title) => total + Number(row[title]), 0));
    expect(Number(row.Stock)).toBe((stock[row.Product] += gains - losses));
  }
  expect(
    table(".stock")
      .slice(0, 3)
      .map((row) => row["In transit"]),
  ).toEqual(["6", "6", "0"]);
  expect(table(".resources").map((row) => row.Used)).toEqual(["7", "3", "0", "27", "0"]);
  expect(table(".materials").map((row) => `${row.Period} ${row["More needed"]}`)).toEqual([
    "Mon 0",
    "Tue 3",
    "Thu 0",
    "Fri 4",
  ]);
  expect(table(".costs")).toContainEqual({ Kind: "Lost sales", Amount: "63" });
});

test("a plant without these rules gets no more files", async () => {
  const { path } = scratchFolder();
  const plain: Problem = {
    version: 1,
    periods: 1,
    products: [{ id: "A" }],
    machines: [{ id: "M", capacity: 1, products: [] }],
  };
  await writePlan(path("plan.csv"), plain, { lots: [] });
  expect(readdirSync(path("."))).toHaveLength(5);
});

describe("what must be bought", () => {
  const chain = (cans: object): Problem => ({
    version: 1,
    periods: 4,
    products: [
      { id: "Pack", demand: [0, 0, 10, 0], backlogCost: 1, components: [{ product: "Can", quantity: 6 }] },
      { id: "Can", leadTime: 1, initialStock: 20, components: [{ product: "Tin", quantity: 2 }] },
      { id: "Tin", ...cans },
    ],
    machines: [
      { id: "M", capacity: 99, products: ["Pack", "Can"].map((product) => ({ product, unitTime: 0 })) },
    ],
  });
  const lot = (period: string, product: string, quantity: number) => ({
    machine: "M",
    period,
    product,
    quantity,
  });
  const late = [lot("3", "Can", 40), lot("4", "Pack", 10)];

  test.each([
    ["follows lead times and nets stock at each stage", { initialStock: 30 }, [], [0, 50, 0, 0]],
    ["counts once what the plan makes later", { receipts: [0, 0, 80, 0] }, late, [0, 80, 0, 0]],
    ["is nothing where only machines are behind", { initialStock: 80 }, late, [0, 0, 0, 0]],
  ])("%s", (_, tin, lots, wanting) => {
    expect(materialsOf(reviewPlan(chain(tin), { lots }))).toMatchObject([{ id: "Tin", wanting }]);
  });

  test("is what inspect finds short", async () => {
    const { text } = await inspectProblem(scratchFolder().write("chain.json", chain({ initialStock: 30 })));
    expect(text).toMatch(/Tin: 50 short, from 2/);
  });
});

test.each([
  /Lost sales +63/,
  /Wed +100% +changing over to Brick for 8/,
  /Fitters: load 53%, never full/,
  /Brick: 7 lost in Tue, Fri, 53.8% of its demand/,
  /Clay: uses 30 of 30, runs out in Tue; late or lost demand needs more: 3 by Tue, 4 by Fri/,
])("the summary says %s", (line) => {
  expect(summarizePlan(KILN, kilnPlan())).toMatch(line);
});

test("a comparison lists the lost sales that changed", () => {
  const [a, b] = [kilnPlan(), { lots: kilnPlan().lots.slice(0, 2) }];
  expect(comparePlans(KILN, a, b).lostSales).toEqual([{ product: "Brick", period: "Fri", a: 4, b: 10 }]);
  const plans = [a, b].map((plan, k) => ({ name: String(k), plan }));
  expect(summarizeComparison(KILN, plans)).toMatch(/Lost sales +63 +117 +\+54/);
});

test("the report has resources, lost sales, materials and each part of a changeover", async () => {
  const path = scratchFolder().path("plan.html");
  await writePlan(path, DATED_KILN, kilnPlan(DATED_KILN));
  const page = readFileSync(path, "utf8");
  for (const text of [
    "Used 27 of 30",
    "3 in 2026-03-03, 4 in 2026-03-06",
    "3 by 2026-03-03",
    "clean → Tile",
    "Tile → Brick, part 2 of 3",
    "In transit",
  ])
    expect(page).toContain(text);
});

describe("a planner's own schedule", () => {
  const problem = bottling({ Bottle: { backlogCost: 9 }, Cap: { initialStock: 600 } });
  const making = (quantity: number) => ({
    lots: [
      { machine: "Mixer", period: "W2", product: "Syrup", quantity: 200 },
      { machine: "Filler", period: "W3", product: "Bottle", quantity },
    ],
  });
  const WHY = "Bottle is 400 late in period W3 because Cap runs out in period W3; 400 more would do.";

  test("is told why its demand is late, in the summary and the report", async () => {
    expect(summarizePlan(problem, making(600))).toContain(`Notes\n  ${WHY}`);
    const path = scratchFolder().path("plan.html");
    await writePlan(path, problem, making(600));
    expect(readFileSync(path, "utf8")).toContain(WHY);
  });

  test("is told once, beside the notes that it has, also when it was made for other data", () => {
    expect(reviewPlan(problem, { ...making(600), notes: ["Mine", WHY] }).plan.notes).toEqual(["Mine", WHY]);
    expect(
      reviewPlan(problem, { ...making(600), fingerprint: "p0", objective: 1, notes: [] }).plan.notes,
    ).toEqual([expect.stringContaining("other data"), WHY]);
  });

  test("is told nothing while it breaks a rule", () => {
    expect(summarizePlan(problem, making(700))).toMatch(/^Not valid(?![^]*because)/);
  });
});
