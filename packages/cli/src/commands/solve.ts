import type { Command } from "commander";
import { collect, commaList, positiveNumber, wholeNumber } from "../arguments.ts";
import type { SolveOptions } from "../solve.ts";

type Flags = Omit<SolveOptions, "start"> & { out?: string[]; start?: string; json?: boolean };

export function addSolve(program: Command): void {
  program
    .command("solve <problem>")
    .option("--time-limit <seconds>", "", positiveNumber)
    .option("--threads <n>", "", wholeNumber(1, 256))
    .option("--seed <n>", "", wholeNumber(0))
    .option("--method <name>")
    .option("--backend <name>")
    .option("--formulation <name>")
    .option("--strategy <names>", "", commaList)
    .option("--parts <n>", "", wholeNumber(1))
    .option("--tie-break <name>")
    .option("--window <n>", "", wholeNumber(1))
    .option("--overlap <n>", "", wholeNumber(0))
    .option("--work-limit <units>", "", positiveNumber)
    .option("--start <plan>")
    .option("--out <file>", "", collect)
    .option("--json")
    .action(async (path: string, { out = [], start, json, ...options }: Flags) => {
      const { readPlan, readProblem, summarizePlan, writePlan } = await import("@lotsmith/formats");
      const { solve } = await import("../solve.ts");
      const problem = await readProblem(path);
      const plan = await solve(problem, {
        ...options,
        start: start === undefined ? undefined : await readPlan(start),
        onEvent: (event) => {
          if (event.type === "task" || event.type === "finished") return;
          console.error(
            JSON.stringify(event.type === "plan" ? { ...event, plan: event.plan.objective } : event),
          );
        },
      });
      for (const file of out) await writePlan(file, problem, plan);
      console.log(json ? JSON.stringify(plan) : summarizePlan(problem, plan));
      process.exitCode = plan.objective === null ? 1 : 0;
    });
}
