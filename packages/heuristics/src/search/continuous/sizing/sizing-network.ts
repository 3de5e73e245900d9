import { amountNeeded, type Plant, type PlantProduct, sum, timeAvailable } from "@lotsmith/core";
import { ArcList, GROUND, Network } from "./network.ts";

/** Prices for breaking a rule, which let the search pass through invalid plans on its way to valid ones. */
export interface Penalties {
  /** By product, for a unit that must not be late and is. */
  shortage: number[];
  /** By machine, for a unit of time beyond capacity and overtime; `Infinity` forbids it. */
  overrun: number[];
  /** For a unit over the warehouse's capacity. */
  overflow: number;
  /** By period, a rent for each unit of room. It stands in for the warehouse's limit, which is then not kept. */
  rent?: number[];
}

/** In working units, where amounts are near 1. */
const LEAST_SCALE = 1e-3;

/** Scaling by a power of two loses no digits. */
function powerOfTwoNear(value: number): number {
  return value > 0 && value < Infinity ? 2 ** Math.round(Math.log2(value)) : 1;
}

/**
 * The linear program that sizes lots once their sequence is known. A node balances one product or one machine's
 * time in one period, and a side row is the warehouse in one period. A sequence changes only bounds and right sides.
 */
export class SizingNetwork {
  readonly network: Network;
  /** By product, the units that a flow of 1 stands for; by machine, the time. */
  readonly productScale: number[];
  readonly timeScale: number[];
  /** Costs that no flow changes. */
  constantCost = 0;
  /** The arcs that break a rule when they carry anything. */
  readonly isPenaltyArc: Uint8Array;
  /** By stock node. They are closed while an order is delivered there. */
  readonly lateArcs: number[][] = [];
  readonly #plant: Plant;
  readonly #firstMakeArc: number[] = [];
  #arcs = new ArcList();
  readonly #penaltyArcs: number[] = [];
  readonly #rightSide: Float64Array;
  readonly #firstArc: Int32Array;
  readonly #firstSideRow: number;
  readonly #warehouseScale: number;
  readonly #room: number[];
  readonly #rent: number[] | undefined;
  readonly #stockStep: number[];

