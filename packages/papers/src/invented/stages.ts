import { type Machine, type Problem, type Product, Random, range, sum } from "@lotsmith/core";
import { everyChangeover, type Recipe } from "../shared/recipe.ts";
import { HOURS, rounded } from "./parts.ts";
import { refuseOversize, type Size, sizeNamed } from "./size.ts";

/** The share of a machine's hours that average demand takes, before any changeover. */
const LOAD = 0.68;
const FAMILY_SIZE = 5;
/** For each product that is made, in a period: a little less than the cheapest plan would take. */
const CREW_HOURS = 0.35;

interface Item {
  product: Product;
  /** Units a period, on average, with what its parents take. */
  rate: number;
  /** What a unit is worth, with its components. */
  value: number;
}

function stagedSizeNamed(name: string): (Size & { stageCount: number }) | undefined {
  const [, digit, rest = ""] = /^S([2-9])(.*)$/.exec(name) ?? [];
  const [stageCount, size] = [Number(digit), sizeNamed(rest)];
  if (!size || size.products < 2 * stageCount || size.machines < stageCount) return undefined;
  return { ...size, stageCount };
}

/** Whole parts of `total`, at least one each, about in proportion to `weights`. */
function shares(total: number, weights: number[]): number[] {
  const parts = weights.map((weight) => 1 + Math.floor(((total - weights.length) * weight) / sum(weights)));
  return parts.with(-1, parts.at(-1)! + total - sum(parts));
}

function itemsOf(prefix: string, count: number, value: () => number): Item[] {
  return range(count).map((k) => ({
    product: { id: `${prefix}${k + 1}`, family: `${prefix}F${Math.floor(k / FAMILY_SIZE) + 1}` },
    rate: 0,
    value: value(),
  }));
}

/** Each takes the product across from it in the stage before, some a second one, and some a bought material. */
function addComponents(random: Random, items: Item[], earlier: Item[], materials: Item[]): void {
  items.forEach((item, k) => {
    const parts = new Set([
      ...(earlier.length > 0 ? [earlier[Math.floor((k * earlier.length) / items.length)]] : []),
      ...(earlier.length > 0 && random.chance(0.2) ? [random.pick(earlier)] : []),
      ...(earlier.length === 0 || random.chance(0.2) ? [random.pick(materials)] : []),
    ]);
    item.product.components = Array.from(parts, (part) => {
      const quantity = random.pick([0.25, 0.5, 1, 1, 2]);
      item.value += quantity * part.value;
      return { product: part.product.id, quantity };
    });
  });
}

function addDemand(random: Random, item: Item, periods: number): void {
  const [mean, peak] = [random.magnitude([40, 400]), random.below(26)];
  const demand = range(periods).map((t) => {
    const season = 1 + 0.25 * Math.cos((2 * Math.PI * (t - peak)) / 26);
    return random.chance(0.15) ? 0 : Math.round(mean * season * random.between(0.6, 1.4));
  });
  item.rate = sum(demand) / periods;
  const unmet = random.chance(0.25)
    ? { lostSaleCost: rounded(0.5 * item.value) }
    : { backlogCost: rounded(0.1 * item.value) };
  Object.assign(item.product, {
    demand,
    initialStock: Math.round(item.rate * random.between(1, 3)),
    ...unmet,
  });
}

