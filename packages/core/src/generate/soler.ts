import type { Recipe } from "./recipe.ts";

export const soler: Recipe = {
  name: "soler",
  summary: "not written yet",
  classes: [],
  generate: () => {
    throw new Error("not written yet");
  },
};
