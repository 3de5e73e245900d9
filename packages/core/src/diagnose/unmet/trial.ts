import { TOLERANCE } from "../../check/assessment.ts";
import { range, sum } from "../../numbers.ts";
import type { Lot } from "../../problem/problem.ts";
import type { Maker, PlanFacts } from "./plan-facts.ts";
import { batchOf, type Limit, type Slot, slotIn } from "./slots.ts";

/** Keeps a tiny largest lot from filling the memory. The last lot takes the rest, and fails its check. */
const MOST_LOTS = 1000;

/** A product that a trial needs more of by a period than the plan has or can make. */
export interface Obstacle {
  product: number;
  period: number;
  /** The product that it is needed for. */
  parent?: number;
  /** What is full in each period up to `period`. Empty where no route could bring it in time. */
  limits: Limit[];
}

/** More of a product, from outside the plant. */
export interface Supply {
  product: number;
  period: number;
  quantity: number;
}

export interface TrialStyle {
  /** Of the slots that fit, whether to take the latest or the one that makes least. */
  prefers: "latest" | "smallest";
  /** How later lots give up what is now made earlier. `in stock` ignores the lots' own rules, and so proves no plan. */
  givesBack: "in stock" | "in lots" | "nothing";
}

/**
 * A plan with a little more asked of it. All else stays where it is: the trial adds lots for what is asked and for
 * their components, passes limits where it must, and notes what stood in the way.
 */
export class Trial {
  readonly obstacles: Obstacle[] = [];
  readonly supplies: Supply[] = [];
  /** By machine, for those that differ from the plan. */
  readonly lots = new Map<number, Lot[][]>();
  /** By product and period, the change in net stock. */
  readonly change = new Map<number, Float64Array>();
  readonly #facts: PlanFacts;
  readonly #style: TrialStyle;
  readonly #waiting = new Set<number>();
  readonly #parents = new Map<number, number>();
  /** By product: a period in which it must be no later than this. Elsewhere it may be as late as in the plan. */
  readonly #goals = new Map<number, { period: number; net: number }>();

  constructor(facts: PlanFacts, style: TrialStyle) {
    this.#facts = facts;
    this.#style = style;
  }

  /** Takes `quantity` more of a product in a period, whose net stock must then be `net` or more. */
  ask(product: number, period: number, quantity: number, net: number): void {
    this.#shift(product, period, -quantity);
    this.#goals.set(product, { period, net });
  }

  /** False if some product has no place among the lots, whatever time there is. */
  complete(): boolean {
    const { rank } = this.#facts;
    while (this.#waiting.size > 0) {
      const product = [...this.#waiting].reduce((a, b) => (rank[b] < rank[a] ? b : a));
      if (!this.#provide(product)) return false;
      this.#waiting.delete(product);
    }
    return true;
  }

  #shift(product: number, from: number, quantity: number): void {
    const change = this.change.get(product) ?? new Float64Array(this.#facts.periods.length);
    for (let t = from; t < change.length; t++) change[t] += quantity;
    this.change.set(product, change);
    this.#waiting.add(product);
  }

  #make(product: number, period: number, quantity: number): void {
    this.#shift(product, period + (this.#facts.problem.products[product].leadTime ?? 0), quantity);
    for (const part of this.#facts.components[product]) {
      this.#shift(part.product, period, -part.quantity * quantity);
      if (!this.#parents.has(part.product)) this.#parents.set(part.product, product);
    }
  }

  #provide(product: number): boolean {
    const [change, goal] = [this.change.get(product)!, this.#goals.get(product)];
    const lacking = this.#facts.assessment.netStock[product].map((net, t) => {
      const lack = (t === goal?.period ? goal.net : Math.min(0, net)) - net - change[t];
      return lack > TOLERANCE * Math.max(Math.abs(net), Math.abs(change[t])) ? lack : 0;
    });
    const [due, quantity] = [lacking.findIndex((lack) => lack > 0), Math.max(...lacking)];
    if (due < 0) return true;
    const obstacle = { product, parent: this.#parents.get(product) };
    const places = this.#placesFor(product, due);
    if (places.length === 0) {
      this.obstacles.push({ ...obstacle, period: due, limits: [] });
      this.supplies.push({ product, period: due, quantity });
      this.#shift(product, due, quantity);
      return true;
    }
    const slots = places.flatMap(
      ([maker, t]) => slotIn(this.#facts, maker, this.#lotsOn(maker.machine), t, quantity) ?? [],
    );
    if (slots.length === 0) return false;
    const slot = this.#choose(slots);
    if (sum(slots.map(({ room }) => room)) < quantity * (1 - TOLERANCE)) {
      const limits = new Map(
        slots.flatMap(({ passes }) => passes).map((each) => [each.kind + each.index, each]),
      );
      this.obstacles.push({ ...obstacle, period: places[0][1], limits: [...limits.values()] });
    }
    this.#fill(product, slot);
    if (this.#style.givesBack !== "nothing") this.#giveBack(product, slot.period, due);
    return true;
  }

  /** The machines and periods whose lots are in stock by `due`, latest first. */
  #placesFor(product: number, due: number): [Maker, number][] {
    const { makers, problem } = this.#facts;
    return range(Math.max(0, due + 1 - (problem.products[product].leadTime ?? 0)))
      .reverse()
      .flatMap((t) =>
        makers[product]
          .filter(({ first, last, pinnedIn }) => t >= first && t <= last && !pinnedIn.has(t))
          .map((maker): [Maker, number] => [maker, t]),
      );
  }

  #choose(slots: Slot[]): Slot {
    const fitting = slots.filter(({ passes }) => passes.length === 0);
    const bySize = this.#style.prefers === "smallest" && fitting.length > 0;
    return (fitting.length > 0 ? fitting : slots).reduce((a, b) => {
      if (!bySize && b.period < a.period) return a;
      return (b.overflow - a.overflow || b.quantity - a.quantity) < 0 ? b : a;
    });
  }

  #lotsOn(machine: number): Lot[][] {
    return this.lots.get(machine) ?? this.#facts.lots[machine];
  }

