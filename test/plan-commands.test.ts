import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { lotsmith, scratchFolder } from "./support/command.ts";
import { BAKERY, BAKERY_PLAN } from "./support/sample-plan.ts";

/** A folder with the bakery, its plan, and a plan that overfills the oven. */
function bakery() {
  const folder = scratchFolder();
  folder.write("bakery.json", BAKERY);
  folder.write("plan.json", BAKERY_PLAN);
  folder.write("overfull.json", { lots: BAKERY_PLAN.lots.with(1, { ...BAKERY_PLAN.lots[1], quantity: 12 }) });
  const run = (line: string) => lotsmith(line.split(" "), { cwd: folder.folder });
  return { ...folder, run, read: (name: string) => readFileSync(folder.path(name), "utf8") };
}

describe("check", () => {
  test("lists the broken rules, prices the plan all the same, and exits with 1", async () => {
    const { code, stdout } = await bakery().run("check bakery.json overfull.json");
    expect(code).toBe(1);
    expect(stdout).toContain("Machine Oven, period Mon: it needs 12 of time, over its capacity of 10");
    expect(stdout).toMatch(/Changeover +50/);
  });

  test.each(["xlsx", "csv"])("reads back the .%s that report writes, deliveries included", async (ending) => {
    const { run } = bakery();
    await run(`report bakery.json plan.json --out plan.${ending}`);
    const { code, stdout } = await run(`check bakery.json plan.${ending} --json`);
    expect(JSON.parse(stdout)).toMatchObject({ valid: true, objective: -409, faults: [] });
    expect(code).toBe(0);
  });

  test("prices an edited schedule afresh", async () => {
    const { run, read, path } = bakery();
    await run("report bakery.json plan.json --out plan.csv");
    writeFileSync(path("plan.csv"), read("plan.csv").replace("Mon,Lot,Bun,8", "Mon,Lot,Bun,7"));
    const { stdout } = await run("check bakery.json plan.csv --json");
    expect(JSON.parse(stdout)).toMatchObject({ valid: true, objective: -389 });
  });

  test("warns of likely data mistakes, and does not pass a run that found no plan", async () => {
    const { run, write } = bakery();
    write("odd.json", { ...BAKERY, products: [...BAKERY.products, { id: "Pie", demand: 1 }] });
    write("none.json", { status: "unknown", objective: null, lots: [] });
    const { code, stderr } = await run("check odd.json none.json");
    expect(stderr).toMatch(/warning: No machine makes.*Pie/);
    expect(code).toBe(1);
  });
});

test("report writes a page beside the plan by default", async () => {
  const { run, read } = bakery();
  expect((await run("report bakery.json plan.json")).code).toBe(0);
  expect(read("plan.html")).toContain("<h1>Bakery</h1>");
});

test.each(["report bakery.json plan.json --out ./bakery.json", "roll bakery.json plan.json bakery.json"])(
  "%s leaves its input alone",
  async (line) => {
    const { run, read } = bakery();
    expect(await run(line)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("overwrit"),
    });
    expect(JSON.parse(read("bakery.json"))).toEqual(BAKERY);
  },
);

test("roll carries stock, backlog, the setup and open orders, and last week's plan still compares", async () => {
  const { run, read } = bakery();
  expect((await run("roll bakery.json plan.json next.json --periods 1")).code).toBe(0);
  expect(JSON.parse(read("next.json"))).toMatchObject({
    periods: ["Tue"],
    products: [{ initialStock: 1 }, { initialBacklog: 4 }],
    machines: [{ initialProduct: "Bun" }],
    orders: [{ id: "hotel", from: "Tue" }, { id: "fair" }],
  });
  const { stdout, stderr } = await run("compare next.json plan.json overfull.json --json");
  expect(JSON.parse(stdout)).toMatchObject({ a: { valid: true, objective: -475 }, lots: [] });
  expect(stderr).toContain("left out 2 lots");
});

test("roll keeps the file that it replaces", async () => {
  const { run, read, write } = bakery();
  write("next.yaml", "a planner's edits");
  await run("roll bakery.json plan.json next.yaml");
  expect(read("next.yaml.bak")).toBe("a planner's edits");
});

test("freeze writes a problem that holds the plan's first periods, unless they break a rule", async () => {
  const { run, path } = bakery();
  expect((await run("freeze bakery.json overfull.json frozen.json")).code).toBe(1);
  expect(existsSync(path("frozen.json"))).toBe(false);
  expect((await run("freeze bakery.json plan.json frozen.json")).code).toBe(0);
  expect((await run("check frozen.json overfull.json")).stdout).toContain(
    "frozen with 4 of Rye, then 8 of Bun",
  );
});
