// Limits on quantities that some optimal plan keeps. Take the optimal plan that makes least, parents first. A lot in it
// can be above both its minimum and all that is still needed only because it uses up components, and only those that
// could not have been left unmade with it.
import { range, sum } from "../../numbers.ts";
import { billOf } from "../../problem/bill-of-materials.ts";
import { onceFor } from "../../problem/once-for.ts";
import { isOpenIn, type Plant, type PlantMachine } from "../../problem/plant.ts";
import { neededOnArrival } from "./amount-needed.ts";
import { timeAvailable } from "./machine-time.ts";
import { mostForced } from "./repeats.ts";

/** The most of a route that the machine can make in a period, whatever is wanted. */
export function mostThatFits(machine: PlantMachine, period: number, route: number): number {
  const terms = machine.routes[route];
  const { unitTime, setupTime, maxLot } = terms;
  if (!isOpenIn(terms, period) || maxLot === 0 || machine.maxLots === 0) return 0;
  const time = timeAvailable(machine, period);
  const lots = Math.min(machine.maxLots, setupTime > 0 ? Math.floor(time / setupTime + 1e-9) : Infinity);
  return Math.min(unitTime > 0 ? Math.max(0, time - setupTime) / unitTime : Infinity, lots && lots * maxLot);
}

/** By period, and one more for the end: the sum of a figure over a product's routes, from that period on. */
function sumsFrom(
  plant: Plant,
  product: number,
  figure: (machine: PlantMachine, period: number, route: number) => number,
): Float64Array {
  const sums = new Float64Array(plant.periods + 1);
  const machines = plant.products[product].machines.map((machine) => plant.machines[machine]);
  for (let period = plant.periods - 1; period >= 0; period--)
    sums[period] =
      sums[period + 1] + sum(machines.map((machine) => figure(machine, period, machine.routeOf[product])));
  return sums;
}

/** What minimum lots and pins force, and a batch for each lot that cannot be cut by less. */
function forcedFrom(plant: Plant, product: number): Float64Array {
  const { batchSize } = plant.products[product];
  return sumsFrom(plant, product, (machine, period, route) =>
    isOpenIn(machine.routes[route], period)
      ? machine.routes[route].pinned[period] || mostForced(machine, period, route) + batchSize
      : 0,
  );
}

/** Whether a unit that nobody wants can be worth making in a period, to be rid of its components. */
function surplusMayPay(plant: Plant, product: number, period: number): boolean {
  const { components, holdingCost, leadTime, room, machines } = plant.products[product];
  const parts = components.map(({ product: part, quantity }) => ({ ...plant.products[part], quantity }));
  const isLimited = (limits: number[]): boolean => limits.findLastIndex(Number.isFinite) >= period;
  const savesRoom = leadTime > 0 || room < sum(parts.map((part) => part.quantity * part.room));
  if (parts.some(({ maxStock }) => isLimited(maxStock)) || (savesRoom && isLimited(plant.warehouseCapacity)))
    return true;
  const left = plant.periods - period;
  const unitCost = Math.min(
    ...machines.map((m) => plant.machines[m].routes[plant.machines[m].routeOf[product]].unitCost),
  );
  const saved = left * sum(parts.map((part) => part.quantity * part.holdingCost));
  return (unitCost + holdingCost * Math.max(0, left - leadTime)) * (1 + 1e-12) < saved;
}

/** By product, figures for the whole horizon that follow from its components. */
interface FromBelow {
  /** The most that there can ever be components for. */
  possible: number;
  /** The most that can be made of components that would be there anyway. */
  ofLeftovers: number;
  /** Whether a component comes in batches. Then no amount is sure to be divisible, and `ofLeftovers` is a guess. */
  restsOnBatches: boolean;
}

function fromBelow(plant: Plant): FromBelow[] {
  const { products } = plant;
  const figures: FromBelow[] = new Array(products.length);
  const [supply, leftovers] = [products.map(() => 0), products.map(() => 0)];
  const { parentsFirst, usedIn } = billOf(products);
  for (const product of parentsFirst.toReversed()) {
    const { components, initialNet, demand, losable, safetyStock } = products[product];
    figures[product] = {
      possible: Math.min(...components.map((part) => supply[part.product] / part.quantity)),
      ofLeftovers: sum(components.map((part) => leftovers[part.product] / part.quantity)),
      restsOnBatches: components.some(
        ({ product: part }) =>
          products[part].machines.length > 0 &&
          (products[part].batchSize > 0 || figures[part].restsOnBatches),
      ),
    };
    if (usedIn[product].length === 0) continue;
    const given =
      Math.max(0, initialNet) + sum(demand.map((due, period) => Math.max(0, losable[period] - due)));
    supply[product] = given + Math.min(figures[product].possible, sumsFrom(plant, product, mostThatFits)[0]);
    leftovers[product] =
      given + sum(safetyStock) + forcedFrom(plant, product)[0] + figures[product].ofLeftovers;
  }
  return figures;
}

const usefulAmounts = onceFor((plant: Plant): { useful: Float64Array[]; areProved: boolean } => {
  const { products, periods } = plant;
  const { parentsFirst } = billOf(products);
  const below = fromBelow(plant);
  const [useful, madeFrom]: Float64Array[][] = [new Array(products.length), new Array(products.length)];
  let areProved = true;
  for (const product of parentsFirst) {
    const { components, leadTime } = products[product];
    const needed = neededOnArrival(plant, product, (parent, period) => madeFrom[parent][period]);
    useful[product] = needed.map((_, period) => needed[period + leadTime] ?? 0);
    if (components.length === 0) continue;
    const { possible, ofLeftovers, restsOnBatches } = below[product];
    const [forced, fits] = [forcedFrom(plant, product), sumsFrom(plant, product, mostThatFits)];
    const mayPay = range(periods).map((period) => surplusMayPay(plant, product, period));
    const physical = Math.min(possible, fits[0]);
    const surplus = restsOnBatches && physical < Infinity ? physical : ofLeftovers;
    if (restsOnBatches && physical === Infinity && mayPay.includes(true)) areProved = false;
    const lastToPay = mayPay.lastIndexOf(true);
    madeFrom[product] = useful[product].map((amount, period) =>
      Math.min(possible, fits[period], amount + forced[period] + (period <= lastToPay ? surplus : 0)),
    );
    useful[product] = useful[product].map((amount, period) =>
      Math.min(possible, amount + (mayPay[period] ? surplus : 0)),
    );
  }
  return { useful, areProved };
});

/** The most of a product that is worth making on one machine in a period, unless minimum lots or a pin force more. */
export function mostUseful(plant: Plant, product: number, period: number): number {
  return usefulAmounts(plant).useful[product][period];
}

/** False where surplus may pay, is made of batches, and takes no time at any stage: nothing then limits it for sure. */
export function usefulAmountsAreProved(plant: Plant): boolean {
  return usefulAmounts(plant).areProved;
}
