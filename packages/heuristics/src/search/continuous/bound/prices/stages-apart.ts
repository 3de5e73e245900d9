import { billOf, type Plant, type PlantProduct } from "@lotsmith/core";
import { echelonDemand } from "../net-demand.ts";

/** The period in which a product that arrives in `period` takes its components; the first, if it is too early for that. */
export function periodOfUse({ leadTime }: PlantProduct, period: number): number {
  return period > leadTime ? period - leadTime : 0;
}

/** A bought material has nothing to plan. */
export function isBought({ machines, components }: PlantProduct): boolean {
  return machines.length + components.length === 0;
}

/**
 * The plant with no components. Each that is made has its echelon demand instead. `StagePrices` charges for its real
 * stock, and refunds its holding cost here, which is kept only to give prices their scale. It may be late if a product that it goes into may, and may give up what their lost sales would have taken.
 */
export function stagesApart(plant: Plant): Plant {
  const { parentsFirst, usedIn } = billOf(plant.products);
  const products = plant.products.map((product) => ({ ...product, components: [] }));
  const [zeros, unlimited] = [0, Infinity].map((value) => plant.periodIds.map(() => value));
  for (const component of parentsFirst.filter((product) => usedIn[product].length > 0)) {
    const isPlanned = !isBought(plant.products[component]);
    const losable = [...products[component].losable];
    for (const { product, quantity } of usedIn[component])
      products[product].losable.forEach((amount, period) => {
        losable[periodOfUse(products[product], period)] += quantity * amount;
      });
    const mayBeLate = usedIn[component].some(({ product }) => products[product].backlogCost < Infinity);
    Object.assign(products[component], {
      demand: isPlanned ? echelonDemand(plant)[component].due : zeros,
      losable: isPlanned ? losable : zeros,
      backlogCost: isPlanned && mayBeLate ? 0 : Infinity,
      initialNet: 0,
      room: 0,
      safetyStock: zeros,
      maxStock: unlimited,
    } satisfies Partial<PlantProduct>);
  }
  return { ...plant, products };
}
