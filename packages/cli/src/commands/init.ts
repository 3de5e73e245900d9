import type { Command } from "commander";

async function init(path: string, flags: { force?: boolean; schema?: boolean }): Promise<void> {
  if (flags.schema) {
    const { problemJsonSchema } = await import("@lotsmith/core");
    return console.log(JSON.stringify(problemJsonSchema(), null, 2));
  }
  const { writeTemplate } = await import("@lotsmith/formats");
  await writeTemplate(path, { existing: flags.force ? "replace" : "refuse" });
  const word = /^[\w./-]+$/.test(path) ? path : JSON.stringify(path);
  console.log(`Wrote ${path}, filled in with a small plant. Put in your own data, then plan it:`);
  console.log(`  lotsmith solve ${word} --out plan.xlsx --out report.html`);
}

export function addInit(program: Command): void {
  program
    .command("init")
    .description("write a filled-in template to start from")
    .argument("[path]", "a .xlsx, .yaml or .json file, or a folder for CSV files", "plant.xlsx")
    .option("--force", "replace what is there")
    .option("--schema", "print the JSON Schema of problem files instead, for an editor")
    .action(init);
}
