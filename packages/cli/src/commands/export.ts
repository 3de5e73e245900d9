import type { Command } from "commander";

interface Flags {
  formulation?: string;
}

export function addExport(program: Command): void {
  program
    .command("export")
    .description("write a problem's mixed-integer model as an MPS or LP file, for any other solver")
    .argument("<problem>", "the problem, in any format that solve reads")
    .argument("<out>", "the file to write: .mps or .lp")
    .option("--formulation <name>", "flow (default), micro-period, atsp, clsd, small-bucket or discrete")
    .addHelpText(
      "after",
      `
Examples:
  lotsmith export plant.yaml plant.mps
  lotsmith export plant.yaml plant.lp --formulation micro-period`,
    )
    .action(async (problem: string, out: string, { formulation }: Flags) => {
      const { exportModel } = await import("../backends/export-model.ts");
      await exportModel(problem, out, formulation);
    });
}
