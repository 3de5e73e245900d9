import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plan } from "@lotsmith/core";
import { expect, test } from "vitest";
import { lotsmith, ROOT, scratchFolder } from "./support/command.ts";

test("the tutorial's commands lead from a template to a report and next week's plan", async () => {
  const page = readFileSync(join(ROOT, "docs/tutorial.md"), "utf8");
  const commands = [...page.matchAll(/```sh\n([^`]*)```/g)].flatMap(([, block]) => block.trim().split("\n"));
  const { folder, path } = scratchFolder();
  for (const command of commands) {
    const [program, ...args] = command.split(" ");
    const { code, stderr } = await lotsmith(args, { cwd: folder });
    expect({ program, code }, `${command}\n${stderr}`).toEqual({ program: "lotsmith", code: 0 });
  }

  const read = (name: string) => readFileSync(path(name), "utf8");
  const [first, next] = ["plan.json", "next-plan.json"].map((name): Plan => JSON.parse(read(name)));
  const lotsIn = ({ lots }: Plan, period: string) => lots.filter((lot) => lot.period === period);
  expect(lotsIn(first, "W2")).not.toEqual([]);
  expect(lotsIn(next, "W2")).toEqual(lotsIn(first, "W2"));
  expect(lotsIn(next, "W1")).toEqual([]);
  for (const name of ["report.html", "next-report.html"]) expect(read(name)).toContain("Valid plan");
});
