import type { Machine, Problem, Product } from "@lotsmith/core";

export type Changes = Partial<Record<"Bottle" | "Syrup" | "Cap" | "Sugar", Partial<Product>>> &
  Partial<Record<"Mixer" | "Filler", Partial<Machine>>> &
  Partial<Problem>;

/** 1,000 bottles are due in W3. They take 1,000 caps and 200 of syrup, which rests for a week and takes 100 of sugar. */
export function bottling({ Bottle, Syrup, Cap, Sugar, Mixer, Filler, ...rest }: Changes = {}): Problem {
  const components = [
    { product: "Syrup", quantity: 0.2 },
    { product: "Cap", quantity: 1 },
  ];
  return {
    version: 1,
    periods: ["W1", "W2", "W3"],
    products: [
      { id: "Bottle", demand: [0, 0, 1000], holdingCost: 1, components, ...Bottle },
      {
        id: "Syrup",
        leadTime: 1,
        holdingCost: 0.1,
        components: [{ product: "Sugar", quantity: 0.5 }],
        ...Syrup,
      },
      { id: "Cap", initialStock: 2000, ...Cap },
      { id: "Sugar", initialStock: 500, ...Sugar },
    ],
    machines: [
      { id: "Mixer", capacity: 30, products: [{ product: "Syrup", unitTime: 0.1 }], ...Mixer },
      { id: "Filler", capacity: 20, products: [{ product: "Bottle", unitTime: 0.01 }], ...Filler },
    ],
    ...rest,
  };
}
