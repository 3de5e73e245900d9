import { type Plant, type PlantMachine, sum, timeAvailable } from "@lotsmith/core";

/** Rough magnitudes on a machine. They only steer the search for prices. */
export interface PriceSizes {
  /** The cost of a new lot, changeover included. */
  lot: number;
  /** The time of a period. */
  time: number;
  /** The worth of a unit of time. */
  rate: number;
}

export function priceSizes({ products, periods }: Plant, machine: PlantMachine): PriceSizes {
  const { routes, changeoverCost, capacity } = machine;
  const mean = (values: number[]): number => sum(values) / Math.max(1, values.length);
  const time = mean(capacity.map((_, period) => timeAvailable(machine, period))) || 1;
  const changeover = mean(
    changeoverCost.map((row) => mean(row.filter((cost) => cost > 0 && cost < Infinity))),
  );
  const holding = mean(
    routes.map(({ product }) => (products[product].holdingCost * sum(products[product].demand)) / periods),
  );
  const lot = Math.max(changeover + mean(routes.map((route) => route.setupCost)), holding) || 1;
  return { lot, time, rate: (lot * Math.sqrt(routes.length)) / time };
}
