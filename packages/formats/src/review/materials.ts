// What must be bought by when.
import { formatNumber, indexById, type Problem } from "@lotsmith/core";
import { LEAST_SHOWN, type Movements, movementsOf, periodsWith } from "./movements.ts";
import type { Review } from "./review.ts";

/** A product that no machine makes. Its lists are by period. */
export interface Material {
  id: string;
  initialStock: number;
  received: number[];
  /** By lots, and by its own demand and orders. */
  used: number[];
  stock: number[];
  /** The first period, from its first use on, that ends with none left. */
  runsOut: number | undefined;
  /** What more would have to arrive for nothing to be late or lost. */
  wanting: number[];
}

/** The indices of the products that no machine makes, and that are used or bought. */
export function boughtProducts({ products, machines }: Problem): number[] {
  const made = new Set(machines.flatMap((machine) => machine.products.map(({ product }) => product)));
  const parts = new Set(products.flatMap(({ components = [] }) => components.map(({ product }) => product)));
  return products.flatMap(({ id, receipts }, p) =>
    !made.has(id) && (parts.has(id) || receipts !== undefined) ? [p] : [],
  );
}

/** Every product, each after all that it is a component of. */
function topDown({ products }: Problem, productOf: Map<string, number>): number[] {
  const partsOf = products.map(({ components = [] }) =>
    components.map(({ product }) => productOf.get(product)!),
  );
  const waiting = products.map(() => 0);
  for (const part of partsOf.flat()) waiting[part]++;
  const order = [...waiting.keys()].filter((p) => waiting[p] === 0);
  for (const p of order) for (const part of partsOf[p]) if (--waiting[part] === 0) order.push(part);
  return order;
}

/**
 * By period, how much more must have arrived so far to cover backlog, lost sales and `asked`, the parents' further
 * use so far. It falls again where the plan makes the same units later, as those only have to come sooner.
 */
function moreSoFar({ arrived, lost }: Movements, net: number[], asked: number[] | undefined): number[] {
  let [lostSoFar, more] = [0, 0];
  return net.map((stock, t) => {
    lostSoFar += lost[t];
    return (more = Math.max(0, more - arrived[t], lostSoFar + (asked?.[t] ?? 0) - stock));
  });
}

/** Follows late and lost demand down the bill of materials, with its lead times, and nets it against stock on the way. */
export function materialsOf(review: Review): Material[] {
  const { problem, periods, netStock } = review;
  const bought = boughtProducts(problem);
  if (bought.length === 0 || !review.hasPlan) return [];
  const [productOf, movements] = [indexById(problem.products), movementsOf(review)];
  const [asked, isBought] = [new Map<number, number[]>(), new Set(bought)];
  for (const p of topDown(problem, productOf)) {
    const { components = [], leadTime = 0 } = problem.products[p];
    const more =
      components.length > 0 && !isBought.has(p) ? moreSoFar(movements(p), netStock[p], asked.get(p)) : [];
    for (const { product, quantity } of more.some(Boolean) && leadTime < periods.length ? components : []) {
      const part = productOf.get(product)!;
      // What would arrive after the horizon serves nothing, so the last figure holds.
      const soFar = periods.map(
        (_, t) => (asked.get(part)?.[t] ?? 0) + quantity * (more[t + leadTime] ?? more.at(-1)),
      );
      asked.set(part, soFar);
    }
  }
  return bought.map((p) => {
    const [own, stock] = [movements(p), netStock[p]];
    const used = own.used.map((units, t) => units + own.demand[t] - own.lost[t] + own.ordered[t]);
    const more = moreSoFar(own, stock, asked.get(p));
    const wanting = more.map((units, t) => units - (more[t - 1] ?? 0));
    const first = used.findIndex((units, t) => units + wanting[t] > LEAST_SHOWN);
    const runsOut = stock.findIndex((units, t) => first >= 0 && t >= first && units <= LEAST_SHOWN);
    const { id, initialStock = 0 } = problem.products[p];
    return {
      id,
      initialStock,
      received: own.received,
      used,
      stock,
      runsOut: runsOut < 0 ? undefined : runsOut,
      wanting,
    };
  });
}

/** Such as "400 by W2, 150 by W4". */
export function amountsBy(periods: string[], amounts: number[], word: "by" | "in", most: number): string {
  const when = periodsWith(amounts);
  const shown = when.slice(0, most).map((t) => `${formatNumber(amounts[t])} ${word} ${periods[t]}`);
  return [...shown, ...(when.length > most ? ["…"] : [])].join(", ");
}

/** Those of which more is needed come first, the soonest first, and then those that run out. */
export function byUrgency(materials: Material[]): Material[] {
  const rank = new Map(
    materials.map((material) => {
      const { wanting, runsOut = wanting.length } = material;
      return [material, periodsWith(wanting)[0] ?? wanting.length + runsOut];
    }),
  );
  return materials.toSorted((a, b) => rank.get(a)! - rank.get(b)!);
}
