import type { Command } from "commander";

export function addCheck(program: Command): void {
  program
    .command("check")
    .description("list the rules that a plan breaks, and price it")
    .argument("<problem>", "the problem, in any format that solve reads")
    .argument("<plan>", "a saved, edited or hand-made plan: .json, .xlsx or .csv")
    .option("--json", "print the result as JSON")
    .addHelpText("after", "\nExits with 0 for a valid plan, and with 1 if it breaks a rule.")
    .action(async (problem: string, plan: string, { json = false }: { json?: boolean }) => {
      const { checkFiles } = await import("../plans/check.ts");
      process.exitCode = (await checkFiles(problem, plan, json)) ? 0 : 1;
    });
}
