// What the invented plants have in common.
import { type Problem, range } from "@lotsmith/core";

/** A machine's working hours in a week. */
export const HOURS = 120;

const DRINKS = [
  ["Cola", "Cherry", "Lemon", "Orange", "Lime", "Apple", "Mango", "Grape"],
  ["Peach", "Tonic", "Ginger", "Melon", "Berry", "Mint", "Soda", "Pear"],
].flat();

export const rounded = (value: number): number => Number(value.toPrecision(3));

/** Names that tell apart in a narrow bar of a chart. They are numbered once there are too few. */
export function drinks(count: number): string[] {
  return range(count).map((k) => {
    const name = DRINKS[k % DRINKS.length];
    return count > DRINKS.length ? `${name} ${Math.floor(k / DRINKS.length) + 1}` : name;
  });
}

export const lineName = (m: number): string => `Line ${m + 1}`;

export const weekName = (t: number): string => `W${t + 1}`;

/** The name says how to make the plant again. */
export function heading(
  recipe: string,
  sizeClass: string,
  seed: number,
  periods: number,
): Pick<Problem, "version" | "name" | "periods"> {
  const name = `Drinks plant (${recipe}, ${sizeClass}, seed ${seed})`;
  return { version: 1, name, periods: range(periods).map(weekName) };
}
