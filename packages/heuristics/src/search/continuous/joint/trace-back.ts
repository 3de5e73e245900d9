import { CLEAN, type Schedule, type ScheduledLot, sum } from "@lotsmith/core";
import type { Passage } from "./passages.ts";
import { Sheet } from "./sheet.ts";
import type { Layer, Workshop } from "./workshop.ts";

interface State extends Omit<Layer, "sheet"> {
  point: number[];
  cost: number;
}

const stateIn = ({ sheet, ...layer }: Layer): State => ({ ...layer, ...sheet.cheapest() });

const cheapest = <Item extends { cost: number }>(items: Item[]): Item | undefined =>
  items.reduce<Item | undefined>(
    (best, item) => (item.cost < (best?.cost ?? Infinity) ? item : best),
    undefined,
  );

/** The points of a sheet from which `steps` of the passage's products lead to `point`. */
function sourcesOf(
  sheet: Sheet,
  point: number[],
  { products }: Passage,
  steps: number,
  last: number,
): Sheet | undefined {
  const low = point.map((end, axis) => end - (axis < last && products.includes(axis) ? steps : 0));
  const near = sheet.within({ low, high: point });
  if (!near) return undefined;
  for (let z = near.low[2], at = 0; z <= near.high[2]; z++)
    for (let y = near.low[1]; y <= near.high[1]; y++)
      for (let x = near.low[0]; x <= near.high[0]; x++, at++) {
        const rest = steps - (sum(point) - x - y - z);
        if (products.includes(last) ? rest < 0 : rest !== 0) near.costs[at] = Infinity;
      }
  return near;
}

/** The cheapest of `layers` from which the machine reaches `after`, and its lots on the way. */
function stepBack(
  workshop: Workshop,
  layers: Layer[],
  { machine, period }: Pick<ScheduledLot, "machine" | "period">,
  after: State,
): [State, ScheduledLot[]] {
  const { plant, lattice } = workshop;
  const last = plant.products.length - 1;
  const ways = layers.flatMap((layer) =>
    workshop.options(machine, period, layer.setups[machine]).flatMap(({ passage, steps }) => {
      const setups = layer.setups.with(machine, passage.end);
      const fits = layer.total + steps === after.total && setups.every((at, m) => at === after.setups[m]);
      const sheet = fits && sourcesOf(layer.sheet, after.point, passage, steps, last);
      if (!sheet) return [];
      const before = stateIn({ ...layer, sheet });
      return { before, passage, cost: before.cost + passage.cost };
    }),
  );
  const { before, passage } = cheapest(ways)!;
  const output = ({ point, total }: State, product: number): number =>
    product < last ? point[product] : total - sum(point);
  const walk = [before.setups[machine], ...passage.entered].filter((route) => route !== CLEAN);
  const lots = walk.map((route, k) => {
    const { product } = plant.machines[machine].routes[route];
    const steps = walk.indexOf(route) === k ? output(after, product) - output(before, product) : 0;
    return { machine, period, product, quantity: steps * lattice.step[product] };
  });
  return [before, lots.slice(walk.length > passage.entered.length && lots[0].quantity === 0 ? 1 : 0)];
}

/** The lots that lead to the cheapest of the `final` states. The states inside a period were not kept, and are found again. */
export function traceBack(workshop: Workshop, history: Layer[][], final: Layer[]): Schedule | undefined {
  const { machines, periods } = workshop.plant;
  const lots: ScheduledLot[] = [];
  let state = cheapest(final.map(stateIn));
  if (!state) return undefined;
  for (let period = periods - 1; period >= 0; period--) {
    const most = sum(workshop.mostSteps.map((steps) => steps[period]));
    const near = { low: state.point.map((end) => end - most), high: state.point };
    const within = (layers: Layer[]): Layer[] =>
      layers.flatMap((layer) => {
        const sheet = layer.sheet.within(near);
        return sheet ? { ...layer, sheet } : [];
      });
    const stages = [within(history[period])];
    while (stages.length < machines.length)
      stages.push(within(workshop.advance(stages.at(-1)!, stages.length - 1, period, () => false)!));
    for (let machine = machines.length - 1; machine >= 0; machine--) {
      const [before, own]: [State, ScheduledLot[]] = stepBack(
        workshop,
        stages[machine],
        { machine, period },
        state,
      );
      lots.unshift(...own);
      state = before;
    }
  }
  return { lots: lots.toSorted((a, b) => a.machine - b.machine), deliveries: [] };
}
