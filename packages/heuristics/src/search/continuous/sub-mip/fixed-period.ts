import {
  addQuantity,
  changeoverOf,
  limitMachineTime,
  type ModelBuilder,
  type Place,
  type Plant,
  type ScheduledLot,
  type ChoiceColumns,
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
  const minimums = lots.map(({ product }, k) => {
    const before = k === 0 ? routes[0] : machine.routeOf[lots[k - 1].product];
    return machine.routeOf[product] === before ? 0 : routeOf(product).minLot;
  });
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
      const resized = lots.map((lot, k) => (settled.includes(lot) ? lot : { ...lot, quantity: minimums[k] }));
      for (const { place, quantity } of choices) {
        const rest = values[quantity.column] * quantity.unit - totalOf(place.product, minimums);
        resized.find((lot) => lot.product === place.product)!.quantity += Math.max(0, rest);
      }
      return resized;
    },
  };
}
