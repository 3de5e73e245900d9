import { type Plant, range, sum, sumOf, type Term } from "@lotsmith/core";
import { type Separator, valueOf } from "../../shared/cut-loop.ts";
import { LEAST_VIOLATION, type ProductColumns, scaled, startUp } from "./cut.ts";

/** An order that is delivered before the product's first setup from some period on comes from the stock then. */
export function orderCuts(
  plant: Plant,
  { product, choices, stock }: ProductColumns,
  deliver: number[][],
): Separator {
  const lines = plant.orders.flatMap((order, k) =>
    order.lines
      .filter((line) => line.product === product && deliver[k].length > 0)
      .map(({ quantity }) => ({ ...order, quantity, columns: deliver[k] })),
  );
  const total = sum(lines.map((line) => line.quantity));
  const initialStock = Math.max(0, plant.products[product].initialNet);

  /** Negative if the order is delivered from `from` to `to`, with no setup in those periods. */
  const setupsLessDelivery = (line: (typeof lines)[number], from: number, to: number): Term[] => [
    ...choices.flatMap((row) => [
      ...sumOf([row[from].setup]),
      ...row.slice(from + 1, to + 1).flatMap(startUp),
    ]),
    ...sumOf(line.columns.slice(Math.max(0, from - line.first), to + 1 - line.first), -1),
  ];

  return (values) =>
    range(plant.periods).flatMap((from) => {
      const terms: Term[] = from > 0 ? [[stock[from - 1], 1]] : [];
      for (const line of lines) {
        const [worst] = range(line.last + 1)
          .slice(Math.max(from, line.first))
          .map((to) => setupsLessDelivery(line, from, to))
          .sort((a, b) => valueOf(a, values) - valueOf(b, values));
        if (worst && valueOf(worst, values) < -1e-9) terms.push(...scaled(worst, line.quantity));
      }
      const least = from > 0 ? 0 : -initialStock;
      if (total === 0 || least - valueOf(terms, values) <= (LEAST_VIOLATION * total) / lines.length)
        return [];
      return { terms: scaled(terms, 1 / total), least: least / total };
    });
}
