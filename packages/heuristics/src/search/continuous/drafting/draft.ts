import { type Plant, type Random, range, type Schedule } from "@lotsmith/core";
import { DRAFTS, FAMILY_VISITS, STAGED_DRAFTS, WALKS } from "../../tuning/drafts.ts";
import { type Heat, temperatureAt } from "../../shared/cooling-curve.ts";
import { CrewCharge } from "./crew-charge.ts";
import { FamilyPlanner, type Group } from "./family-planner.ts";
import { Line } from "./line.ts";
import { lotsOn, takeLots } from "./line-lots.ts";
import { Members } from "./members.ts";
import { stepPrices } from "./price-steps.ts";
import { ProductPlanner } from "./product-planner.ts";
import { resequence } from "./resequence.ts";
import { scalesOf } from "./scales.ts";
import { depthsOf, withoutRepeats } from "./stages.ts";
import { DECLINED, Stock } from "./stock.ts";
import { TimeCharge } from "./time-charge.ts";
import { WalkPlanner } from "./walks/walk-planner.ts";

/** For a draft of a part of a plant. */
export interface DraftSetting {
  /** By machine and period, from an earlier draft. */
  timePrices?: ArrayLike<number>[];
  /** By period. It is then fixed, and stands in for the warehouse's limit. */
  rent?: number[];
  /** Products from this one on keep their lots. */
  firstHeld?: number;
  /** Whether annealing gives the plan its shape anyway. It then leaves families' visits and shared excess to that. */
  isOnlyAStart?: boolean;
  /** Whether it plans each machine's whole walk too, which makes a sweep some three times as long. */
  plansWalks?: boolean;
  /** Where the plant's periods are followed by others: each machine's next route or `CLEAN`, and how many. */
  sequel?: { routes: number[]; periods: number };
}

/**
 * A plan whose lots each serve whole periods, with time and warehouse room priced instead of limited. That needs no
 * linear program, so a whole product is planned afresh in microseconds, however large the plant. It has a good plan's
 * shape, and wants sizing under the real limits.
 */
export class Draft {
  readonly lines: Line[];
  readonly charges: TimeCharge[];
  /** About what a lot costs, whatever its size. */
  readonly usualLotCost: number;
  sweeps = 0;
  readonly #plant: Plant;
  readonly #random: Random;
  readonly #products: ProductPlanner;
  readonly #families: FamilyPlanner;
  readonly #members: Members;
  readonly #walks: WalkPlanner | undefined;
  readonly #stock: Stock;
  readonly #crews: CrewCharge;
  /** Parents before components. Products are in the order of their first machine, so that its tables stay in the processor's cache. */
  readonly #stages: { groups: Group[]; products: number[] }[];
  readonly #overloadPrices: number[];
  #replans = 0;
  #steps = 0;

