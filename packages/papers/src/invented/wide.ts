import { type Machine, type Problem, type Product, Random, range, sum } from "@lotsmith/core";
import { everyChangeover, type Recipe } from "../shared/recipe.ts";
import { drinks, heading, HOURS, lineName } from "./parts.ts";
import { ANY_SIZE, refuseOversize, sizeNamed } from "./size.ts";

/** The share of all hours that average demand takes, before any changeover. Some lines need their neighbour's help. */
const LOAD = 0.75;
/** The best seller against the worst. */
const SALES_RANGE = [1, 20] as const;
/** How many of a family's products have each line as their own. */
const FAMILY_SIZE = 5;
const UNIT_TIME = { own: 0.01, neighbour: 0.012 };
const COST_PER_CHANGEOVER_HOUR = 60;

function drawProduct(random: Random, weekly: number, periods: number): Omit<Product, "id"> {
  return {
    demand: range(periods).map(() => Math.round(weekly * random.between(0.4, 1.6))),
    holdingCost: random.integer(1, 4) / 100,
    backlogCost: random.integer(3, 8) / 10,
    initialStock: Math.round(weekly * random.between(0, 3)),
  };
}

/** Families go from light to dark, and going back needs a wash. */
function changeoverHours(fromFamily: number, toFamily: number): number {
  if (fromFamily === toFamily) return 0.5;
  return fromFamily < toFamily ? 1.5 : 3;
}

function generate(sizeClass: string, seed: number): Problem {
  const size = sizeNamed(sizeClass)!;
  refuseOversize(size, 2);
  const random = new Random(seed);
  const ids = drinks(size.products);
  const familyOf = new Map(ids.map((id, p) => [id, Math.floor(p / (FAMILY_SIZE * size.machines))]));
  const sales = ids.map(() => random.magnitude(SALES_RANGE));
  const scale = (LOAD * HOURS * size.machines) / (UNIT_TIME.own * sum(sales));
  const products = ids.map((id, p) => ({
    id,
    family: `F${familyOf.get(id)! + 1}`,
    ...drawProduct(random, scale * sales[p], size.periods),
  }));
  const machines = range(size.machines).map((m): Machine => {
    const routes = ids.flatMap((product, p) => {
      const linesOn = (m - (p % size.machines) + size.machines) % size.machines;
      const unitTime = [UNIT_TIME.own, UNIT_TIME.neighbour].at(linesOn);
      return unitTime ? [{ product, unitTime, minLot: 100 }] : [];
    });
    const changeovers = everyChangeover(
      routes.map(({ product }) => product),
      (from, to) => {
        const time = changeoverHours(familyOf.get(from)!, familyOf.get(to)!);
        return { time, cost: COST_PER_CHANGEOVER_HOUR * time };
      },
    );
    return { id: lineName(m), capacity: HOURS, products: routes, changeovers };
  });
  return { ...heading("wide", sizeClass, seed, size.periods), products, machines };
}

export const wide: Recipe = {
  name: "wide",
  summary: "an invented plant of many products, each on its own line and more slowly on the next",
  classes: ["P16M4T8", "P400M10T26", "P2000M50T52"],
  otherClasses: ANY_SIZE,
  generate,
};
