import { formatNumber, InputError, PROBLEM_LIMITS } from "@lotsmith/core";
import type { OtherClasses } from "../shared/recipe.ts";

export interface Size {
  products: number;
  machines: number;
  periods: number;
}

const SIZE = /^P(\d{1,4})M(\d{1,3})T(\d{1,3})$/;
/** Every pair is listed, and many more would not fit in a file that can be read again. */
const MOST_CHANGEOVERS = 2_000_000;

/** What a name such as P400M10T26 says, if that leaves each machine a product. */
export function sizeNamed(name: string): Size | undefined {
  const [products, machines, periods] = SIZE.exec(name)?.slice(1).map(Number) ?? [];
  return machines > 0 && products >= machines && periods > 0 ? { products, machines, periods } : undefined;
}

export const ANY_SIZE: OtherClasses = {
  form: "P<products>M<machines>T<periods>, with a product or more for each machine",
  includes: (sizeClass) => sizeNamed(sizeClass) !== undefined,
};

/** Estimates before anything is drawn, since drawing such a plant would fill the memory. */
export function refuseOversize({ products, machines, periods }: Size, routesEach: number): void {
  const routes = products * Math.min(routesEach, machines);
  if (routes ** 2 / machines > MOST_CHANGEOVERS)
    throw new InputError(
      `this class would have over ${formatNumber(MOST_CHANGEOVERS)} changeovers; choose fewer products or more machines`,
    );
  if (periods * (products + machines + routes) > PROBLEM_LIMITS.entries)
    throw new InputError(
      `this class would have over ${formatNumber(PROBLEM_LIMITS.entries)} entries; choose fewer products or periods`,
    );
}
