import { isOpenIn, type Random, range } from "@lotsmith/core";
import { WALKS } from "../../../tuning/drafts.ts";
import type { Members } from "../members.ts";
import type { DraftParts } from "../product-planner.ts";
import type { Scales } from "../scales.ts";
import { Outlook } from "./outlook.ts";
import type { Stops } from "./stops.ts";
import { type KeptLot, keptLotsOn, layWalk, walkOn } from "./walk-lots.ts";
import { WalkSearch } from "./walk-search.ts";
import { stopsWorthWalking } from "./walkable.ts";
import { costOf, GOES_ON, type Terrain } from "./walk.ts";

/** What a walk is planned against. */
interface Surroundings extends DraftParts {
  members: Members;
  scales: Scales;
  /** Products from this one on keep their lots. */
  firstHeld: number;
}

/**
 * Plans all of a machine's visits at once. Where few changeovers are cheap, a visit is held in place by its neighbours,
 * so that moving one product or family at a time soon freezes.
 */
export class WalkPlanner {
  /** Those that it plans. */
  readonly machines: number[];
  readonly #around: Surroundings;
  readonly #random: Random;
  readonly #stops: (Stops | undefined)[];
  readonly #outlook: Outlook;
  readonly #search: WalkSearch;
  /** Of the searches that beat the walk in hand, and of the others. */
  readonly #stepsThat = { won: 0, lost: 0 };

  constructor(around: Surroundings, random: Random) {
    const { plant, lines, scales } = around;
    [this.#around, this.#random] = [around, random];
    this.#stops = lines.map((line) => stopsWorthWalking(line, scales.lotCost));
    this.machines = range(lines.length).filter((machine) => this.#stops[machine]);
    const most = Math.max(0, ...this.#stops.map((stops) => stops?.count ?? 0));
    this.#outlook = new Outlook(plant.periods, most);
    this.#search = new WalkSearch(plant.periods, most, WALKS.width, WALKS.slack * scales.lotCost);
  }

  get steps(): number {
    return this.#outlook.steps + this.#search.steps;
  }

  /** On some plants the search seldom beats the walk in hand. It then gets little of the draft's work. */
  isWorthTrying(stepsOfDraft: number): boolean {
    const { won, lost } = this.#stepsThat;
    return lost <= WALKS.waste.ofAll * stepsOfDraft + WALKS.waste.ofWins * won;
  }

  /** If it finds a better walk, it fills that with stand-ins, and returns the products that must now be planned. */
  replan(machine: number, temperature: number): number[] {
    const { lines, firstHeld } = this.#around;
    const [line, stops, before] = [lines[machine], this.#stops[machine]!, this.steps];
    const productOf = (route: number): number => line.machine.routes[route].product;
    const free = stops.families.map(({ routes }) => routes.filter((route) => productOf(route) < firstHeld));
    const kept = keptLotsOn(line, firstHeld);
    const terrain = this.#survey(machine, free, kept, temperature);
    const { walk, cost } = this.#search.search(terrain);
    // Where a family's members differ, the walk in hand has found links that are better than the mean ones.
    const isBetter = cost < costOf(walkOn(line, stops), terrain) - stops.savedBy(line);
    this.#stepsThat[isBetter ? "won" : "lost"] += this.steps - before;
    if (!isBetter) return [];
    layWalk(walk, line, terrain, free, kept);
    return this.#random.shuffled(free.flat()).map(productOf);
  }

  #survey(machine: number, free: number[][], kept: KeptLot[][], temperature: number): Terrain {
    const { lines, charges, crews, members, scales } = this.#around;
    const [line, charge, stops, outlook] = [
      lines[machine],
      charges[machine],
      this.#stops[machine]!,
      this.#outlook,
    ];
    const { routes, carryover } = line.machine;
    const periods = line.counts.length;
    const byPeriod = (of: (period: number) => number): Float64Array =>
      line.load.map((_, period) => of(period));
    const prices = byPeriod((period) => charge.settledPrice(period));
    const timePrices = byPeriod((period) => prices[period] + crews.changeover[machine][period]);
    stops.rank(timePrices.reduce((total, price) => total + price) / periods);
    const [cost, missing] = [new Float64Array(periods), new Float64Array(periods)];
    stops.families.forEach((family, stop) => {
      for (let period = 0; period < periods; period++) {
        const isKept = kept[period].some(({ route }) => stops.stopOf[route] === stop);
        const isOpen = isKept || free[stop].some((route) => isOpenIn(routes[route], period));
        const drawn = this.#random.between(0.001, 0.999);
        cost[period] = isOpen
          ? stops.usualCost[stop] + temperature * Math.log(drawn / (1 - drawn))
          : Infinity;
        missing[period] = isKept ? scales.forbidden : 0;
      }
      const described = members.describe(machine, { ...family, routes: free[stop] }, prices);
      outlook.fill(stop, described, { cost, missing, inVain: WALKS.inVain * scales.lotCost });
    });
    const keptTime = byPeriod((period) =>
      kept[period].reduce(
        (total, { route, quantity }) => total + routes[route].setupTime + routes[route].unitTime * quantity,
        0,
      ),
    );
    const beyondPrice = (period: number, load: number): number =>
      charge.total(period, load) - prices[period] * load;
    const least = byPeriod((period) => beyondPrice(period, charge.settledLoad(period)));
    const starts = new Int32Array(periods).fill(carryover ? GOES_ON : stops.count);
    starts[0] = stops.stopOf[line.setupBefore(0)];
    return {
      stops,
      outlook,
      timePrices,
      starts,
      surcharge: (period, load) => beyondPrice(period, keptTime[period] + load) - least[period],
      freeLoad: byPeriod((period) => charge.settledLoad(period) - keptTime[period]),
    };
  }
}
