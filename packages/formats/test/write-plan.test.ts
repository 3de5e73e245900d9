import { readdirSync, readFileSync } from "node:fs";
import {
  checkPlan,
  InputError,
  type PlanFile,
  type Problem,
  problemFingerprint,
  range,
  sum,
} from "@lotsmith/core";
import { parse } from "csv-parse/sync";
import readExcelFile from "read-excel-file/node";
import stringWidth from "string-width";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/command.ts";
import { randomDiscreteProblem } from "../../../test/support/discrete-problems.ts";
import { randomPlan } from "../../../test/support/random-plans.ts";
import { BAKERY, BAKERY_PLAN, renamed } from "../../../test/support/sample-plan.ts";
import { tinyProblem } from "../../../test/support/tiny-problems.ts";
import { DATED_PLAN, DATED_PLANT } from "../../../test/support/dated-plant.ts";
import {
  comparePlans,
  planFilesFor,
  readPlan,
  summarizeComparison,
  summarizePlan,
  writePlan,
} from "../src/index.ts";
import { reviewPlan } from "../src/review/review.ts";
import { workbookTables } from "../src/write/plan-tables.ts";

const fingerprint = problemFingerprint(BAKERY);
const NO_PLAN: PlanFile = {
  fingerprint,
  status: "infeasible",
  objective: null,
  lots: [],
  notes: ["Oven is short."],
};

async function csvOf(problem: Problem, plan: PlanFile) {
  const { path } = scratchFolder();
  await writePlan(path("plan.csv"), problem, plan);
  return (name: string) =>
    parse<Record<string, string>>(readFileSync(path(name)), { columns: true, bom: true });
}

