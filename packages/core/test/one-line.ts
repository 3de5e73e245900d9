import { type Lot, type Machine, parseProblem, type Problem, type Product } from "../src/index.ts";

export interface Changes extends Partial<Problem> {
  line?: Partial<Machine>;
  a?: Partial<Product>;
}

/** One line that makes A and B, with 10 of time in each of three periods. */
export function plant({ line, a, ...rest }: Changes = {}): Problem {
  return parseProblem({
    version: 1,
    periods: 3,
    products: [{ id: "A", ...a }, { id: "B" }, { id: "C" }],
    machines: [
      {
        id: "L",
        capacity: 10,
        products: ["A", "B"].map((product) => ({ product, unitTime: 1 })),
        defaultChangeover: { time: 2, cost: 50 },
        ...line,
      },
    ],
    ...rest,
  });
}

/** Periods are parted by bars: "A4 B2 | | B1" makes 4 of A and 2 of B, idles, then makes 1 of B. */
export function lotsOf(text: string): Lot[] {
  return text.split("|").flatMap((cell, t) =>
    (cell.match(/\S+/g) ?? []).map((lot) => ({
      machine: "L",
      period: String(t + 1),
      product: lot[0],
      quantity: Number(lot.slice(1)),
    })),
  );
}
