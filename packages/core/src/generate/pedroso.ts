import type { Recipe } from "./recipe.ts";

export const pedroso: Recipe = {
  name: "pedroso",
  summary: "not written yet",
  classes: [],
  generate: () => {
    throw new Error("not written yet");
  },
};
