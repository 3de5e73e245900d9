import { type Plant, type PlantMachine, sum, type Tag } from "@lotsmith/core";

/** A column's place in the order, compared entry by entry; lower comes first. */
type Rank = (column: Tag, relaxedValue: number) => number[];
type Strategy = (plant: Plant) => Rank;

/** Columns that a strategy says nothing of, such as deliveries when it ranks machines, come last. */
const LAST = Number.MAX_VALUE;

function by(field: "product" | "machine" | "period", keys: number[]): Rank {
  return (column) => [keys[column[field] ?? -1] ?? LAST];
}

const falling = (keys: number[]): number[] => keys.map((key) => -key);

/** (17) */
const productDemand = ({ products }: Plant): number[] => products.map(({ demand }) => sum(demand));

/** (18): how many machines can make each product. */
const flexibility = ({ products }: Plant): number[] => products.map(({ machines }) => machines.length);

/** (19). A product with one machine has no second choice at any price, so it counts as the most discrepant. */
function discrepancy(plant: Plant): number[] {
  return plant.products.map(({ machines }, product) => {
    const [best, second] = machines
      .map((m) => plant.machines[m].routes[plant.machines[m].routeOf[product]].unitTime)
      .sort((a, b) => a - b);
    return second === undefined ? LAST : second - best;
  });
}

/** (20) */
function criticality(plant: Plant): number[] {
  const choices = flexibility(plant);
  return plant.machines.map(
    ({ routes }) => plant.machines.length - Math.min(LAST, ...routes.map(({ product }) => choices[product])),
  );
}

/** (21). The paper calls it efficiency, but it is higher for a slower, dearer machine. */
function meanTimeAndCost({ machines }: Plant): number[] {
  return machines.map(({ routes }) => sum(routes.map((r) => r.unitTime + r.unitCost)) / (routes.length || 1));
}

/** (22) */
function periodDemand({ periodIds, products }: Plant): number[] {
  return periodIds.map((_, period) => sum(products.map(({ demand }) => demand[period])));
}

/** α, by route: the cost of a unit and of every changeover away from the product. */
function influence({ routes, changeoverCost }: PlantMachine): number[] {
  return routes.map(({ unitCost }, route) => unitCost + sum(changeoverCost[route].filter(Number.isFinite)));
}

const chronological: Rank = ({ period = LAST, slot = LAST }) => [period, slot];

/** Araujo et al. (2021), section 4, in the printed sort orders. */
export const STRATEGIES: Record<string, Strategy> = {
  S1: () => chronological,
  S2: (plant) => {
    const busiest = by("period", falling(periodDemand(plant)));
    return (column, value) => [...busiest(column, value), ...chronological(column, value)];
  },
  S3: (plant) => by("product", falling(productDemand(plant))),
  S4: (plant) => by("product", productDemand(plant)),
  S5: (plant) => by("product", flexibility(plant)),
  S6: (plant) => by("product", falling(discrepancy(plant))),
  S7: (plant) => by("machine", meanTimeAndCost(plant)),
  S8: (plant) => by("machine", falling(meanTimeAndCost(plant))),
  S9: (plant) => by("machine", falling(criticality(plant))),
  S10: () => (_, value) => [-Math.abs(value - Math.round(value))],
  S11: ({ machines }) => {
    const alpha = machines.map(influence);
    return ({ machine, product }) =>
      machine === undefined || product === undefined
        ? [LAST]
        : [-alpha[machine][machines[machine].routeOf[product]]];
  },
};

export const TIE_BREAKS = ["S10", "S11"];
/** The strategy that reads the latest relaxed solution. */
export const MOST_FRACTIONAL = "S10";

/** The last tie-break: the indices (i, ℓ, s). */
export const lexicographic: Rank = ({ product = LAST, machine = LAST, period = LAST, slot = LAST }) => [
  product,
  machine,
  period,
  slot,
];
