import { araujo } from "./araujo.ts";
import { clark } from "./clark.ts";
import { gicquel } from "./gicquel.ts";
import { pedroso } from "./pedroso.ts";
import type { Recipe } from "./recipe.ts";
import { soler } from "./soler.ts";

export type { Recipe };
export const RECIPES: readonly Recipe[] = [araujo, clark, gicquel, pedroso, soler];
