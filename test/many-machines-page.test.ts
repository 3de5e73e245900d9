import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { readProblem } from "@lotsmith/formats";
import { expect, onTestFinished, test } from "vitest";
import { eventually, validPlanIn } from "./runs/live-command.ts";
import { EXAMPLE, ROOT, scratchFolder } from "./support/command.ts";
import { closedPort, hasRedis } from "./support/redis.ts";

test.skipIf(!hasRedis)("the commands of docs/many-machines.md lead from nothing to two workers", async () => {
  const page = readFileSync(join(ROOT, "docs/many-machines.md"), "utf8");
  const script = /```sh\n([^`]*)```/.exec(page)![1].replaceAll("6390", String(await closedPort()));
  const { folder, path } = scratchFolder();
  for (const name of ["examples", "node_modules"]) symlinkSync(join(ROOT, name), path(name));
  const env = { ...process.env };
  let said = "";
  for (const line of script.trim().split("\n")) {
    const [, variable, value] = /^export (\w+)=(.*)/.exec(line) ?? [];
    if (variable) {
      env[variable] = value;
      continue;
    }
    // The searches end with their first plans, however long those take.
    const command = line
      .replace(/ &$/, "")
      .replace(/--time-limit \d+/, "--time-limit 1000 --stall-limit 0.01");
    const child = spawn("sh", ["-c", `exec ${command}`], { cwd: folder, env });
    onTestFinished(() => void child.kill("SIGKILL"));
    const from = said.length;
    for (const output of [child.stdout, child.stderr]) output.on("data", (text) => (said += text));
    if (line.endsWith("&"))
      await eventually(() => expect(said.slice(from)).toMatch(/Ready to accept|is ready/));
    else expect((await once(child, "close"))[0], said).toBe(0);
  }
  for (const [, quote] of page.matchAll(/`(Workers?:? .*?)`/g)) expect(said).toContain(quote);
  validPlanIn(path("plan.json"), await readProblem(EXAMPLE));
  expect(existsSync(path("tissue-scenarios-results/comparison.html"))).toBe(true);
});
