import type { Plant } from "../problem/plant.ts";
import { formatNumber } from "../text.ts";

/** One of a plant's costs, as the user counts it. */
export function formatMoney({ units }: Plant, amount: number): string {
  return formatNumber(amount * units.money);
}
