import {
  CLEAN,
  netStockOf,
  type Plant,
  type PlantProduct,
  roomTaken,
  type Schedule,
  type ScheduledLot,
} from "@lotsmith/core";
import type { TimeWindow } from "./time-window.ts";

/** See `TimeWindow`. `net` is the product's net stock by period. */
function handedOnBy({ safetyStock }: PlantProduct, net: number[], last: number): number {
  if (last === net.length - 1) return 0;
  let [surplus, highest] = [Infinity, net[last]];
  for (let period = last; period < net.length; period++) {
    surplus = Math.min(surplus, net[period] - safetyStock[period]);
    highest = Math.max(highest, net[period]);
  }
  return net[last] >= 0 ? net[last] - Math.max(0, surplus) : net[last] - Math.min(0, highest);
}

/**
 * One draft that several workers improve side by side, each in a window of time. A window keeps the stock at its ends,
 * so its products are free to change machine however their routes cross.
 */
export class SharedDraft {
  readonly #plant: Plant;
  /** In running order for each machine. */
  readonly #lotsByPeriod: ScheduledLot[][];
  #netStock: number[][] | undefined;

  constructor(plant: Plant, { lots }: Schedule) {
    this.#plant = plant;
    this.#lotsByPeriod = Array.from({ length: plant.periods }, () => []);
    for (const lot of lots) this.#lotsByPeriod[lot.period].push(lot);
  }

  /** By period, the warehouse room in use. */
  get stored(): number[] {
    return roomTaken(this.#plant, this.#net());
  }

  schedule(): Schedule {
    return { lots: this.#lotsByPeriod.flat(), deliveries: [] };
  }

  cut(first: number, end: number): TimeWindow {
    const { products } = this.#plant;
    const net = this.#net();
    return {
      first,
      end,
      lots: this.#lotsByPeriod.slice(first, end).flat(),
      routesBefore: this.#lastRoutes(this.#lotsByPeriod.slice(0, first).flat()),
      routesAfter: this.#lastRoutes(this.#lotsByPeriod.slice(end).flat().reverse()),
      openingStock: Float64Array.from(products, ({ initialNet }, p) => net[p][first - 1] ?? initialNet),
      handedOn: Float64Array.from(products, (product, p) => handedOnBy(product, net[p], end - 1)),
    };
  }

  paste({ first, end }: TimeWindow, lots: ScheduledLot[]): void {
    for (let period = first; period < end; period++) this.#lotsByPeriod[period] = [];
    for (const lot of lots) this.#lotsByPeriod[lot.period].push(lot);
    this.#netStock = undefined;
  }

  /** As if no sales were lost, since a draft takes those for late ones. */
  #net(): number[][] {
    return (this.#netStock ??= netStockOf(this.#plant, { ...this.schedule(), lostSales: [] }));
  }

  #lastRoutes(lots: ScheduledLot[]): number[] {
    const { machines } = this.#plant;
    const routes = machines.map(() => CLEAN);
    for (const { machine, product } of lots) routes[machine] = machines[machine].routeOf[product];
    return routes;
  }
}
