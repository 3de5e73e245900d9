import { realpath } from "node:fs/promises";
import type { Command } from "commander";
import { columnsOption, encodingOption } from "./inspect.ts";

async function isSamePlace(a: string, b: string): Promise<boolean> {
  const [first, second] = await Promise.all([a, b].map((path) => realpath(path).catch(() => undefined)));
  return first !== undefined && first === second;
}

async function convert(
  path: string,
  out: string,
  flags: { force?: boolean; encoding?: string; columns?: string },
): Promise<void> {
  const { counted, InputError, periodIds, printable } = await import("@lotsmith/core");
  const { readProblem, writeProblem } = await import("@lotsmith/formats");
  if (!flags.force && (await isSamePlace(path, out)))
    throw new InputError("is the problem itself; choose another name, or rewrite it with --force", out);
  const { warn } = await import("../plans/files.ts");
  const problem = await readProblem(path, {
    encoding: flags.encoding,
    columns: flags.columns,
    onWarning: warn,
  });
  const replaced = await writeProblem(out, problem, { existing: flags.force ? "replace" : "back-up" });
  if (!flags.force)
    for (const file of replaced) console.error(printable(`Kept the earlier ${file} as ${file}.bak`));
  const sizes = [
    counted(problem.products.length, "product"),
    counted(problem.machines.length, "machine"),
    counted(periodIds(problem).length, "period"),
    ...(problem.orders?.length ? [counted(problem.orders.length, "order")] : []),
  ];
  console.log(printable(`Wrote ${out}: ${sizes.join(", ")}`));
}

export function addConvert(program: Command): void {
  program
    .command("convert")
    .description("write a problem in another form")
    .argument("<problem>", "a problem in any form")
    .argument("<out>", "a .json, .yaml or .xlsx file, or a folder for CSV files")
    .option("--force", "replace what is there without keeping it as NAME.bak")
    .addOption(encodingOption())
    .addOption(columnsOption())
    .action(convert);
}
