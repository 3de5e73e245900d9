import type { Command } from "commander";
import { generateProblem, RECIPES } from "@lotsmith/api/recipes";
import { wholeNumber } from "../arguments.ts";

interface Flags {
  class?: string;
  seed: number;
  out?: string;
}

function recipeHelp(): string {
  const entries = RECIPES.map(
    ({ name, summary, classes }) =>
      `  ${name.padEnd(9)}${summary}\n${" ".repeat(11)}classes: ${classes.join(" ")}`,
  );
  return `\nRecipes:\n${entries.join("\n")}`;
}

export function addGenerate(program: Command): void {
  program
    .command("generate")
    .description("make a random problem by a paper's recipe, or a plant of several stages")
    .argument("<recipe>", RECIPES.map(({ name }) => name).join(", "))
    .option("--class <name>", "the size class (default: the first listed)")
    .option("--seed <n>", "the same seed gives the same problem", wholeNumber(0), 1)
    .option("--out <file>", "write the problem here, in the format of the ending (default: print JSON)")
    .addHelpText("after", recipeHelp)
    .action(async (paper: string, flags: Flags) => {
      const problem = generateProblem(paper, flags.class, flags.seed);
      if (flags.out === undefined) return console.log(JSON.stringify(problem));
      const { writeProblem } = await import("@lotsmith/formats");
      await writeProblem(flags.out, problem);
    });
}