describe("the summary", () => {
  test("gives profit, costs, sequences, what is late and why, and declined orders", () => {
    const text = summarizePlan(BAKERY, { ...BAKERY_PLAN, fingerprint, status: "feasible", bound: -500 });
    expect(text).toContain("Valid plan. Profit 409; no plan earns over 500 (gap 22.2%).");
    expect(text).toMatch(/Backlog +40\n/);
    expect(text).toMatch(/Mon +100% +Rye \(4\) → Bun \(8\)/);
    expect(text).toContain("Bun: up to 4 late in Mon; full then: Oven (Mon)");
    expect(text).toContain("Declined: fair");
  });

  test("of a run without a plan gives the reasons and no figures", () => {
    expect(summarizePlan(BAKERY, NO_PLAN)).toBe(
      "Bakery\nNo plan exists: the problem is infeasible\n\nWhy\n  Oven is short.",
    );
  });

  test("stays short for a large plan", () => {
    const problem = tinyProblem(1, { products: 60, machines: 20, periods: 26, only: [] });
    const lines = summarizePlan(problem, randomPlan(problem, 1), { width: 80 }).split("\n");
    const machines = lines.slice(lines.indexOf("Machines"), lines.indexOf("Late demand"));
    expect(machines.length).toBeLessThan(45);
    expect(Math.max(...machines.map((line) => line.length))).toBeLessThanOrEqual(80);
  });

  test.each(["第一週", "월요일", "Ｗ１", "Mo\u0301n", "🍞👩‍🍳", "ｹｰｷ"])(
    "aligns its columns after %s",
    (name) => {
      const lines = summarizePlan(...renamed("Mon", name)).split("\n");
      const [first, second] = lines
        .filter((line) => line.includes("→"))
        .map((line) => stringWidth(line.split("%")[0]));
      expect(first).toBe(second);
    },
  );

  test("lets no name steer the terminal or forge a line", () => {
    const text = summarizePlan(...renamed("Bun", "\u001b[2J\u202e\nValid plan"));
    expect(text.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(text.match(/^Valid plan/gm)).toHaveLength(1);
  });
});

describe("CSV", () => {
  test("the schedule times every lot and changeover, in running order", async () => {
    const rows = (await csvOf(BAKERY, BAKERY_PLAN))("plan.csv");
    expect(rows.slice(0, 3).map((row) => Object.values(row).join())).toEqual([
      "Oven,Mon,Lot,Rye,4,0,4,,0",
      "Oven,Mon,Changeover,Bun,,4,6,Rye,25",
      "Oven,Mon,Lot,Bun,8,6,10,,0",
    ]);
  });

  test("the siblings hold orders, stock, load and costs", async () => {
    const read = await csvOf(BAKERY, BAKERY_PLAN);
    expect(read("plan.orders.csv").map((row) => row["Delivered in"])).toEqual(["Tue", ""]);
    expect(read("plan.stock.csv")[2]).toMatchObject({
      Product: "Bun",
      Made: "8",
      Demand: "12",
      Backlog: "4",
    });
    expect(read("plan.load.csv")[0]).toMatchObject({ Production: "8", Changeover: "2", Load: "1" });
    expect(read("plan.costs.csv")).toContainEqual({ Kind: "Profit", Amount: "409" });
  });

  test("the schedule's costs add up to the checker's, stops to idle included", async () => {
    for (const seed of range(24)) {
      const problem = seed % 3 ? randomDiscreteProblem(seed) : tinyProblem(seed);
      const plan = randomPlan(problem, seed);
      const { production, setup, changeover } = checkPlan(problem, plan).costs;
      const rows = (await csvOf(problem, plan))("plan.csv");
      expect(sum(rows.map((row) => Number(row.Cost)))).toBeCloseTo(production + setup + changeover, 4);
    }
  });

  test("no name can run as a formula", async () => {
    const read = await csvOf(...renamed("Rye", "=SUM(A1)"));
    const cells = planFilesFor("plan.csv", BAKERY).flatMap((name) => read(name).flatMap(Object.values));
    expect(cells.filter((cell) => cell.includes("=SUM"))).not.toEqual([]);
    expect(cells.filter((cell) => cell.startsWith("="))).toEqual([]);
  });
});

test("a workbook keeps names as text and quantities at full precision", async () => {
  const [problem, plan] = renamed("Rye", "007");
  const path = scratchFolder().path("plan.xlsx");
  await writePlan(path, problem, { lots: [{ ...plan.lots[0], quantity: 10 / 3 }] });
  const sheets = await readExcelFile(path);
  expect(sheets.map(({ sheet }) => sheet).join()).toBe("Schedule,Orders,Stock,Load,Costs,Late,Summary");
  expect(sheets[0].data[1].slice(0, 5)).toEqual(["Oven", "Mon", "Lot", "007", 10 / 3]);
});

test("a bare schedule written as JSON gains the checker's figures", async () => {
  const path = scratchFolder().path("plan.json");
  await writePlan(path, BAKERY, BAKERY_PLAN);
  const saved = JSON.parse(readFileSync(path, "utf8"));
  expect(saved).toMatchObject({ version: 1, status: "feasible", objective: -409, bound: null });
  expect(saved.lots[1]).toEqual({ ...BAKERY_PLAN.lots[1], start: 6, end: 10 });
});

test("every format can say that there is no plan, and leaves only the files that it names", async () => {
  const { folder, path } = scratchFolder();
  const names = ["a.json", "a.XLSX", "a.csv", "a.html"];
  for (const name of names) await writePlan(path(name), BAKERY, NO_PLAN);
  expect(readdirSync(folder).sort()).toEqual(names.flatMap((name) => planFilesFor(name, BAKERY)).sort());
  expect(readFileSync(path("a.html"), "utf8")).toContain("Oven is short.");
});

test("an unknown ending is an input error", async () => {
  await expect(writePlan(scratchFolder().path("plan.pdf"), BAKERY, BAKERY_PLAN)).rejects.toThrow(InputError);
});

describe("comparing plans", () => {
  const [rye, bun, ...rest] = BAKERY_PLAN.lots;
  const other = { lots: [{ ...bun, quantity: 6 }, rye, ...rest] };

  test("finds changed amounts, running orders and deliveries", () => {
    expect(comparePlans(BAKERY, BAKERY_PLAN, other)).toMatchObject({
      lots: [{ machine: "Oven", period: "Mon", product: "Bun", a: 8, b: 6 }],
      moved: 0,
      sequences: [{ a: ["Rye", "Bun"], b: ["Bun", "Rye"] }],
      orders: [{ order: "hotel", a: "Tue", b: null }],
    });
  });

  test("counts each place that gains or loses its lots, once", () => {
    const moved = { lots: [rye, rye, { ...bun, period: "Tue" }] };
    expect(comparePlans(BAKERY, BAKERY_PLAN, moved).moved).toBe(2);
    expect(comparePlans(BAKERY, moved, BAKERY_PLAN).moved).toBe(2);
  });

  test("shows the change in each kind of cost, and says when there is none", () => {
    const against = (plan: PlanFile) =>
      summarizeComparison(BAKERY, [
        { name: "a", plan: BAKERY_PLAN },
        { name: "b", plan },
      ]);
    expect(against(other)).toMatch(/Backlog +40 +80 +\+40/);
    expect(against(BAKERY_PLAN)).toContain("the same lots");
  });
});

describe("with a calendar", () => {
  test("the summary says when each lot starts", () => {
    const text = summarizePlan(DATED_PLANT, DATED_PLAN, { width: 140 });
    expect(text).toContain("Dates: 2026-03-23 to 2026-04-05, Europe/Berlin time");
    expect(text).toContain("Mon 23 Mar 06:00 Rye (20) → Tue 24 Mar 12:00 Bun (8) → ends Tue 24 Mar 16:00");
  });

  test("the workbook has date cells, CSV has local times, and both read back", async () => {
    const { path } = scratchFolder();
    for (const name of ["plan.xlsx", "plan.csv"]) {
      await writePlan(path(name), DATED_PLANT, DATED_PLAN);
      expect(checkPlan(DATED_PLANT, await readPlan(path(name)))).toEqual(checkPlan(DATED_PLANT, DATED_PLAN));
    }
    const [, period, , , , starts, ends] = (await readExcelFile(path("plan.xlsx")))[0].data[1];
    const minutes = (date: unknown) => Math.round((date as Date).getTime() / 60_000);
    expect([period, starts, ends].map(minutes)).toEqual(
      ["2026-03-23", "2026-03-23T06:00Z", "2026-03-24T10:00Z"].map((text) => minutes(new Date(text))),
    );
    expect(readFileSync(path("plan.csv"), "utf8")).toContain(
      "Oven,2026-03-23,Lot,Rye,20,2026-03-23 06:00:00,2026-03-24 10:00:00,",
    );
  });
});

test("a run without a plan is not checked, as each demand would be a fault", () => {
  const problem = { version: 1 as const, periods: 3, products: [{ id: "A", demand: 1 }], machines: [] };
  expect(reviewPlan(problem, { lots: [] }).faults).not.toEqual([]);
  expect(reviewPlan(problem, { status: "unknown", lots: [] }).faults).toEqual([]);
});

test("a workbook leaves out a Stock sheet that has too many rows, and lateness is listed only so far", () => {
  const products = Array.from({ length: 220 }, (_, p) => ({ id: `P${p}`, demand: 1 }));
  const problem = { version: 1 as const, periods: 5000, products, machines: [] };
  const review = reviewPlan(problem, { lots: [] });
  expect(review.faults).toHaveLength(100_000 + 200);
  const tables = workbookTables(review, false);
  expect(tables.map(({ name }) => name)).not.toContain("Stock");
  expect(tables.at(-1)!.rows.at(-1)![0]).toBe("Left out");
});