/** A family runs on one machine, and half of them also on the next, a little more slowly. */
function machinesOf(random: Random, name: string, count: number, items: Item[]): Machine[] {
  const families = [...new Set(items.map(({ product }) => product.family!))];
  const homeOf = new Map(families.map((family, k) => [family, k % Math.min(count, families.length)]));
  const shared = new Set(families.filter(() => random.chance(0.5) || families.length < count));
  const familyOf = new Map(items.map(({ product }) => [product.id, product.family]));
  return range(count).map((m) => {
    const isHome = ({ product }: Item): boolean => homeOf.get(product.family!) === m % families.length;
    const isGuest = ({ product }: Item): boolean =>
      shared.has(product.family!) && (homeOf.get(product.family!)! + 1) % count === m;
    const made = items.filter((item) => isHome(item) || isGuest(item));
    const unitTime = (LOAD * HOURS) / (sum(made.filter(isHome).map(({ rate }) => rate)) || 1);
    const changeovers = everyChangeover(
      made.map(({ product }) => product.id),
      () => ({ time: random.between(0.75, 1.25), cost: 0 }),
    );
    return {
      id: `${name}${m + 1}`,
      capacity: HOURS,
      overtime: { limit: 16, cost: 150 },
      initialProduct: made[0].product.id,
      products: made.map((item) => ({
        product: item.product.id,
        unitTime: rounded(unitTime * (isHome(item) ? random.between(0.9, 1.1) : 1.25)),
        minLot: Math.round(item.rate / 2),
      })),
      changeovers: changeovers.map(({ from, to, time }) => {
        const hours = rounded(time! * (familyOf.get(from!) === familyOf.get(to!) ? 0.75 : 2.5));
        return { from, to, time: hours, cost: Math.round(80 * hours) };
      }),
    };
  });
}

function generate(sizeClass: string, seed: number): Problem {
  const size = stagedSizeNamed(sizeClass)!;
  refuseOversize(size, 1.5);
  const { stageCount, products: productCount, machines: machineCount, periods } = size;
  const random = new Random(seed);
  const materials = itemsOf("R", Math.ceil(productCount / 20), () => random.between(1, 3));
  const sizes = shares(
    productCount - materials.length,
    range(stageCount).map((stage) => stage + 1),
  );
  const stages = sizes.map((count, stage) => itemsOf("ABCDEFGHI"[stage], count, () => random.between(2, 6)));
  stages.forEach((items, stage) => addComponents(random, items, stages[stage - 1] ?? [], materials));
  for (const item of stages.at(-1)!) addDemand(random, item, periods);
  const all = [...materials, ...stages.flat()];
  const itemOf = new Map(all.map((item) => [item.product.id, item]));
  for (const { product, rate } of all.toReversed())
    for (const part of product.components ?? []) itemOf.get(part.product)!.rate += part.quantity * rate;
  for (const { product, value } of all) product.holdingCost = rounded(0.02 * value);
  for (const { product, rate } of stages.slice(0, -1).flat())
    product.initialStock = Math.round(rate * random.between(1, 2));
  // The first stage rests for a period, and some of it in tanks.
  for (const { product, rate } of stages[0])
    Object.assign(product, { leadTime: 1, ...(random.chance(0.3) && { maxStock: Math.ceil(3 * rate) }) });
  for (const { product, rate } of materials) {
    const every = random.integer(2, 4);
    const receipts = range(periods).map((t) =>
      t % every === every - 1 ? Math.round(1.05 * every * rate) : 0,
    );
    Object.assign(product, {
      family: undefined,
      holdingCost: rounded(product.holdingCost! / 4),
      initialStock: Math.round(every * rate),
      receipts,
    });
  }
  const counts = shares(
    machineCount,
    stages.map((items) => Math.sqrt(items.length)),
  );
  const machines = stages.flatMap((items, stage) =>
    machinesOf(random, `Line ${"ABCDEFGHI"[stage]}`, counts[stage], items),
  );
  const crew = {
    id: "Fitters",
    capacity: Math.ceil(CREW_HOURS * sum(sizes)),
    uses: machines.map(({ id }) => ({ machine: id, changeover: 1 })),
  };
  const products = all.map(({ product: { family, ...rest } }) => ({ ...rest, ...(family && { family }) }));
  return { version: 1, name: `stages-${sizeClass}-${seed}`, periods, products, machines, resources: [crew] };
}

export const stages: Recipe = {
  name: "stages",
  summary: "an invented plant of several stages, with bought materials and a crew",
  classes: ["S2P20M3T8", "S3P60M6T13", "S3P300M15T26"],
  otherClasses: {
    form: "S<2 to 9 stages>P<products>M<machines>T<periods>, with two products and a machine for each stage",
    includes: (sizeClass) => stagedSizeNamed(sizeClass) !== undefined,
  },
  generate,
};
