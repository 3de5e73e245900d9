import { clamp, type Plant, type Random, range } from "@lotsmith/core";

/** The part of a plan in which moves begin. */
export interface Region {
  machines: number[];
  first: number;
  last: number;
  orders: number[];
}

function regionOf(plant: Plant, machines: number[], first: number, last: number): Region {
  const isMade = (product: number): boolean => machines.some((m) => plant.machines[m].routeOf[product] >= 0);
  const orders = range(plant.orders.length).filter((o) => {
    const order = plant.orders[o];
    const isWhole = machines.length === plant.machines.length || order.lines.length === 0;
    return (
      order.first <= last &&
      order.last >= first &&
      (isWhole || order.lines.some((line) => isMade(line.product)))
    );
  });
  return { machines, first, last, orders };
}

export function wholePlant(plant: Plant): Region {
  return regionOf(plant, range(plant.machines.length), 0, plant.periods - 1);
}

export function oneCell({ periods }: Plant, cell: number): Region {
  const period = cell % periods;
  return { machines: [Math.floor(cell / periods)], first: period, last: period, orders: [] };
}

/** Up to `count` machines, each sharing a product with one chosen before it. */
function relatedMachines(plant: Plant, count: number, random: Random): number[] {
  const chosen = [random.below(plant.machines.length)];
  for (let tries = 10 * count; tries > 0 && chosen.length < count; tries--) {
    const { routes } = plant.machines[random.pick(chosen)];
    if (routes.length === 0) continue;
    const other = random.pick(plant.products[random.pick(routes).product].machines);
    if (!chosen.includes(other)) chosen.push(other);
  }
  return chosen;
}

/** Related machines over a window, of about `cells` machine-periods. */
export function randomRegion(plant: Plant, cells: number, random: Random): Region {
  const fewest = Math.ceil(cells / plant.periods);
  const machines = relatedMachines(
    plant,
    random.integer(fewest, Math.max(fewest, Math.min(4, Math.floor(cells / 4)))),
    random,
  );
  const width = clamp(Math.round(cells / machines.length), 1, plant.periods);
  // The window may hang over either end, so that the first and last periods get their share.
  const overhang = Math.floor(width / 3);
  const first = clamp(random.integer(-overhang, plant.periods - width + overhang), 0, plant.periods - width);
  return regionOf(plant, machines, first, first + width - 1);
}

/** How many choices a region holds: what the length of a search in it is scaled by. */
export function sizeOf(plant: Plant, { machines, first, last, orders }: Region): number {
  return machines.reduce(
    (size, m) => size + plant.machines[m].routes.length * (last - first + 1),
    orders.length + 1,
  );
}

export function choicesIn({ machines, periods, orders }: Plant): number {
  return machines.reduce((size, { routes }) => size + routes.length * periods, orders.length + 1);
}
