import { amountNeeded, billOf, type Plant, type PlantProduct, sum } from "@lotsmith/core";
import { type Layout, type Penalties, powerOfTwoNear } from "./layout.ts";
import { type ArcList, GROUND } from "./network.ts";

/** The arcs of stock, backlog and lost sales, and the warehouse's side rows, which must be the last rows. */
export class StockArcs {
  readonly firstSideRow: number;
  /** Costs that no flow changes. */
  constantCost = 0;
  /** By stock node. They are closed while an order is delivered there. */
  readonly lateArcs: number[][] = [];
  /** By stock node, where sales can be lost. */
  readonly lostArcs = new Map<number, number>();
  readonly #layout: Layout;
  readonly #penalties: Penalties;
  readonly #warehouseScale: number;
  readonly #room: number[];
  readonly #stockStep: number[];

  constructor(layout: Layout, arcs: ArcList, penalties: Penalties) {
    const { plant, productScale } = layout;
    const { products } = plant;
    [this.#layout, this.#penalties] = [layout, penalties];
    this.firstSideRow = arcs.rightSide.length;
    this.#room = plant.warehouseCapacity.map((room) => (penalties.rent ? Infinity : room));
    this.#warehouseScale = powerOfTwoNear(
      sum(productScale.map((scale, p) => scale * products[p].room)) / products.length,
    );
    this.#stockStep = stockSteps(plant);
    const mayShip = new Set<number>();
    for (const { lines, first, last } of plant.orders)
      for (const { product } of lines)
        for (let period = first; period <= last; period++) mayShip.add(layout.stockNode(product, period));
    this.#addWarehouse(arcs);
    products.forEach((_, product) => this.#addProduct(arcs, product, mayShip));
  }

  #addWarehouse(arcs: ArcList): void {
    for (const room of this.#room) {
      const row = arcs.rightSide.push(room === Infinity ? 0 : room / this.#warehouseScale) - 1;
      arcs.firstArc.push(arcs.withSide(arcs.add(0, Infinity, GROUND, 0), row, 1));
      if (room < Infinity)
        arcs.withSide(arcs.addPenalty(this.#penalties.overflow * this.#warehouseScale, GROUND, 0), row, -1);
    }
  }

  #addProduct(arcs: ArcList, p: number, mayShip: Set<number>): void {
    const product = this.#layout.plant.products[p];
    const scale = this.#layout.productScale[p];
    let [net, previousRest] = [product.initialNet, product.initialNet];
    product.demand.forEach((due, period) => {
      const node = this.#layout.stockNode(p, period);
      net -= due;
      const rest = partBatch(net, this.#stockStep[p]);
      arcs.rightSide[node] = (due + rest - previousRest) / scale;
      previousRest = rest;
      this.#addCarryArcs(arcs, p, period, rest);
      if (product.losable[period] > 0)
        this.lostArcs.set(
          node,
          arcs.add(product.lostSaleCost * scale, product.losable[period] / scale, node, 1),
        );
      if (product.backlogCost === Infinity || mayShip.has(node))
        arcs.addPenalty(this.#penalties.shortage[p] * scale, node, 1);
    });
  }

  /** Arcs for net stock above and below `rest`, one for each stretch over which its cost is linear. */
  #addCarryArcs(arcs: ArcList, p: number, period: number, rest: number): void {
    const { plant, productScale } = this.#layout;
    const [product, scale] = [plant.products[p], productScale[p]];
    const node = this.#layout.stockNode(p, period);
    const next = period + 1 < plant.periods ? node + 1 : GROUND;
    const cost = (net: number): number =>
      stockCost(product, period, net) +
      Math.max(0, net) * product.room * (this.#penalties.rent?.[period] ?? 0);
    const slope = (from: number, to: number): number =>
      ((cost(to) - cost(from)) / Math.abs(to - from)) * scale;
    const stored = (arc: number): number =>
      this.#room[period] < Infinity
        ? arcs.withSide(arc, this.firstSideRow + period, (scale * product.room) / this.#warehouseScale)
        : arc;
    const addHeld = (from: number, to: number): number =>
      stored(
        arcs.add(
          slope(from, to > from && to < Infinity ? to : from + scale),
          (to - from) / scale,
          node,
          -1,
          next,
          1,
        ),
      );
    const addLate = (from: number, to: number): number =>
      arcs.add(slope(from, to), (from - to) / scale, node, 1, next, -1);
    this.constantCost += cost(rest);
    if (this.#room[period] < Infinity)
      arcs.rightSide[this.firstSideRow + period] -= (rest * product.room) / this.#warehouseScale;

    const [batchSize, most] = [this.#stockStep[p], product.maxStock[period]];
    const safety = Math.max(rest, Math.min(most, product.safetyStock[period]));
    const underSafety = safety - partBatch(safety - rest, batchSize);
    const overSafety = underSafety < safety ? underSafety + batchSize : safety;
    if (underSafety > rest) addHeld(rest, underSafety);
    if (overSafety > underSafety) addHeld(underSafety, overSafety);
    arcs.firstArc[node] = addHeld(overSafety, most);
    if (most < Infinity)
      stored(
        arcs.addPenalty(
          Math.abs(arcs.cost[arcs.firstArc[node]]) + this.#penalties.shortage[p] * scale,
          node,
          -1,
          next,
          1,
        ),
      );

    this.lateArcs[node] = [];
    if (product.backlogCost === Infinity) return;
    const firstLate = rest > 0 ? rest - batchSize : 0;
    if (rest > 0) this.lateArcs[node].push(addLate(rest, firstLate));
    this.lateArcs[node].push(addLate(firstLate, firstLate - amountNeeded(plant, p, 0) - batchSize - scale));
  }
}

/**
 * What is left of `units` beside whole batches. Whatever is made, that much of a batch is in stock unless the
 * product is late. Measuring stock from there makes most optimal flows whole batches by themselves.
 */
function partBatch(units: number, batchSize: number): number {
  if (batchSize === 0) return 0;
  const rest = units - batchSize * Math.floor(units / batchSize + 1e-9);
  return rest > 1e-9 * batchSize ? rest : 0;
}

/** By product, the batch size by which its net stock is measured, or 0 where that would not be faithful. */
function stockSteps({ products, orders, warehouseCapacity }: Plant): number[] {
  const { usedIn } = billOf(products);
  const steps = products.map(({ batchSize, losable, maxStock }, p) =>
    usedIn[p].length > 0 || losable.some((most) => most > 0) || maxStock.some(Number.isFinite)
      ? 0
      : batchSize,
  );
  // The part batch takes warehouse room even while its product is late, which only a roomy warehouse can ignore.
  if (sum(products.map(({ batchSize, room }) => batchSize * room)) > Math.min(...warehouseCapacity) / 10)
    return steps.fill(0);
  for (const { product, quantity } of orders.flatMap((order) => order.lines)) {
    if (partBatch(quantity, steps[product]) > 0) steps[product] = 0;
  }
  return steps;
}

function stockCost(product: PlantProduct, period: number, net: number): number {
  const safetyStock = product.safetyStock[period];
  const shortfall = safetyStock > 0 ? Math.max(0, safetyStock - net) * product.shortfallCost : 0;
  return shortfall + (net >= 0 ? net * product.holdingCost : -net * product.backlogCost);
}
