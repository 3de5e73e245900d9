import { discreteSearch } from "../discrete-search/index.ts";
import { mip } from "../mip/index.ts";
import type { Method } from "../run/method.ts";

export const auto: Method = {
  name: "auto",
  options: ["workLimit"],
  tasks: [...discreteSearch.tasks, ...mip.tasks],
  validate: () => {},
  solve: (run) => (run.plant.discrete ? discreteSearch : mip).solve(run),
};
