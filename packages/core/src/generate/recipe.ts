import type { Problem } from "../problem/problem.ts";

/** A paper's way of making random instances. */
export interface Recipe {
  name: string;
  summary: string;
  /** The size classes; the first is the default. */
  classes: readonly string[];
  generate(sizeClass: string, seed: number): Problem;
}
