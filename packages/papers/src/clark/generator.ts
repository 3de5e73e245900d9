import { type Changeover, type Problem, Random, range, sum } from "@lotsmith/core";
import type { Recipe } from "../shared/recipe.ts";

const FAMILIES = 21;
const WEEKS = 4;
const BACKLOG_FACTOR = 1000;
/** Times are in minutes. */
const CAPACITY = 64 * 60;
const OVERTIME = { limit: 16 * 60, cost: 14 };
const CLEANING = 100;
/** Each week's work as a share of capacity: the last needs stock made earlier, or overtime. */
const LOADS = [0.9, 0.9, 0.95, 1.15];
/** The plant's month is the same for every seed. */
const PLANT_SEED = 1;
const DEMAND_NOISE = 0.2;

interface Family {
  id: string;
  batchTime: number;
  holdingCost: number;
  /** Its demand beside other families'. */
  popularity: number;
  /** It contaminates each family that tolerates less than this. */
  residue: number;
  tolerance: number;
}

function drawFamily(random: Random, index: number): Family {
  return {
    id: `F${index + 1}`,
    batchTime: random.pick([12, 12, 12, 18, 24, 36]),
    holdingCost: random.integer(30, 170),
    popularity: random.fraction() ** 3,
    residue: random.fraction(),
    tolerance: random.between(0.2, 1.3),
  };
}

/** A family that tolerates much and leaves little cleanses the mixer, which breaks the triangle inequality. */
function cleanings(families: Family[], drawTime: () => number): Changeover[] {
  return families.flatMap((from) =>
    families
      .filter((to) => to !== from && from.residue > to.tolerance)
      .map((to) => ({ from: from.id, to: to.id, time: drawTime() })),
  );
}

/** Clark, Morabito and Toso perturb the demand of one month, which they do not print: this one is made up. */
function generate(sizeClass: string, seed: number): Problem {
  const [plant, random] = [new Random(PLANT_SEED), new Random(seed)];
  const families = range(FAMILIES).map((index) => drawFamily(plant, index));
  const work = sum(families.map(({ popularity, batchTime }) => popularity * batchTime));
  const products = families.map(({ id, holdingCost, popularity }) => ({
    id,
    demand: LOADS.map((load) =>
      Math.round(
        ((load * CAPACITY * popularity) / work) * random.between(1 - DEMAND_NOISE, 1 + DEMAND_NOISE),
      ),
    ),
    holdingCost,
    backlogCost: BACKLOG_FACTOR * holdingCost,
    batchSize: 1,
  }));
  const mixer = {
    id: "Mixer",
    capacity: CAPACITY,
    overtime: { ...OVERTIME },
    carryover: sizeClass.startsWith("carryover"),
    products: families.map(({ id, batchTime }) => ({ product: id, unitTime: batchTime, minLot: 1 })),
    // The paper's proposed further test draws each cleaning time from 80 to 120 minutes.
    changeovers: cleanings(families, () =>
      sizeClass.endsWith("varied") ? random.integer(80, 120) : CLEANING,
    ),
    defaultChangeover: { time: 0 },
  };
  return { version: 1, name: `clark-${sizeClass}-${seed}`, periods: WEEKS, products, machines: [mixer] };
}

export const clark: Recipe = {
  name: "clark",
  summary: "one feed mixer with whole batches, overtime and cleaning between some families",
  classes: ["reset", "carryover", "reset-varied", "carryover-varied"],
  generate,
};
