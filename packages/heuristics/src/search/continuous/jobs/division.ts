import { type Plant, Random, sum, supports } from "@lotsmith/core";
import { CAMPAIGNS, WINDOWS } from "../../tuning/continuous.ts";
import { choicesIn } from "../annealing/region.ts";
import { MachineRota } from "../parts/machine-rota.ts";
import { TIME_WINDOWS } from "../parts/support.ts";

export function isLarge(plant: Plant): boolean {
  return choicesIn(plant) > CAMPAIGNS.leastChoices[isWide(plant) ? "wide" : "narrow"];
}

/** With many routes a machine, few of annealing's blind moves fit, and drafting pays far better. */
function isWide({ machines }: Plant): boolean {
  const routes = machines.map((machine) => machine.routes.length);
  return sum(routes.map((count) => count ** 2)) / sum(routes) >= CAMPAIGNS.wideRoutes;
}

/** In usual cutouts of so many choices: the share of a product's other machines that lie outside, on average. */
function shareOutside(plant: Plant, choices: number): number {
  const [rota, random, any] = [new MachineRota(plant), new Random(1), (): boolean => true];
  let [outside, routes] = [0, 0];
  for (let sample = 0; sample < WINDOWS.sampledCutouts; sample++) {
    const group = new Set(rota.next(choices, any, any, random));
    for (const machine of group)
      for (const { product } of plant.machines[machine].routes) {
        const others = plant.products[product].machines.filter((other) => other !== machine);
        routes++;
        if (others.length > 0) outside += others.filter((other) => !group.has(other)).length / others.length;
      }
  }
  return outside / routes;
}

/** How a large plant is divided among so many workers. */
export class Division {
  readonly choices: number;
  /** Of a usual cutout. */
  readonly partChoices: Record<"drafting" | "annealing", number>;
  /** How many cutouts can be annealed or sized at once. */
  readonly mostParts: number;
  /** How many windows of time are drafted at once; 0 where cutouts are. */
  readonly windows: number;
  readonly style: (typeof CAMPAIGNS.styles)["wide"];
  /** The least work that sizes every machine. */
  readonly sizingOnce: number;

  constructor(plant: Plant, threads: number) {
    const choices = (this.choices = choicesIn(plant));
    // A group can only differ from the last one if there are machines to spare.
    const even = threads > 1 ? choices / (threads + 1) : choices;
    const least = (CAMPAIGNS.fewestMachines * choices) / plant.machines.length;
    const upTo = (most: number): number => Math.max(least, Math.min(even, most));
    const { drafting, annealing } = CAMPAIGNS.mostPartChoices;
    this.partChoices = { drafting: upTo(drafting), annealing: upTo(annealing) };
    this.mostParts = Math.max(1, Math.floor(choices / this.partChoices.annealing));
    this.style = CAMPAIGNS.styles[isWide(plant) ? "wide" : "narrow"];
    this.sizingOnce = CAMPAIGNS.leastWorkPerChoice * choices;
    const isTangled =
      isWide(plant) &&
      supports(TIME_WINDOWS, plant) &&
      shareOutside(plant, this.partChoices.drafting) > WINDOWS.leastOutside;
    const fitting = Math.max(1, Math.floor(plant.periods / WINDOWS.usualLeastPeriods));
    this.windows = isTangled ? Math.min(threads, fitting) : 0;
  }

  /** Of a job on so many choices, in a campaign of `length` that comes to each of them about `rounds` times. */
  workOfAJob(choices: number, length: number, rounds: number, allowance: number): number {
    const share = Math.min(1, choices / this.choices);
    return Math.max(
      CAMPAIGNS.leastWorkPerChoice * choices,
      Math.min((share * length) / rounds, CAMPAIGNS.mostWorkPerChoice * choices, allowance / 4),
    );
  }

  /** A wide plant does without an anneal so short that it would be mostly setting up, and sizes for longer instead. */
  hasTimeToAnneal(length: number): boolean {
    const { draftingShare, fewestAnneals } = this.style;
    return (1 - draftingShare) * length >= fewestAnneals * this.sizingOnce;
  }
}
