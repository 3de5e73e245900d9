import type { Changeover, Problem } from "@lotsmith/core";

/** The classes that a recipe makes beside those it lists. */
export interface OtherClasses {
  /** How to name one, for people. */
  form: string;
  /** Is given the name in capitals. */
  includes(sizeClass: string): boolean;
}

/** A way of making random instances: a paper's, or our own. */
export interface Recipe {
  name: string;
  summary: string;
  /** The size classes; the first is the default. */
  classes: readonly string[];
  otherClasses?: OtherClasses;
  generate(sizeClass: string, seed: number): Problem;
}

/** A changeover for each ordered pair of different products. */
export function everyChangeover(
  products: readonly string[],
  draw: (from: string, to: string) => { time: number; cost: number },
): Changeover[] {
  return products.flatMap((from) =>
    products.filter((to) => to !== from).map((to) => ({ from, to, ...draw(from, to) })),
  );
}
