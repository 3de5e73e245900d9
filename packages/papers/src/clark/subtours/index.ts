import { atsp } from "../atsp/index.ts";
import { refuseFeatures } from "@lotsmith/core";
import type { Method } from "@lotsmith/heuristics";
import { openingPlan } from "../../shared/sequences/plan-keeper.ts";
import { subtourSearch } from "./subtour-search.ts";

function subtourMethod(name: string, patching: boolean): Method {
  return {
    name,
    options: [],
    tasks: [subtourSearch],
    validate: (plant) => refuseFeatures(plant, `the method ${name}`, atsp.support),
    solve: (run) => run.execute(subtourSearch, { patching, seed: run.seed, start: openingPlan(run) }),
  };
}

export const subtourElimination: Method = subtourMethod("subtour-elimination", false);
export const subtourPatching: Method = subtourMethod("subtour-patching", true);
