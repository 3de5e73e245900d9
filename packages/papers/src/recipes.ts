import { InputError, type Problem, unknownName } from "@lotsmith/core";
import { araujo } from "./araujo/generator.ts";
import { clark } from "./clark/generator.ts";
import { gicquel } from "./gicquel/generator.ts";
import { families } from "./invented/families.ts";
import { mixed } from "./invented/mixed.ts";
import { stages } from "./invented/stages.ts";
import { wide } from "./invented/wide.ts";
import { pedroso } from "./pedroso/generator.ts";
import type { Recipe } from "./shared/recipe.ts";
import { soler } from "./soler/generator.ts";

export type { Recipe };
const INVENTED = [wide, families, mixed, stages];
export const RECIPES: readonly Recipe[] = [araujo, clark, gicquel, pedroso, soler, ...INVENTED];

function indexAmong(kind: string, wanted: string, names: readonly string[], others?: string): number {
  const index = names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase());
  if (index >= 0) return index;
  const choices = others ? [...names, `or ${others}`] : names;
  throw new InputError(`${unknownName(kind, wanted, names)} (choose from ${choices.join(", ")})`);
}

/** A random instance by a recipe. The same arguments always give the same problem. */
export function generateProblem(recipeName: string, sizeClass?: string, seed = 1): Problem {
  const names = RECIPES.map(({ name }) => name);
  const { name, classes, otherClasses, generate } = RECIPES[indexAmong("recipe", recipeName, names)];
  if (sizeClass === undefined) return generate(classes[0], seed);
  if (otherClasses?.includes(sizeClass.toUpperCase())) return generate(sizeClass.toUpperCase(), seed);
  return generate(classes[indexAmong(`${name} class`, sizeClass, classes, otherClasses?.form)], seed);
}