  #replace(machine: number, period: number, cell: Lot[]): void {
    this.lots.set(machine, this.#lotsOn(machine).with(period, cell));
  }

  #fill(p: number, { maker: { machine, route }, period, position, joins, quantity }: Slot): void {
    const { problem, periods } = this.#facts;
    const [cell, batch] = [this.#lotsOn(machine)[period], batchOf(this.#facts, p)];
    const { product, maxLot = Infinity } = route;
    const total = quantity + (joins ? cell[position].quantity : 0);
    const size = Math.min(total, batch ? batch * Math.max(1, Math.floor(maxLot / batch + 1e-9)) : maxLot);
    const lots = range(Math.min(MOST_LOTS, Math.ceil(total / size - 1e-9))).map((k) => ({
      machine: problem.machines[machine].id,
      period: periods[period],
      product,
      quantity: k + 1 < MOST_LOTS ? Math.min(size, total - k * size) : total - k * size,
    }));
    this.#replace(machine, period, cell.toSpliced(position, joins ? 1 : 0, ...lots));
    this.#make(p, period, quantity);
  }

  /** Lots that arrive after `due` make less, as far as stock then stays what it is in the plan. */
  #giveBack(p: number, made: number, due: number): void {
    const { makers, periods, problem } = this.#facts;
    const { id, leadTime = 0 } = problem.products[p];
    const batch = batchOf(this.#facts, p);
    for (let t = Math.max(made, due - leadTime) + 1; t + leadTime < periods.length; t++)
      for (const { machine, route } of makers[p].filter(({ pinnedIn }) => !pinnedIn.has(t))) {
        const cell = this.#lotsOn(machine)[t];
        const k = cell.findLastIndex(({ product }) => product === id);
        if (k < 0) continue;
        const surplus = Math.min(...this.change.get(p)!.subarray(t + leadTime));
        if (surplus <= 0) return;
        const { quantity } = cell[k];
        if (this.#style.givesBack === "in stock") {
          this.#make(p, t, -Math.min(surplus, quantity));
          continue;
        }
        const spare = Math.max(0, Math.min(surplus, quantity - (route.minLot ?? 0)));
        const goes = surplus >= quantity * (1 - 1e-9);
        const less = goes ? quantity : batch ? batch * Math.floor(spare / batch + 1e-9) : spare;
        this.#replace(
          machine,
          t,
          goes ? cell.toSpliced(k, 1) : cell.with(k, { ...cell[k], quantity: quantity - less }),
        );
        this.#make(p, t, -less);
      }
  }
}
