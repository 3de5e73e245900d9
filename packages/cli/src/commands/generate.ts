import type { Command } from "commander";
import { generateProblem, RECIPES } from "@lotsmith/api/recipes";
import { wholeNumber } from "../arguments.ts";

interface Flags {
  class?: string;
  seed: number;
  out?: string;
}

function recipeHelp(): string {
  const entries = RECIPES.map(({ name, summary, classes, otherClasses }) => {
    const lines = [summary, `classes: ${classes.join(" ")}`];
    if (otherClasses) lines.push(`or ${otherClasses.form}`);
    return `  ${name.padEnd(10)}${lines.join(`\n${" ".repeat(12)}`)}`;
  });
  return `\nRecipes:\n${entries.join("\n")}`;
}

export function addGenerate(program: Command): void {
  program
    .command("generate")
    .description("make a random problem by a paper's recipe, or an invented plant of any size")
    .argument("<recipe>", RECIPES.map(({ name }) => name).join(", "))
    .option("--class <name>", "the size class (default: the first listed)")
    .option("--seed <n>", "the same seed gives the same problem", wholeNumber(0), 1)
    .option("--out <file>", "write it as .json, .yaml, .xlsx, or a folder of CSV files (default: print JSON)")
    .addHelpText("after", recipeHelp)
    .action(async (recipe: string, flags: Flags) => {
      const problem = generateProblem(recipe, flags.class, flags.seed);
      if (flags.out === undefined) return console.log(JSON.stringify(problem));
      const { writeProblem } = await import("@lotsmith/formats");
      await writeProblem(flags.out, problem);
    });
}
