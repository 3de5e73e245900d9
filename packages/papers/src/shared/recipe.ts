import type { Changeover, Problem } from "@lotsmith/core";

/** A way of making random instances: a paper's, or our own. */
export interface Recipe {
  name: string;
  summary: string;
  /** The size classes; the first is the default. */
  classes: readonly string[];
  /** Whether it also makes a class, in capitals, that is not listed. */
  hasClass?(sizeClass: string): boolean;
  generate(sizeClass: string, seed: number): Problem;
}

/** A changeover for each ordered pair of different products. */
export function everyChangeover(
  products: readonly string[],
  draw: () => { time: number; cost: number },
): Changeover[] {
  return products.flatMap((from) =>
    products.filter((to) => to !== from).map((to) => ({ from, to, ...draw() })),
  );
}
