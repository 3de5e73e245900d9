import { readdirSync, readFileSync } from "node:fs";
import { readProblem } from "@lotsmith/formats";
import { expect, test } from "vitest";
import { EXAMPLE, lotsmith, ROOT, scratchFolder } from "./support/command.ts";

test("init writes a workbook that solves, and never overwrites unasked", async () => {
  const { folder: cwd, path, write } = scratchFolder();
  write("plant.xlsx", "mine");
  expect(await lotsmith(["init"], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--force"),
  });
  expect(readFileSync(path("plant.xlsx"), "utf8")).toBe("mine");
  expect((await lotsmith(["init", "--force"], { cwd })).code).toBe(0);
  const solved = await lotsmith(
    ["solve", "plant.xlsx", "--method", "mip", "--threads", "1", "--gap", "0.9"],
    { cwd },
  );
  expect(solved.code).toBe(0);
});

test("convert leaves no stale table, keeps what it replaces, and leaves other files alone", async () => {
  const { folder, path, write } = scratchFolder();
  const orders = "Order,Product,Quantity,From,To\nold,A,1,W1,W1\n";
  write("orders.csv", orders);
  write("prices.csv", "mine");
  const { code, stderr } = await lotsmith(["convert", EXAMPLE, folder]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringContaining("orders.csv.bak") });
  expect(await readProblem(folder)).toEqual(await readProblem(EXAMPLE));
  expect(readFileSync(path("orders.csv.bak"), "utf8")).toBe(orders);
  expect(readFileSync(path("prices.csv"), "utf8")).toBe("mine");
});

test("convert writes nothing for a faulty problem or an unknown form", async () => {
  const { folder: cwd, write } = scratchFolder();
  write("bad.json", '{ "version": 1,\n "periods": -1 }');
  expect(await lotsmith(["convert", "bad.json", "out.xlsx"], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("bad.json: line 2, periods: must be at least 1"),
  });
  expect((await lotsmith(["convert", EXAMPLE, "out.csv"], { cwd })).code).toBe(2);
  expect(readdirSync(cwd)).toEqual(["bad.json"]);
});

test("the problem in the format's reference is valid", async () => {
  const [, yaml] = /```yaml\n([^]*?)```/.exec(readFileSync(`${ROOT}/docs/problem-format.md`, "utf8"))!;
  expect((await readProblem(scratchFolder().write("example.yaml", yaml))).products).toHaveLength(2);
});
