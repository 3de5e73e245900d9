import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plan } from "@lotsmith/core";
import { expect, test } from "vitest";
import { lotsmith, ROOT, scratchFolder } from "./support/command.ts";

test("the tutorial's commands lead from a dated order list to a dated schedule and next week's plan", async () => {
  const page = readFileSync(join(ROOT, "docs/tutorial.md"), "utf8");
  const commands = [...page.matchAll(/```sh\n([^`]*)```/g)].flatMap(([, block]) => block.trim().split("\n"));
  const [, orderList] = /```csv\n([^`]*)```/.exec(page)!;
  const { folder, path, write } = scratchFolder();
  for (const command of commands) {
    const [program, ...args] = command.split(" ");
    const { code, stdout, stderr } = await lotsmith(args, { cwd: folder });
    expect({ program, code }, `${command}\n${stderr}`).toEqual({ program: "lotsmith", code: 0 });
    if (args[0] === "init") write("plant/Demand.csv", orderList);
    if (args[0] === "inspect") expect(stdout).toMatch(/Demand +1,150\n[^]*is left out \(90\)/);
  }

  const read = (name: string) => readFileSync(path(name), "utf8");
  const [first, next] = ["plan.json", "next-plan.json"].map((name): Plan => JSON.parse(read(name)));
  const lotsIn = ({ lots }: Plan, period: string) => lots.filter((lot) => lot.period === period);
  const decisions = (plan: Plan, period: string) =>
    lotsIn(plan, period).map(({ machine, product, quantity }) => [machine, product, quantity]);
  expect(lotsIn(first, "2027-03-08")).not.toEqual([]);
  expect(decisions(next, "2027-03-08")).toEqual(decisions(first, "2027-03-08"));
  expect(lotsIn(next, "2027-03-01")).toEqual([]);
  expect(first.lots[0].startsAt).toMatch(/^2027-03-01T\d\d:\d\d:\d\d\+01:00$/);
  expect(first.lots.filter(({ quantity }) => !Number.isInteger(quantity))).toEqual([]);
  for (const name of ["report.html", "next-report.html"]) expect(read(name)).toContain("Valid plan");
});
