import { type Command, Option } from "commander";

export const encodingOption = (): Option =>
  new Option("--encoding <name>", "the code page of text that is not Unicode (default: windows-1252)");

export const columnsOption = (): Option =>
  new Option("--columns <file>", "a CSV file that says what your own tables and headings mean");

async function inspect(path: string, flags: { encoding?: string; columns?: string }): Promise<void> {
  const { inspectProblem } = await import("@lotsmith/formats");
  const { text, error } = await inspectProblem(path, flags);
  if (text) console.log(text);
  if (error) throw error;
}

export function addInspect(program: Command): void {
  program
    .command("inspect")
    .description("show how a problem is understood, with its totals and load, without solving")
    .argument("<problem>", "a problem in any form")
    .addOption(encodingOption())
    .addOption(columnsOption())
    .action(inspect);
}
