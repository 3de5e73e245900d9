import type { Method } from "../run/method.ts";
import { improvingMethod } from "../submodels/improving-method.ts";
import { iterativeSearch } from "./iterative-search.ts";

/** Soler's third phase on its own. */
export const neighborhoodSearch: Method = improvingMethod("neighborhood-search", [iterativeSearch]);
