import type { Recipe } from "./recipe.ts";

export const araujo: Recipe = {
  name: "araujo",
  summary: "not written yet",
  classes: [],
  generate: () => {
    throw new Error("not written yet");
  },
};
