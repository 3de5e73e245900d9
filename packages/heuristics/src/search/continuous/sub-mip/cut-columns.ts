import {
  type ModelBuilder,
  type Place,
  type Plant,
  type ChoiceColumns,
  sum,
  type Walk,
} from "@lotsmith/core";
import type { SizedChoice } from "./fixed-period.ts";

/**
 * For a product, its choices as `[machine that makes it][period]`, which is how cuts read them. Where the sequence
 * is fixed, constant columns stand in for the setups, and for the quantity unless it is among `resized`.
 */
export function choiceTables(
  builder: ModelBuilder,
  plant: Plant,
  walks: Walk[][],
  { open, resized }: { open: ChoiceColumns[]; resized: SizedChoice[] },
): (product: number) => ChoiceColumns[][] {
  const [zero, one] = [0, 1].map((value) =>
    builder.continuous({ kind: "constant" }, { lower: value, upper: value }),
  );
  const keyOf = ({ machine, period, product }: Place): string => `${machine} ${period} ${product}`;
  const openAt = new Map(open.map((choice) => [keyOf(choice.place), choice]));
  const quantityAt = new Map(resized.map((choice) => [keyOf(choice.place), choice.quantity]));
  const fixedChoice = (place: Place): ChoiceColumns => {
    const { routes, lots } = walks[place.machine][place.period];
    const setup = routes.includes(plant.machines[place.machine].routeOf[place.product]) ? one : zero;
    const made = sum(lots.map((lot) => (lot.product === place.product ? lot.quantity : 0)));
    const quantity = quantityAt.get(keyOf(place)) ?? { column: one, unit: made, most: made };
    return { place, quantity, setup, continued: setup, entries: [] };
  };
  return (product) =>
    plant.products[product].machines.map((machine) =>
      plant.periodIds.map((_, period) => {
        const place = { machine, period, product };
        return openAt.get(keyOf(place)) ?? fixedChoice(place);
      }),
    );
}
