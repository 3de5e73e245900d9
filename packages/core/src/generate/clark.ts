import type { Recipe } from "./recipe.ts";

export const clark: Recipe = {
  name: "clark",
  summary: "not written yet",
  classes: [],
  generate: () => {
    throw new Error("not written yet");
  },
};
