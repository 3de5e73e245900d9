import { type Plant, type Random, range, type Schedule, type ScheduledLot } from "@lotsmith/core";
import { PACKING } from "../../tuning/drafts.ts";
import { priceSizes } from "../bound/prices/price-sizes.ts";
import { ItemOutlook } from "./item-outlook.ts";
import { type Item, itemsOn } from "./items.ts";
import { type Cargo, NONE, PeriodPacker, type Tail } from "./period-packer.ts";
import { timeWorth } from "./time-worth.ts";

/** See `PACKING`. */
interface Beam {
  width: number;
  noise: number;
}

/** In running order. */
function lotsOf(whole: Tail, items: Item[], machine: number): ScheduledLot[] {
  const lots: ScheduledLot[] = [];
  for (let tail = whole, period = 0; tail.next; tail = tail.next, period++) {
    const { next, opener, owed, firstLots } = tail;
    const place = (item: number): number => (item === opener ? -1 : Number(item === next.opener));
    const made = range(items.length).filter((item) => firstLots[item] === period);
    for (const item of made.sort((a, b) => place(a) - place(b))) {
      const { product, due } = items[item];
      lots.push({ machine, period, product, quantity: next.owed[item] + due[period] - owed[item] });
    }
  }
  return lots;
}

/**
 * Plans all the lots of a machine on which their order is of no account, by a beam search from the last period back.
 * Unlike a draft, it knows each period's exact load, and so finds the sets of lots that just fill it.
 */
export class MachinePacker {
  readonly #plant: Plant;
  readonly #beam: Beam;
  readonly #random: Random;
  readonly #shouldStop: () => boolean;
  #steps = 0;

  constructor(plant: Plant, beam: Beam, random: Random, shouldStop: () => boolean) {
    [this.#plant, this.#beam, this.#random, this.#shouldStop] = [plant, beam, random, shouldStop];
  }

  get steps(): number {
    return this.#steps / PACKING.stepsInAStep;
  }

  /** The schedule with new lots on one machine. Undefined if it finds none that are all on time. */
  repack(schedule: Schedule, index: number): Schedule | undefined {
    const plant = this.#plant;
    const machine = plant.machines[index];
    const rest = { ...schedule, lots: schedule.lots.filter((lot) => lot.machine !== index) };
    const items = itemsOn(plant, index, rest).map((item) => this.#withNoise(item));
    const outlooks = items.map((item) => new ItemOutlook(item));
    const prices = timeWorth(plant, machine, outlooks, (rounds) => {
      this.#steps += items.length * plant.periods ** 2 * PACKING.stepsToPriceALot;
      return this.#shouldStop() ? 1 : rounds / PACKING.priceRounds;
    });
    for (let tries = 0; tries < PACKING.mostTries && !this.#shouldStop(); tries++) {
      for (const outlook of outlooks) outlook.settle(prices);
      const { best, period } = this.#search({ machine, items, outlooks, prices });
      if (period === 0) return { ...rest, lots: [...rest.lots, ...lotsOf(best, items, index)] };
      // The periods before that one were left with too much. Dearer time makes the later ones hold more, in fewer lots.
      const { share, fading } = PACKING.markUp;
      const rise = share * 2 ** tries * (Math.max(...prices) || priceSizes(plant, machine).rate);
      prices.forEach((_, each) => (prices[each] += rise * fading ** Math.max(0, each + 1 - period)));
    }
    return undefined;
  }

  #withNoise(item: Item): Item {
    const { noise } = this.#beam;
    return {
      ...item,
      lotCosts: item.lotCosts.map((cost) => cost * (1 + this.#random.between(-noise, noise))),
    };
  }

  /** The best of the longest tails, and the period in which it begins. */
  #search(cargo: Cargo): { best: Tail; period: number } {
    const [count, { periods }] = [cargo.items.length, this.#plant];
    const packer = new PeriodPacker(cargo, this.#beam.width, this.#random);
    let tails: Tail[] = [
      {
        score: 0,
        owed: new Float64Array(count),
        firstLots: new Int32Array(count).fill(periods),
        opener: NONE,
      },
    ];
    let period = periods;
    for (; period > 0 && !this.#shouldStop(); period--) {
      const longer = packer.pack(period - 1, tails);
      if (longer.length === 0) break;
      tails = longer;
    }
    this.#steps += packer.steps;
    return { best: tails[0], period };
  }
}
