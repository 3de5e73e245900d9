import { type Machine, type Problem, Random, range } from "@lotsmith/core";
import { everyChangeover, type Recipe } from "../shared/recipe.ts";
import { drinks, heading, HOURS, lineName, rounded } from "./parts.ts";
import { ANY_SIZE, refuseOversize, sizeNamed } from "./size.ts";

/** The share of all hours that average demand takes, before any changeover. */
const LOAD = 0.7;
/** A product is ordered in half of the weeks, and then any amount up to this. */
const LARGEST_DEMAND = 200;
const MEAN_DEMAND = LARGEST_DEMAND / 4;

/** The products of each line. Every product is on two, and no line is left without one. */
function drawRoutes(random: Random, ids: string[], lineCount: number): string[][] {
  const lines = range(lineCount).map((): string[] => []);
  ids.forEach((id, p) => {
    const first = p < lineCount ? p : random.below(lineCount);
    const second = (first + 1 + random.below(lineCount - 1)) % lineCount;
    for (const m of new Set([first, second])) lines[m].push(id);
  });
  return lines;
}

/** One table of changeovers between families, for all lines. */
function drawRules(random: Random, familyCount: number): { time: number; cost: number }[][] {
  return range(familyCount).map((from) =>
    range(familyCount).map((to) =>
      from === to
        ? { time: 0, cost: 0 }
        : { time: random.integer(3, 15) / 10, cost: random.integer(30, 200) },
    ),
  );
}

function generate(sizeClass: string, seed: number): Problem {
  const size = sizeNamed(sizeClass)!;
  refuseOversize(size, 2);
  const random = new Random(seed);
  const ids = drinks(size.products);
  // A line then has two products of each family, on average.
  const familyCount = Math.max(2, Math.round(size.products / size.machines));
  const familyOf = new Map(ids.map((id, p) => [id, p % familyCount]));
  const products = ids.map((id) => ({
    id,
    family: `F${familyOf.get(id)! + 1}`,
    demand: range(size.periods).map(() => (random.chance(0.5) ? random.integer(1, LARGEST_DEMAND) : 0)),
    holdingCost: 0.1,
    backlogCost: 2,
    initialStock: 2 * MEAN_DEMAND,
  }));
  const rules = drawRules(random, familyCount);
  const unitTime = (LOAD * HOURS * size.machines) / (MEAN_DEMAND * size.products);
  const machines = drawRoutes(random, ids, size.machines).map((made, m): Machine => ({
    id: lineName(m),
    capacity: HOURS,
    products: made.map((product) => ({
      product,
      unitTime: rounded(unitTime * random.between(0.8, 1.2)),
      minLot: 20,
    })),
    changeovers: everyChangeover(made, (from, to) => rules[familyOf.get(from)!][familyOf.get(to)!]),
  }));
  return { ...heading("families", sizeClass, seed, size.periods), products, machines };
}

export const families: Recipe = {
  name: "families",
  summary:
    "an invented plant with lumpy demand, routes drawn at random, and free changeovers within a family",
  classes: ["P16M4T8", "P400M10T26", "P2000M50T52"],
  otherClasses: ANY_SIZE,
  generate,
};
