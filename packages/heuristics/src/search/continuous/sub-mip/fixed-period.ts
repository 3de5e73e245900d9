import {
  addQuantity,
  changeoverOf,
  type ChoiceColumns,
  limitMachineTime,
  type ModelBuilder,
  type Place,
  type Plant,
  type ScheduledLot,
  splitIntoLots,
  sum,
  type Term,
  type Walk,
} from "@lotsmith/core";

export type SizedChoice = Pick<ChoiceColumns, "place" | "quantity">;

/** A period whose sequence stays as it is, while some of its quantities may change. */
export interface FixedPeriod {
  choices: SizedChoice[];
  /** The lots that keep their quantity. */
  settled: ScheduledLot[];
  encode(values: Float64Array): void;
  decode(values: ArrayLike<number>): ScheduledLot[];
}

/** `resizable` are places in the period of `walk`, one for each product whose quantity may change. */
export function addFixedPeriod(
  builder: ModelBuilder,
  plant: Plant,
  walk: Walk,
  resizable: Place[],
): FixedPeriod {
  const { lots, routes } = walk;
  if (resizable.length === 0) return { choices: [], settled: lots, encode: () => {}, decode: () => lots };
  const machine = plant.machines[resizable[0].machine];
  const routeOf = (product: number): (typeof machine.routes)[number] =>
    machine.routes[machine.routeOf[product]];
  const sequence = lots.map(({ product }) => machine.routeOf[product]);
  const minimums = splitIntoLots(machine, routes[0], sequence, () => 0);
  const totalOf = (product: number, amounts: number[]): number =>
    sum(amounts.filter((_, k) => lots[k].product === product));
  const choices = resizable.map((place) => {
    const least = totalOf(place.product, minimums);
    return { place, quantity: addQuantity(builder, plant, place, { least, forced: least }) };
  });
  const settled = lots.filter((lot) => !resizable.some((place) => place.product === lot.product));
  const taken =
    sum(routes.slice(1).map((to, k) => changeoverOf(machine, { from: routes[k], to }).time)) +
    sum(lots.map((lot) => routeOf(lot.product).setupTime)) +
    sum(settled.map((lot) => routeOf(lot.product).unitTime * lot.quantity));
  const used = choices.map(({ place, quantity }): Term => [
    quantity.column,
    routeOf(place.product).unitTime * quantity.unit,
  ]);
  const constant = builder.continuous({ kind: "settledTime" }, { lower: taken, upper: taken });
  limitMachineTime(builder, plant, resizable[0], [...used, [constant, 1]]);
  return {
    choices,
    settled,
    encode(values) {
      const quantities = lots.map((lot) => lot.quantity);
      for (const { place, quantity } of choices)
        values[quantity.column] = totalOf(place.product, quantities) / quantity.unit;
    },
    decode(values) {
      const totals = new Map(
        choices.map(({ place, quantity }) => [
          machine.routeOf[place.product],
          values[quantity.column] * quantity.unit,
        ]),
      );
      const quantities = splitIntoLots(machine, routes[0], sequence, (route) => totals.get(route) ?? 0);
      return lots.map((lot, k) => (totals.has(sequence[k]) ? { ...lot, quantity: quantities[k] } : lot));
    },
  };
}
