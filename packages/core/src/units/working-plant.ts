import { compilePlant } from "../problem/compile-plant.ts";
import type { Plant, Units } from "../problem/plant.ts";
import { type AnchoredProblem, setAnchor } from "./anchor.ts";
import { amountsAsked, amountsHandled, costsPaid, Magnitudes, timesTaken } from "./magnitudes.ts";
import { rescale } from "./rescale.ts";

/** Where the middle of each kind of number is put. Solvers' tolerances are absolute, near 1e-7, and suit these. */
const USUAL = { quantity: 16, time: 8, money: 16, room: 16 };

/** Beyond these ratios of the largest to the smallest, the small numbers sink into a solver's tolerances. */
const TRUSTED_SPAN = { quantity: 1e7, time: 1e8, money: 1e10 };

/** With this many batches in the smallest amount, rounding a lot up is within the rules' tolerance. */
const BATCHES_TOO_FINE_TO_COUNT = 4e6;

/** A power of two, so that scaling loses no digit. */
function unitFor(sizes: Magnitudes, usual: number): number {
  return sizes.isEmpty ? 1 : 2 ** Math.round(Math.log2(sizes.middle / usual));
}

/** No amount of such a product is ever there, so its figures by the unit mean nothing, and would only widen the spans. */
function clearUnusedProducts({ products, machines }: Plant, handled: Magnitudes[]): void {
  products.forEach((product, p) => {
    if (handled[p].isEmpty)
      Object.assign(product, { holdingCost: 0, backlogCost: Infinity, shortfallCost: 0 });
  });
  for (const { routes } of machines)
    for (const route of routes)
      if (handled[route.product].isEmpty) Object.assign(route, { unitTime: 0, unitCost: 0 });
}

function workingUnits(plant: Plant, asked: Magnitudes[], handled: Magnitudes[]): Units {
  const own = asked.map((amounts, product) => (amounts.isEmpty ? handled[product] : amounts));
  const room = unitFor(
    new Magnitudes().addAll(own.flatMap((amounts) => (amounts.isEmpty ? [] : amounts.middle))),
    USUAL.room,
  );
  const quantity = own.map((amounts) => (amounts.isEmpty ? room : unitFor(amounts, USUAL.quantity)));
  const usualLot = (product: number): number => quantity[product] * USUAL.quantity;
  const time = plant.discrete ? 1 : unitFor(timesTaken(plant, usualLot), USUAL.time);
  return {
    quantity,
    time,
    money: unitFor(
      costsPaid(plant, (product) => quantity[product], time),
      USUAL.money,
    ),
    room,
  };
}

function doubtAbout(plant: Plant): string | undefined {
  const apart = (span: number): string => `about ${span.toExponential(0).replace("e+", "e")} times apart`;
  const amounts = amountsHandled(plant);
  const product = amounts.findIndex(({ span }) => span > TRUSTED_SPAN.quantity);
  if (product >= 0) return `the amounts of ${plant.products[product].id} are ${apart(amounts[product].span)}`;
  const times = timesTaken(plant, () => USUAL.quantity).span;
  if (!plant.discrete && times > TRUSTED_SPAN.time)
    return `the times that lots and changeovers take are ${apart(times)}`;
  const costs = costsPaid(plant, () => 1, 1).span;
  if (costs > TRUSTED_SPAN.money) return `the smallest and the largest cost are ${apart(costs)}`;
  const room = new Magnitudes().addAll(plant.products.map((item) => item.room)).span;
  const isTooWide = room > TRUSTED_SPAN.quantity && plant.warehouseCapacity.some(Number.isFinite);
  return isTooWide ? `the amounts that share the warehouse are ${apart(room)}` : undefined;
}

/**
 * The plant that methods work on: the one place where units are chosen. Each product's quantities, time and money are
 * brought near 1, so that no answer depends on the user's units. `toDecisions` and `toSchedule` convert.
 */
export function workingPlant(problem: AnchoredProblem): Plant {
  const stated = compilePlant(problem);
  if (problem.anchor) setAnchor(stated, problem.anchor);
  const [asked, handled] = [amountsAsked(stated), amountsHandled(stated)];
  clearUnusedProducts(stated, handled);
  stated.products.forEach((product, p) => {
    // A solver cannot count so many, so `toDecisions` rounds these lots up.
    if (
      !stated.discrete &&
      !asked[p].isEmpty &&
      asked[p].least >= BATCHES_TOO_FINE_TO_COUNT * product.batchSize
    )
      product.batchSize = 0;
  });
  const plant = { ...rescale(stated, workingUnits(stated, asked, handled)), problem };
  return { ...plant, doubt: doubtAbout(plant) };
}
