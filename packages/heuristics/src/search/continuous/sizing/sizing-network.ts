import { type Plant, timeAvailable } from "@lotsmith/core";
import { Layout, type Penalties } from "./layout.ts";
import { LinkRows } from "./link-rows.ts";
import { ArcList, GROUND, Network } from "./network.ts";
import { StockArcs } from "./stock-arcs.ts";

/**
 * The linear program that sizes lots once their sequence is known. A node balances one product or one machine's
 * time in one period, and a side row is the warehouse in one period. A sequence changes only bounds and right sides.
 */
export class SizingNetwork extends Layout {
  readonly network: Network;
  readonly stock: StockArcs;
  readonly links: LinkRows;
  /** The arcs that break a rule when they carry anything. */
  readonly isPenaltyArc: Uint8Array;

  constructor(plant: Plant, penalties: Penalties) {
    super(plant);
    const { products, machines, periods } = plant;
    const arcs = new ArcList((products.length + machines.length) * periods);
    machines.forEach((_, machine) => this.#addMakeArcs(arcs, machine));
    this.links = new LinkRows(this, arcs, penalties);
    machines.forEach((_, machine) => this.#addTimeArcs(arcs, machine, penalties));
    this.stock = new StockArcs(this, arcs, penalties);
    this.network = new Network(arcs, this.stock.firstSideRow);
    this.isPenaltyArc = new Uint8Array(arcs.length);
    for (const arc of arcs.penaltyArcs) this.isPenaltyArc[arc] = 1;
  }

  #addMakeArcs(arcs: ArcList, m: number): void {
    const { products, machines, periods } = this.plant;
    for (let period = 0; period < periods; period++) {
      for (const { product, unitTime, unitCost } of machines[m].routes) {
        const { leadTime, components } = products[product];
        const scale = this.productScale[product];
        const arc = arcs.add(unitCost * scale, 0, GROUND, 0);
        if (period + leadTime < periods) arcs.join(arc, this.stockNode(product, period + leadTime), 1);
        arcs.join(arc, this.timeNode(m, period), (unitTime * scale) / this.timeScale[m]);
        for (const part of components)
          arcs.join(
            arc,
            this.stockNode(part.product, period),
            (-part.quantity * scale) / this.productScale[part.product],
          );
      }
    }
  }

  #addTimeArcs(arcs: ArcList, m: number, { overrun, timePrices }: Penalties): void {
    const penalty = overrun[m];
    const machine = this.plant.machines[m];
    const scale = this.timeScale[m];
    machine.capacity.forEach((capacity, period) => {
      const node = this.timeNode(m, period);
      arcs.rightSide[node] = capacity / scale;
      arcs.firstArc[node] = arcs.add(0, Infinity, node, 1);
      // An arc that may carry nothing gives the node its first price, and leaves the basis as the load meets the limit.
      const guess = Math.min(timePrices?.[m][period] ?? 0, penalty / 2);
      if (guess > 0) arcs.firstArc[node] = arcs.add(-guess * scale, 0, node, 1);
      if (penalty < Infinity) arcs.addPenalty(penalty * scale, node, -1);
      const overtime = timeAvailable(machine, period) - capacity;
      if (overtime > 0) arcs.add(machine.overtimeCost[period] * scale, overtime / scale, node, -1);
    });
  }
}
