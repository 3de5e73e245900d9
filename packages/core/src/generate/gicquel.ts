import type { Recipe } from "./recipe.ts";

export const gicquel: Recipe = {
  name: "gicquel",
  summary: "not written yet",
  classes: [],
  generate: () => {
    throw new Error("not written yet");
  },
};
