import {
  addQuantity,
  addStockBalance,
  type ModelBuilder,
  type Plant,
  type PlantRoute,
  range,
  type ScheduledLot,
  type StockBalance,
  sumOf,
  type Term,
  timeAvailable,
} from "@lotsmith/core";

export interface LotPlace {
  machine: number;
  period: number;
  product: number;
  slot?: number;
}

/** The column for the size of one lot. It counts batches where the product has them. */
export interface LotSize {
  place: LotPlace;
  route: PlantRoute;
  column: number;
  /** Units of product for each unit of the column. */
  unit: number;
  /** The column's upper bound. */
  most: number;
}

export function timeToMake({ column, unit, route }: LotSize): Term {
  return [column, unit * route.unitTime];
}

export function lotOf({ place, column, unit }: LotSize, values: ArrayLike<number>): ScheduledLot {
  const { machine, period, product } = place;
  return { machine, period, product, quantity: unit * values[column] };
}

/** The lot sizes of a model, and what follows from them however lots are set up and sequenced. */
export class Production {
  readonly #builder: ModelBuilder;
  readonly #plant: Plant;
  /** As `[product][period]`, what each machine makes. */
  readonly #made: Term[][][];

  constructor(builder: ModelBuilder, plant: Plant) {
    this.#builder = builder;
    this.#plant = plant;
    this.#made = plant.products.map(() => range(plant.periods).map((): Term[] => []));
  }

  /** All that a machine makes of a product in a period, as one lot. */
  addLot(place: LotPlace): LotSize {
    return this.#addTotal(place, 1);
  }

  /** The same in `count` parts. Each may take `share` of the period, or as long as a minimum lot or batch needs. */
  addParts(place: LotPlace, count: number, share = 1): LotSize[] {
    const total = this.#addTotal(place, count);
    const { route, unit } = total;
    const { batchSize } = this.#plant.products[place.product];
    const time = share * timeAvailable(this.#plant.machines[place.machine], place.period);
    const fitting = Math.max(route.minLot, route.unitTime > 0 ? time / route.unitTime : Infinity) / unit;
    const most = Math.min(total.most, batchSize ? Math.ceil(fitting - 1e-9) : fitting);
    const parts = range(count).map((slot): LotSize => {
      const tag = { kind: "part", ...place, slot };
      const column = this.#builder[batchSize ? "integer" : "continuous"](tag, { upper: most });
      return { place: { ...place, slot }, route, column, unit, most };
    });
    const columns = parts.map(({ column }) => column);
    this.#builder.equal({ kind: "parts", ...place }, [...sumOf(columns), [total.column, -1]], 0);
    return parts;
  }

  /** Nothing is made unless `setUp` adds up to 1 or more. */
  requireSetup({ place, column, most }: LotSize, setUp: Term[], kind = "needsSetup"): void {
    const allowed = setUp.map(([setup, sign]): Term => [setup, -sign * most]);
    this.#builder.atMost({ kind, ...place }, [[column, 1], ...allowed], 0);
  }

  /** The lot is at least the minimum when `isNew` adds up to 1. */
  requireMinimum({ place, column, unit, route }: LotSize, isNew: Term[]): void {
    if (route.minLot === 0) return;
    const needed = isNew.map(([setup, sign]): Term => [setup, (-sign * route.minLot) / unit]);
    this.#builder.atLeast({ kind: "minimumLot", ...place }, [[column, 1], ...needed], 0);
  }

  /** Keeps the number of lots that a machine lists in a period within its limits. */
  limitLotCount(cell: { machine: number; period: number }, listed: number[]): void {
    const { mustStart, maxLots } = this.#plant.machines[cell.machine];
    const least = mustStart && cell.period === 0 ? 1 : 0;
    if (least === 0 && maxLots >= listed.length) return;
    this.#builder.between({ kind: "lotCount", ...cell }, least, sumOf(listed), maxLots);
  }

  /** Call once, after the last lot: what is made meets demand and orders. */
  balance(): StockBalance {
    return addStockBalance(this.#builder, this.#plant, (product, period) => this.#made[product][period]);
  }

  #addTotal(place: LotPlace, lots: number): LotSize {
    const { routes, routeOf } = this.#plant.machines[place.machine];
    const route = routes[routeOf[place.product]];
    const { column, unit, most } = addQuantity(this.#builder, this.#plant, place, {
      forced: lots * route.minLot,
    });
    this.#made[place.product][place.period].push([column, unit]);
    return { place, route, column, unit, most: most / unit };
  }
}