  constructor(
    stated: Plant,
    start: Schedule,
    random: Random,
    {
      timePrices,
      rent,
      firstHeld = stated.products.length,
      isOnlyAStart = false,
      plansWalks = false,
      sequel,
    }: DraftSetting = {},
  ) {
    const plant = withoutRepeats(stated);
    const { machines, products, orders } = plant;
    const scales = scalesOf(plant);
    [this.#plant, this.#random, this.usualLotCost] = [plant, random, scales.lotCost];
    this.lines = machines.map((machine, m) => new Line(machine, scales.forbidden, sequel?.routes[m]));
    this.charges = machines.map((machine, m) => new TimeCharge(machine, scales.stiffness[m]));
    this.#overloadPrices = isOnlyAStart ? machines.map(() => 0) : scales.overloadPrices;
    this.#crews = new CrewCharge(plant, this.lines, scales.lotCost);
    this.#stock = new Stock(plant, this.lines, this.#crews, scales, rent, sequel?.periods);
    const parts = { plant, lines: this.lines, charges: this.charges, crews: this.#crews, stock: this.#stock };
    const members = (this.#members = new Members(parts));
    this.#products = new ProductPlanner(parts, random);
    this.#families = new FamilyPlanner(plant, members, isOnlyAStart ? 0 : firstHeld);
    if (plansWalks) this.#walks = new WalkPlanner({ ...parts, members, scales, firstHeld }, random);
    timePrices?.forEach((prices, m) => this.charges[m].prices.set(prices));
    const depths = depthsOf(plant);
    const made = range(firstHeld).filter((product) => products[product].machines.length > 0);
    const depthOf = ({ machine, routes }: Group): number =>
      Math.min(...routes.map((route) => depths[machines[machine].routes[route].product]));
    this.#stages = [...new Set(depths)]
      .sort((a, b) => a - b)
      .map((depth) => ({
        groups: this.#families.groups.filter((group) => depthOf(group) === depth),
        products: made
          .filter((product) => depths[product] === depth)
          .sort((a, b) => products[a].machines[0] - products[b].machines[0]),
      }));
    orders.forEach(({ required, last }, order) => required && this.#stock.deliver(order, last));
    for (const { order, period } of start.deliveries) this.#stock.deliver(order, period);
    takeLots(this.lines, start.lots);
  }

  /** Counts work without the clock. */
  get steps(): number {
    const planners = [this.#products, this.#families, this.#members, this.#walks];
    return planners.reduce((total, each) => total + (each?.steps ?? 0), this.#steps) / DRAFTS.stepsInAStep;
  }

  /** Plans every product and order once more, each against the others as they stand. */
  sweep(temperature: number, shouldStop: () => boolean): void {
    const random = this.#random;
    this.sweeps++;
    const planned = new Set<number>();
    const walked = this.#replanWalks(planned, temperature, shouldStop);
    for (const { groups, products } of this.#stages) {
      const others = groups.filter(({ machine }) => !walked.has(machine));
      if (!this.#sweepStage(others, products, new Set(planned), temperature, shouldStop)) return;
    }
    this.#plant.orders.forEach((_, each) => this.#reconsider(each));
    this.lines.forEach((line, m) => {
      line.counts.forEach((count, period) => {
        const tries = Math.floor(count * DRAFTS.stretchesPerLot + random.fraction());
        resequence(line, period, this.#products.timePrice(m, period), temperature, random, tries);
        this.#steps += 4 * tries * count;
      });
    });
    stepPrices(this.charges, this.lines, this.#overloadPrices);
    this.#crews.update(true);
    this.#stock.adjustPrices(
      (m, period) =>
        this.#products.timePrice(m, period) +
        this.#crews.production[m][period] -
        this.#crews.changeover[m][period],
    );
  }

  /**
   * Sweeps while cooling geometrically. Heat is in usual costs of a lot, `stiffness` in shares of the usual one, and
   * `progress` runs from 0 to 1.
   */
  cool(
    { stiffness, ...heat }: Heat & { stiffness?: Heat },
    progress: () => number,
    shouldStop: () => boolean,
  ): void {
    do {
      const done = Math.min(1, progress());
      if (stiffness) for (const charge of this.charges) charge.soften(temperatureAt(stiffness, done));
      this.sweep(this.usualLotCost * temperatureAt(heat, done), shouldStop);
    } while (progress() < 1);
  }

  get hasWalks(): boolean {
    return this.#walks !== undefined && this.#walks.machines.length > 0;
  }

  get rent(): number[] {
    return [...this.#stock.rent];
  }

  schedule(): Schedule {
    return {
      lots: lotsOn(this.lines),
      deliveries: this.#stock.deliveries.flatMap((period, order) =>
        period === DECLINED ? [] : { order, period },
      ),
    };
  }

  /** Returns the machines that got a new walk, and adds their products to `planned`. */
  #replanWalks(planned: Set<number>, temperature: number, shouldStop: () => boolean): Set<number> {
    const [walks, walked] = [this.#walks, new Set<number>()];
    if (!walks || temperature < WALKS.leastHeat * this.usualLotCost) return walked;
    for (const machine of this.#random.shuffled(walks.machines)) {
      if (shouldStop() || !walks.isWorthTrying(this.steps * DRAFTS.stepsInAStep)) break;
      for (const product of walks.replan(machine, WALKS.heat * temperature)) {
        this.#replan(product, 0);
        planned.add(product);
        walked.add(machine);
      }
    }
    return walked;
  }

  /** Passes over the products that are `planned`. False if it was stopped. */
  #sweepStage(
    groups: Group[],
    order: number[],
    planned: Set<number>,
    temperature: number,
    shouldStop: () => boolean,
  ): boolean {
    const random = this.#random;
    for (const group of groups) {
      for (const product of this.#replanFamily(group, temperature)) planned.add(product);
      if (shouldStop()) return false;
    }
    for (let k = 0; k < order.length; k++) {
      // A little shuffling, so that no product always chooses first.
      const other = Math.min(order.length - 1, k + random.below(4));
      [order[k], order[other]] = [order[other], order[k]];
      if (!planned.has(order[k])) this.#replan(order[k], temperature);
      if (k % 64 === 63 && shouldStop()) return false;
    }
    return true;
  }

  /** Tries another period for an order, or declining it, and keeps what costs less with its products planned afresh. */
  #reconsider(order: number): void {
    const { lines, first, last, revenue, required } = this.#plant.orders[order];
    const held = this.#stock.deliveries[order];
    const drawn = this.#random.integer(first, last);
    const other = drawn !== held ? drawn : required ? held : DECLINED;
    if (other === held) return;
    const costAt = (period: number): number => {
      for (const { product } of lines) this.#products.takeOut(product);
      this.#stock.deliver(order, period);
      return lines.reduce(
        (total, { product }) => total + this.#products.putIn(product, 0),
        period === DECLINED ? 0 : -revenue[period - first],
      );
    };
    if (costAt(held) <= costAt(other)) costAt(held);
  }

  #replan(product: number, temperature: number): void {
    if (this.#replans++ % STAGED_DRAFTS.productsBetweenCrewPrices === 0) this.#crews.update(false);
    this.#products.takeOut(product);
    this.#products.putIn(product, temperature);
  }

  /** Times a machine's visits to a family afresh, and plans each product around them. Returns the products. */
  #replanFamily(group: Group, temperature: number): number[] {
    const line = this.lines[group.machine];
    const products = this.#random.shuffled(group.routes).map((route) => line.machine.routes[route].product);
    for (const product of products) {
      line.clear(line.machine.routeOf[product]);
    }
    // Its empty lots hold the visits open, so it goes last.
    const marker = products.at(-1)!;
    this.#families.markVisits(
      group,
      this.#products.offer(group.machine, marker, temperature * FAMILY_VISITS.heat),
    );
    for (const product of products) this.#replan(product, temperature);
    return products;
  }
}
