import type { Command } from "commander";

export function addCompare(program: Command): void {
  program
    .command("compare")
    .description("compare two plans by kind of cost and by changed lots")
    .argument("<problem>", "the problem under which both are priced")
    .argument("<plan-a>", "the earlier plan: .json, .xlsx or .csv")
    .argument("<plan-b>", "the later plan")
    .option("--json", "print every change as JSON")
    .action(async (problem: string, a: string, b: string, { json = false }: { json?: boolean }) => {
      const { compare } = await import("../plans/compare.ts");
      await compare(problem, [a, b], json);
    });
}
