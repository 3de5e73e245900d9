import { billOf, type Plant, range, sumOf, type Term } from "@lotsmith/core";
import { merged, type ProductColumns, scaled } from "./cut.ts";
import { echelonDemand, goesInto, orderedProducts } from "./net-demand.ts";

/**
 * In every plan and period, all that has arrived of a product, with `late` and `lost`, is at least `least`. That counts
 * what its parents use, over all paths of the bill of materials. All are by period.
 */
export interface Needs {
  least: number[];
  /** Backlog, its own or that of the products that it goes into. */
  late: Term[][];
  /** The sales lost so far, likewise. Each period's terms hold those of the periods before. */
  lost: Term[][];
}

/** Terms and a constant. */
export interface Amount {
  terms: Term[];
  constant: number;
}

const column = (index = -1, coefficient = 1): Term[] => (index < 0 ? [] : [[index, coefficient]]);

function remembered<T>(compute: (product: number) => T): (product: number) => T {
  const known = new Map<number, T>();
  return (product) => known.get(product) ?? known.set(product, compute(product)).get(product)!;
}

function runningTotals(amounts: number[], total = 0): number[] {
  return amounts.map((amount) => (total += amount));
}

/** What the stock balances say of each product's echelon: itself, and what of it is in its parents. */
export class Echelons {
  /** By product, whether orders take it or something that it goes into. */
  readonly isOrdered: boolean[];
  readonly #plant: Plant;
  readonly #columns: Map<number, ProductColumns>;

  /** `products` must have the parents of each. */
  constructor(plant: Plant, products: ProductColumns[]) {
    const ordered = orderedProducts(plant);
    this.#plant = plant;
    this.#columns = new Map(products.map((columns) => [columns.product, columns]));
    this.isOrdered = goesInto(plant, (product) => ordered.has(product));
  }

  /** Net of initial stock and receipts at each stage. */
  readonly netNeeds: (product: number) => Needs = remembered((product) => {
    const { due, lastShort } = echelonDemand(this.#plant)[product];
    const { late, lost } = this.#grossNeeds(product, this.netNeeds);
    return {
      least: runningTotals(due),
      late: lastShort.map((period) => late[period] ?? []),
      lost: lastShort.map((period) => lost[period] ?? []),
    };
  });

  /** These hold too with what orders have taken by then deducted. Orders may take initial stock, so that is not netted. */
  readonly needsBesideOrders: (product: number) => Needs = remembered((product) =>
    this.isOrdered[product] ? this.#grossNeeds(product, this.needsBesideOrders) : this.netNeeds(product),
  );

  /** By period, all that has arrived less what orders have taken, in columns of stock so that it has few terms. */
  readonly arrived: (product: number) => Amount[] = remembered((product) => {
    const { stock, backlog, lost = [] } = this.#columns.get(product)!;
    return this.#ownDemand(product).map((constant, period) => {
      const own = [...column(stock[period]), ...column(backlog[period], -1), ...lostBy(lost, period, -1)];
      const used = this.#parents(product, period).flatMap(({ parent, quantity, at }) => {
        const inStock = this.arrived(parent)[at];
        constant += quantity * inStock.constant;
        return scaled([...inStock.terms, ...this.#neverArriving(parent, period)], quantity);
      });
      return { terms: merged([...own, ...used]), constant };
    });
  });

  #ownDemand(product: number): number[] {
    const { demand, initialNet } = this.#plant.products[product];
    return runningTotals(demand, -initialNet);
  }

  /** `at` is when a parent's lots of the period arrive, or the last period. */
  #parents(product: number, period: number): { parent: number; quantity: number; at: number }[] {
    const { products, periods } = this.#plant;
    return billOf(products).usedIn[product].map(({ product: parent, quantity }) => ({
      parent,
      quantity,
      at: Math.min(periods - 1, period + products[parent].leadTime),
    }));
  }

  /** What is made up to a period, and is still on its way as the horizon ends. */
  #neverArriving(product: number, period: number): Term[] {
    const first = Math.max(0, this.#plant.periods - this.#plant.products[product].leadTime);
    return this.#columns
      .get(product)!
      .choices.flatMap((row) => row.slice(first, period + 1))
      .map(({ quantity }) => [quantity.column, quantity.unit]);
  }

  #grossNeeds(product: number, needsOf: (parent: number) => Needs): Needs {
    const { backlog, lost = [] } = this.#columns.get(product)!;
    const needs: Needs = { least: this.#ownDemand(product), late: [], lost: [] };
    for (const period of range(this.#plant.periods)) {
      const [late, gone] = [column(backlog[period]), lostBy(lost, period, 1)];
      for (const { parent, quantity, at } of this.#parents(product, period)) {
        const above = needsOf(parent);
        needs.least[period] += quantity * above.least[at];
        late.push(...scaled(above.late[at], quantity));
        gone.push(...scaled(above.lost[at], quantity));
      }
      needs.late.push(merged(late));
      needs.lost.push(merged(gone));
    }
    return needs;
  }
}

function lostBy(lost: number[], period: number, coefficient: number): Term[] {
  return sumOf(
    lost.filter((index, k) => k <= period && index >= 0),
    coefficient,
  );
}

/** Each column with its largest coefficient: at least as much as any one of the sums. */
export function covering(sums: Term[][]): Term[] {
  const largest = new Map<number, number>();
  for (const [index, coefficient] of sums.flat())
    largest.set(index, Math.max(coefficient, largest.get(index) ?? 0));
  return [...largest];
}