  constructor(plant: Plant, penalties: Penalties) {
    const { products, machines, periods } = plant;
    this.#plant = plant;
    this.#rent = penalties.rent;
    this.#room = plant.warehouseCapacity.map((room) => (penalties.rent ? Infinity : room));
    this.#firstSideRow = 1 + (products.length + machines.length) * periods;
    this.#rightSide = new Float64Array(this.#firstSideRow + periods);
    this.#firstArc = new Int32Array(this.#rightSide.length);
    const mayShip = new Set<number>();
    for (const { lines, first, last } of plant.orders) {
      for (const { product } of lines) {
        for (let period = first; period <= last; period++) mayShip.add(this.stockNode(product, period));
      }
    }
    this.timeScale = machines.map((machine) => powerOfTwoNear(Math.max(...machine.capacity)));
    this.productScale = products.map((_, product) => this.#scaleOf(product));
    this.#warehouseScale = powerOfTwoNear(
      sum(this.productScale.map((scale, p) => scale * products[p].room)) / products.length,
    );
    machines.forEach((_, machine) => this.#addMakeArcs(machine));
    machines.forEach((_, machine) => this.#addTimeArcs(machine, penalties.overrun[machine]));
    this.#addWarehouse(penalties.overflow);
    this.#stockStep = stockSteps(plant);
    products.forEach((_, product) => this.#addStockArcs(product, penalties.shortage[product], mayShip));
    this.network = new Network(this.#arcs, this.#rightSide, this.#firstArc, this.#firstSideRow);
    this.isPenaltyArc = new Uint8Array(this.#arcs.length);
    for (const arc of this.#penaltyArcs) this.isPenaltyArc[arc] = 1;
    // The network has its own copy.
    this.#arcs = new ArcList();
  }

  stockNode(product: number, period: number): number {
    return 1 + product * this.#plant.periods + period;
  }

  timeNode(machine: number, period: number): number {
    return this.stockNode(this.#plant.products.length + machine, period);
  }

  /** The arc of the machine's first route in a period; the other routes follow. These are the network's first arcs. */
  makeArcs(machine: number, period: number): number {
    return this.#firstMakeArc[machine] + period * this.#plant.machines[machine].routes.length;
  }

  /** About a period's output, so that flows of product and of time are of a size. */
  #scaleOf(product: number): number {
    const outputs = this.#plant.products[product].machines.map((m) => {
      const { routes, routeOf } = this.#plant.machines[m];
      return this.timeScale[m] / routes[routeOf[product]].unitTime;
    });
    // What is needed may be only the rounding left over from stock that meets demand, which is no scale.
    const { demand, initialNet } = this.#plant.products[product];
    const handled = amountNeeded(this.#plant, product, 0) + Math.abs(initialNet) + sum(demand.map(Math.abs));
    return powerOfTwoNear(Math.min(...outputs, Math.max(LEAST_SCALE, handled)));
  }

  #addMakeArcs(m: number): void {
    this.#firstMakeArc.push(this.#arcs.length);
    for (let period = 0; period < this.#plant.periods; period++) {
      for (const { product, unitTime, unitCost } of this.#plant.machines[m].routes) {
        const scale = this.productScale[product];
        const time = unitTime > 0 ? this.timeNode(m, period) : GROUND;
        this.#arcs.add(
          unitCost * scale,
          0,
          this.stockNode(product, period),
          1,
          time,
          (unitTime * scale) / this.timeScale[m],
        );
      }
    }
  }

  #addTimeArcs(m: number, penalty: number): void {
    const machine = this.#plant.machines[m];
    const scale = this.timeScale[m];
    machine.capacity.forEach((capacity, period) => {
      const node = this.timeNode(m, period);
      this.#rightSide[node] = capacity / scale;
      this.#firstArc[node] = this.#arcs.add(0, Infinity, node, 1);
      if (penalty < Infinity) this.#penaltyArcs.push(this.#arcs.add(penalty * scale, Infinity, node, -1));
      const overtime = timeAvailable(machine, period) - capacity;
      if (overtime > 0) this.#arcs.add(machine.overtimeCost[period] * scale, overtime / scale, node, -1);
    });
  }

  #addWarehouse(penalty: number): void {
    this.#room.forEach((room, period) => {
      const row = this.#firstSideRow + period;
      this.#firstArc[row] = this.#arcs.withSide(this.#arcs.add(0, Infinity, GROUND, 0), row, 1);
      if (room === Infinity) return;
      this.#rightSide[row] = room / this.#warehouseScale;
      this.#penaltyArcs.push(
        this.#arcs.withSide(this.#arcs.add(penalty * this.#warehouseScale, Infinity, GROUND, 0), row, -1),
      );
    });
  }

  #addStockArcs(p: number, penalty: number, mayShip: Set<number>): void {
    const product = this.#plant.products[p];
    const scale = this.productScale[p];
    let [net, previousRest] = [product.initialNet, product.initialNet];
    product.demand.forEach((due, period) => {
      const node = this.stockNode(p, period);
      net -= due;
      const rest = partBatch(net, this.#stockStep[p]);
      this.#rightSide[node] = (due + rest - previousRest) / scale;
      previousRest = rest;
      this.#addCarryArcs(p, period, rest);
      if (product.backlogCost < Infinity && !mayShip.has(node)) return;
      this.#penaltyArcs.push(this.#arcs.add(penalty * scale, Infinity, node, 1));
    });
  }

  /** Arcs for net stock above and below `rest`, one for each stretch over which its cost is linear. */
  #addCarryArcs(p: number, period: number, rest: number): void {
    const product = this.#plant.products[p];
    const scale = this.productScale[p];
    const node = this.stockNode(p, period);
    const cost = (net: number): number =>
      stockCost(product, period, net) + Math.max(0, net) * product.room * (this.#rent?.[period] ?? 0);
    const addStretch = (from: number, to: number, sign: number, isOpenEnded = false): number => {
      const length = Math.abs(to - from);
      const isStored = sign > 0 && this.#room[period] < Infinity;
      const next = period + 1 < this.#plant.periods ? node + 1 : GROUND;
      const slope = ((cost(to) - cost(from)) / length) * scale;
      const arc = this.#arcs.add(slope, isOpenEnded ? Infinity : length / scale, node, -sign, next, sign);
      const room = (scale * product.room) / this.#warehouseScale;
      return isStored ? this.#arcs.withSide(arc, this.#firstSideRow + period, room) : arc;
    };
    this.constantCost += cost(rest);
    if (this.#room[period] < Infinity)
      this.#rightSide[this.#firstSideRow + period] -= (rest * product.room) / this.#warehouseScale;

    const batchSize = this.#stockStep[p];
    const safety = Math.max(rest, product.safetyStock[period]);
    const underSafety = safety - partBatch(safety - rest, batchSize);
    const overSafety = underSafety < safety ? underSafety + batchSize : safety;
    if (underSafety > rest) addStretch(rest, underSafety, 1);
    if (overSafety > underSafety) addStretch(underSafety, overSafety, 1);
    this.#firstArc[node] = addStretch(overSafety, overSafety + scale, 1, true);

    this.lateArcs[node] = [];
    if (product.backlogCost === Infinity) return;
    const firstLate = rest > 0 ? rest - batchSize : 0;
    if (rest > 0) this.lateArcs[node].push(addStretch(rest, firstLate, -1));
    this.lateArcs[node].push(
      addStretch(firstLate, firstLate - amountNeeded(this.#plant, p, 0) - batchSize - scale, -1),
    );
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
  const steps = products.map((product) => product.batchSize);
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
