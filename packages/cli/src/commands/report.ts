import type { Command } from "commander";
import { collect } from "../arguments.ts";

export function addReport(program: Command): void {
  program
    .command("report")
    .description("write a saved plan as an HTML report, a workbook or CSV files")
    .argument("<problem>", "the problem that the plan is for")
    .argument("<plan>", "the plan: .json, .xlsx or .csv")
    .option(
      "--out <file>",
      ".html, .xlsx, .csv or .json; may be repeated (default: .html beside the plan)",
      collect,
    )
    .action(async (problem: string, plan: string, { out }: { out?: string[] }) => {
      const { report } = await import("../plans/report.ts");
      process.exitCode = (await report(problem, plan, out)) ? 0 : 1;
    });
}
