import type { Plant } from "@lotsmith/core";
import type { Method } from "../run/method.ts";
import { continuousSearch } from "./continuous/index.ts";
import { discreteSearch } from "./discrete/index.ts";
import { tieMip } from "./shared/tie-mip.ts";

const searchFor = (plant: Plant): Method => (plant.discrete ? discreteSearch : continuousSearch);

/** The default search. */
export const auto: Method = {
  name: "auto",
  options: ["workLimit", "changeCost"],
  tasks: [...discreteSearch.tasks, ...continuousSearch.tasks, tieMip],
  validate: (plant, ...rest) => searchFor(plant).validate(plant, ...rest),
  solve: (run) => searchFor(run.plant).solve(run),
  lastResort: (plant) => searchFor(plant).lastResort?.(plant),
  breakTies: (run) => searchFor(run.plant).breakTies!(run),
};
