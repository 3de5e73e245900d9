import { parentsFirst } from "./component-order.ts";
import { onceFor } from "./once-for.ts";
import type { PlantProduct, ProductAmount } from "./plant.ts";

export interface Bill {
  /** By product: those that it is a component of, and how much of it a unit of each takes. */
  usedIn: ProductAmount[][];
  /** Every product, each before its components. */
  parentsFirst: number[];
}

export const billOf = onceFor((products: PlantProduct[]): Bill => {
  const usedIn = products.map((): ProductAmount[] => []);
  products.forEach(({ components }, parent) => {
    for (const { product, quantity } of components) usedIn[product].push({ product: parent, quantity });
  });
  const parts = products.map(({ components }) => components.map(({ product }) => product));
  return { usedIn, parentsFirst: parentsFirst(parts) };
});
