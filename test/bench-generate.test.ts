import { readFileSync } from "node:fs";
import { problemFingerprint } from "@lotsmith/core";
import { readProblem } from "@lotsmith/formats";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { generateProblem } from "../packages/papers/src/recipes.ts";
import { lotsmith, scratchFolder } from "./support/command.ts";

const oneProduct = (capacity: number) => ({
  version: 1,
  periods: 1,
  products: [{ id: "A", demand: 5 }],
  machines: [{ id: "M", capacity, products: [{ product: "A", unitTime: 1, unitCost: 2 }] }],
});

describe("generate", () => {
  test("prints the problem that --out writes", async () => {
    const { path } = scratchFolder();
    const args = ["generate", "araujo", "--class", "b", "--seed", "3"];
    await lotsmith([...args, "--out", path("b.json")]);
    expect(JSON.parse((await lotsmith(args)).stdout)).toEqual(
      JSON.parse(readFileSync(path("b.json"), "utf8")),
    );
  });

  test("writes a large plant's changeovers as rules between families, which read back the same", async () => {
    const { path } = scratchFolder();
    await lotsmith(["generate", "families", "--class", "P400M10T2", "--out", path("plant")]);
    const problem = generateProblem("families", "P400M10T2");
    const pairs = problem.machines.flatMap(({ changeovers }) => changeovers!);
    expect(parse(readFileSync(path("plant/Changeovers.csv"))).length).toBeLessThan(pairs.length / 4);
    expect(problemFingerprint(await readProblem(path("plant")))).toBe(problemFingerprint(problem));
  });

  test.each([
    [["solar"], /did you mean "soler"/],
    [["araujo", "--class", "F"], /choose from A, B, C, D, E/],
    [["wide", "--class", "10x400x26"], /P2000M50T52, or P<products>M<machines>T<periods>/],
  ])("lists the choices for %j", async (args, message) => {
    expect(await lotsmith(["generate", ...args])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

describe("bench", () => {
  test("gives every run a row, whether it has a plan, has none, or is refused", async () => {
    const { folder, path, write } = scratchFolder();
    write("plant2.json", oneProduct(9));
    write("plant10.json", oneProduct(1));
    write("torn.json", "{");
    const reference = write("best.csv", "problem,objective\nplant2,8\n");
    const methods = ["mip", "relax-and-fix --strategy S1 --parts 1"];
    const flags = ["--jobs", "2", "--threads", "1", "--reference", reference, "--out", path("results.csv")];
    const { code, stdout } = await lotsmith([
      "bench",
      folder,
      ...methods.flatMap((m) => ["--method", m]),
      ...flags,
    ]);
    const rows = parse<Record<string, string>>(readFileSync(path("results.csv")), { columns: true });
    expect(code).toBe(0);
    expect(rows.map((row) => [row.problem, row.method, row.objective, row.excess])).toEqual([
      ...methods.map((method) => ["plant2", method, "10", "0.25"]),
      ...methods.map((method) => ["plant10", method, "", ""]),
      ...methods.map((method) => ["torn", method, "", ""]),
    ]);
    expect([rows[2].status, rows[4].status]).toEqual(["infeasible", "refused"]);
    expect(stdout).toMatch(/\| mip +\|.*1 of 3 \| +\+25\.0% \|/);
  });

  test.each([
    [["--method", "mip --parts 2"], /--method "mip --parts 2".*--parts/],
    [["--method", "mipp"], /did you mean "mip"/],
    [["--reference", "bad.csv"], /bad\.csv: line 2: expected a number/],
    [["--reference", "bad.csv", "--out", "bad.csv"], /would replace the reference/],
    [["missing"], /missing: no such file or folder/],
  ])("refuses %j before any run", async (args, message) => {
    const { folder, write } = scratchFolder();
    write("bad.csv", "a,1\nb,lots\n");
    const result = await lotsmith(["bench", write("a.json", oneProduct(9)), ...args], { cwd: folder });
    expect(result).toMatchObject({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
  });
});
