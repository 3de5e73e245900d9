import { type ModelBuilder, type Place, type Plant, type SetupCell, sum, type Walk } from "@lotsmith/core";
import type { SizedCell } from "./fixed-period.ts";

/**
 * For a product, its cells as `[machine that makes it][period]`, which is how cuts read them. Where the sequence
 * is fixed, constant columns stand in for the setups, and for the quantity unless it is among `resized`.
 */
export function cellTables(
  builder: ModelBuilder,
  plant: Plant,
  walks: Walk[][],
  { open, resized }: { open: SetupCell[]; resized: SizedCell[] },
): (product: number) => SetupCell[][] {
  const [zero, one] = [0, 1].map((value) =>
    builder.continuous({ kind: "constant" }, { lower: value, upper: value }),
  );
  const keyOf = ({ machine, period, product }: Place): string => `${machine} ${period} ${product}`;
  const openAt = new Map(open.map((cell) => [keyOf(cell.place), cell]));
  const quantityAt = new Map(resized.map((cell) => [keyOf(cell.place), cell.quantity]));
  const fixedCell = (place: Place): SetupCell => {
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
        return openAt.get(keyOf(place)) ?? fixedCell(place);
      }),
    );
}
