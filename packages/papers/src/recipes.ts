import { InputError, type Problem, unknownName } from "@lotsmith/core";
import { araujo } from "./araujo/generator.ts";
import { clark } from "./clark/generator.ts";
import { gicquel } from "./gicquel/generator.ts";
import { stages } from "./invented/stages.ts";
import { pedroso } from "./pedroso/generator.ts";
import type { Recipe } from "./shared/recipe.ts";
import { soler } from "./soler/generator.ts";

export type { Recipe };
export const RECIPES: readonly Recipe[] = [araujo, clark, gicquel, pedroso, soler, stages];

function indexAmong(kind: string, wanted: string, names: readonly string[]): number {
  const index = names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase());
  if (index < 0)
    throw new InputError(`${unknownName(kind, wanted, names)} (choose from ${names.join(", ")})`);
  return index;
}

/** A random instance by a recipe. The same arguments always give the same problem. */
export function generateProblem(paper: string, sizeClass?: string, seed = 1): Problem {
  const recipe =
    RECIPES[
      indexAmong(
        "paper",
        paper,
        RECIPES.map(({ name }) => name),
      )
    ];
  if (sizeClass && recipe.hasClass?.(sizeClass.toUpperCase()))
    return recipe.generate(sizeClass.toUpperCase(), seed);
  const index = sizeClass === undefined ? 0 : indexAmong(`${recipe.name} class`, sizeClass, recipe.classes);
  return recipe.generate(recipe.classes[index], seed);
}
