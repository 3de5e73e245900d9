import type { Command } from "commander";
import { wholeNumber } from "../arguments.ts";

function replanCommand(program: Command, name: string, periods: string): Command {
  return program
    .command(name)
    .argument("<problem>", "the problem, in any format that solve reads")
    .argument("<plan>", "a plan for it: .json, .xlsx or .csv")
    .argument("<out>", "the problem to write: .json, .yaml, .xlsx, or a folder of CSV files")
    .option("--periods <n>", periods, wholeNumber(1), 1);
}

export function addReplan(program: Command): void {
  replanCommand(program, "roll", "how many periods have run")
    .description("write next week's problem, with the stock, backlog and setups that a plan leaves")
    .option("--keep-horizon", "add as many periods at the end as are taken off")
    .action(
      async (
        problem: string,
        plan: string,
        out: string,
        flags: { periods: number; keepHorizon?: boolean },
      ) => {
        const { roll } = await import("../plans/replan.ts");
        await roll({ problem, plan, out }, flags.periods, flags.keepHorizon);
      },
    );
  replanCommand(program, "freeze", "how many periods to freeze")
    .description("write a problem whose first periods are fixed as a plan has them")
    .action(async (problem: string, plan: string, out: string, { periods }: { periods: number }) => {
      const { freeze } = await import("../plans/replan.ts");
      process.exitCode = (await freeze({ problem, plan, out }, periods)) ? 0 : 1;
    });
}
