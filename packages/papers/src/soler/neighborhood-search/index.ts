import type { Method } from "@lotsmith/heuristics";
import { improvingMethod } from "../improving/improving-method.ts";
import { iterativeSearch } from "./iterative-search.ts";

/** Soler's third phase on its own. */
export const neighborhoodSearch: Method = improvingMethod("neighborhood-search", [iterativeSearch]);
