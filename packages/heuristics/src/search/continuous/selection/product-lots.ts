import type { Plant } from "@lotsmith/core";
import type { Tour } from "./tour.ts";

const NOISE = 1e-9;

/** What one product's lots make, where each need that stock leaves is met by the latest lot that is in time for it. */
export class ProductLots {
  /** Of making and holding, and of the needs that no lot meets. */
  cost = 0;
  /** The first period in which a lot would have to be made for such a need, or -1. */
  lacking = -1;
  /** As `[machine that makes it * periods + period]`. */
  readonly quantities: Float64Array;

  constructor({ products, periods }: Plant, product: number) {
    this.quantities = new Float64Array(products[product].machines.length * periods);
  }

  /** `wanted` is by period, and `shortage` is the price of a unit that no lot meets. */
  size(plant: Plant, product: number, wanted: Float64Array, tours: Tour[], shortage: number): void {
    const { holdingCost, backlogCost, batchSize, initialNet, leadTime, machines } = plant.products[product];
    const { periods } = plant;
    const { quantities } = this;
    let cost = 0;
    let stock = initialNet;
    let source = -1;
    let unitCost = 0;
    this.lacking = -1;
    for (let at = 0; at < quantities.length; at++) quantities[at] = 0;
    for (let period = 0; period < periods; period++) {
      const made = period - leadTime;
      for (let k = 0; made >= 0 && k < machines.length; k++) {
        const { counts, machine } = tours[machines[k]];
        const route = machine.routeOf[product];
        if (counts[route * periods + made] === 0) continue;
        const { minLot } = machine.routes[route];
        source = k * periods + made;
        unitCost = machine.routes[route].unitCost;
        quantities[source] = minLot;
        stock += minLot;
        cost += minLot * unitCost;
      }
      stock -= wanted[period];
      if (stock > -NOISE) cost += holdingCost * stock;
      else if (source >= 0) {
        const more = batchSize > 0 ? batchSize * Math.ceil(-stock / batchSize - NOISE) : -stock;
        quantities[source] += more;
        stock += more;
        cost += more * (unitCost + holdingCost * (made - (source % periods))) + holdingCost * stock;
      } else {
        if (this.lacking < 0 && made >= 0) this.lacking = made;
        // Demand may wait for a later lot, but no order may.
        const mayWait = wanted[period] <= plant.products[product].demand[period] + NOISE;
        cost -= stock * (mayWait ? Math.min(backlogCost, shortage) : shortage);
      }
    }
    this.cost = cost;
  }
}
