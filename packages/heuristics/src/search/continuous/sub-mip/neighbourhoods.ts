import {
  billOf,
  needsNoSetup,
  type Place,
  type Plant,
  type Random,
  range,
  runsInAnyOrder,
  sum,
  supports,
  twinsOf,
  usesFeature,
  type Walk,
} from "@lotsmith/core";
import { SUB_MIP } from "../../tuning/continuous.ts";
import { type Difference, differsInEntry, differsInSetup, type Outline } from "../bound/outline.ts";
import { NARROW_MODELS } from "./support.ts";

/** What a sub-MIP may change. */
export interface Freedom {
  /** As `[machine][period]`, the routes whose lots may be added, dropped or moved. */
  routes: Set<number>[][];
  orders: Set<number>;
  /** Whether everything is free. */
  isWhole: boolean;
  /** Their changeovers are open too, however dear. */
  rivals: Outline[];
}

interface Situation {
  plant: Plant;
  walks: Walk[][];
  size: number;
  random: Random;
  /** Other plans, or the relaxation. */
  rivals?: Outline[];
}

/** A neighbourhood ranks every choice, lowest first, so that any size takes a part and a large one takes all. */
type Neighbourhood = (situation: Situation) => (choice: Place) => number;

/** The position of each item in a random order in which items tend to follow those they share a group with. */
function relatedRanks(groupsOf: number[][], membersOf: number[][], random: Random): number[] {
  const weights = groupsOf.map((groups): number => (groups.length > 0 ? 1e-6 : 1e-12));
  const ranks = groupsOf.map(() => -1);
  for (const rank of range(ranks.length)) {
    const item = random.weighted(weights);
    ranks[item] = rank;
    weights[item] = 0;
    for (const group of groupsOf[item])
      for (const member of membersOf[group]) if (ranks[member] < 0) weights[member] += 1 / (1 + rank);
  }
  return ranks;
}

const productsByMachine = ({ machines }: Plant): number[][] =>
  machines.map(({ routes }) => routes.map((route) => route.product));
const machinesByProduct = ({ products }: Plant): number[][] => products.map((product) => product.machines);

function isSetUp({ plant, walks }: Situation, { machine, period, product }: Place): boolean {
  return walks[machine][period]?.routes.includes(plant.machines[machine].routeOf[product]) ?? false;
}

/** Ranks by distance from a random moment, below `plant.periods`. In a period, what runs now comes first. */
function aroundAMoment(situation: Situation): (choice: Place) => number {
  const { plant, random } = situation;
  const moment = random.below(plant.periods) + random.pick([-0.25, 0.25]);
  return (choice) =>
    Math.abs(choice.period - moment) + (isSetUp(situation, choice) ? 0 : random.between(0.1, 0.4));
}

/** The first `together` items share a growing window. Once it spans the horizon, the others join one by one. */
function windowOver(
  situation: Situation,
  kind: "machine" | "product",
  together: number,
): (choice: Place) => number {
  const { plant, random } = situation;
  const [products, machines] = [productsByMachine(plant), machinesByProduct(plant)];
  const ranks =
    kind === "machine" ? relatedRanks(products, machines, random) : relatedRanks(machines, products, random);
  const distance = aroundAMoment(situation);
  return (choice) => Math.max(0, ranks[choice[kind]] + 1 - together) * plant.periods + distance(choice);
}

/** How many machines fit the size if each frees `share` of its products over `periods`. */
function machinesThatFit({ plant, size }: Situation, periods: number, share: number): number {
  const meanRoutes = sum(plant.machines.map(({ routes }) => routes.length)) / plant.machines.length;
  return Math.max(2, Math.round(size / (periods * share * meanRoutes)));
}

/** Products that the machine runs within a period of the choice: lots shift and swap, and no new kind appears. */
const nearby: Neighbourhood = (situation) => {
  const { plant, random } = situation;
  const rank = windowOver(situation, "machine", random.integer(1, machinesThatFit(situation, 4, 0.5)));
  const isNear = (choice: Place): boolean =>
    [-1, 0, 1].some((step) => isSetUp(situation, { ...choice, period: choice.period + step }));
  return (choice) => rank(choice) + (isNear(choice) ? 0 : plant.periods * plant.machines.length);
};

/** The choices that can supply some orders, which are due at about the same time or share products. */
const orders: Neighbourhood = ({ plant, random }) => {
  const seed = random.pick(plant.orders);
  const seedProducts = new Set(seed.lines.map((line) => line.product));
  const ranks = plant.products.map(() => plant.periodIds.map(() => Infinity));
  for (const order of plant.orders) {
    const shared = order.lines.filter((line) => seedProducts.has(line.product)).length;
    const apart = Math.max(0, order.first - seed.last, seed.first - order.last);
    const rank = order === seed ? 0 : (apart + random.fraction()) / (1 + shared);
    for (const { product } of order.lines)
      for (const period of supplyPeriods(order))
        ranks[product][period] = Math.min(ranks[product][period], rank);
  }
  return ({ product, period }) => Math.min(ranks[product][period], plant.periods + random.fraction());
};

/** Products that go into each other, over a window. */
const chain: Neighbourhood = (situation) => {
  const { plant, random } = situation;
  const { usedIn } = billOf(plant.products);
  const relatives = plant.products.map(({ components }, p) =>
    [...components, ...usedIn[p]].map(({ product }) => product),
  );
  const ranks = relatedRanks(
    relatives.map((_, product) => [product]),
    relatives,
    random,
  );
  const together = random.magnitude(SUB_MIP.whole.chainProducts);
  const distance = aroundAMoment(situation);
  return (choice) => Math.max(0, ranks[choice.product] + 1 - together) * plant.periods + distance(choice);
};

/** Every machine at once, since they share components or a crew. */
const moment: Neighbourhood = (situation) => aroundAMoment(situation);

/** Around a moment, the choices on which a rival differs from the plan. Where they all agree, the plan is mostly right. */
function disputed(situation: Situation, ...differences: Difference[]): (choice: Place) => number {
  const { plant, walks, rivals = [] } = situation;
  const isDisputed = ({ machine, period, product }: Place): boolean => {
    const [own, route] = [walks[machine][period].routes, plant.machines[machine].routeOf[product]];
    return rivals.some((rival) => differences.some((differs) => differs(rival[machine][period], own, route)));
  };
  const distance = aroundAMoment(situation);
  return (choice) => distance(choice) + (isDisputed(choice) ? 0 : plant.periods);
}

function supplyPeriods({ first, last }: Plant["orders"][number]): number[] {
  return range(last + 1).slice(Math.max(0, first - 1));
}

const NEIGHBOURHOODS: Record<string, Neighbourhood> = {
  machine: (situation) => windowOver(situation, "machine", 1),
  machines: (situation) => windowOver(situation, "machine", 2),
  periods: (situation) => windowOver(situation, "machine", machinesThatFit(situation, 2, 1)),
  products: (situation) => windowOver(situation, "product", situation.random.integer(2, 3)),
  nearby,
  orders,
  chain,
  moment,
  rivals: (situation) => disputed(situation, differsInSetup),
  sequences: (situation) => disputed(situation, differsInSetup, differsInEntry),
  relaxation: (situation) => disputed(situation, differsInSetup),
};

/** The neighbourhoods that make sense for the plant, and differ from each other on it. */
export function neighbourhoodsFor(plant: Plant): string[] {
  const { machines } = plant;
  const applies: Record<string, boolean> = {
    machines: machines.length > 1,
    periods: machines.length > 2,
    orders: plant.orders.length > 0,
    sequences: !machines.every(runsInAnyOrder),
    chain: usesFeature(plant, "components"),
    moment: usesFeature(plant, "components") || usesFeature(plant, "shared resources"),
  };
  return Object.keys(NEIGHBOURHOODS).filter((name) => applies[name] ?? true);
}

/** The orders with the greatest share of their products free at the right time. */
function ordersServedBy({ plant, size, random }: Situation, choices: Place[]): number[] {
  const free = new Set(choices.map(({ product, period }) => product * plant.periods + period));
  const shares = plant.orders.map((order) => {
    const isFree = (product: number): boolean =>
      supplyPeriods(order).some((period) => free.has(product * plant.periods + period));
    return order.lines.filter((line) => isFree(line.product)).length / order.lines.length;
  });
  return random
    .shuffled(range(shares.length).filter((order) => shares[order] > 0))
    .sort((a, b) => shares[b] - shares[a])
    .slice(0, Math.max(SUB_MIP.fewestOrders, size / 2));
}

/** Twins share one setup in the whole model, so there they count as one. */
function firstChoices(plant: Plant, ranked: Place[], count: number): Place[] {
  if (supports(NARROW_MODELS, plant)) return ranked.slice(0, count);
  const setups = new Set<string>();
  const end = ranked.findIndex(({ machine, period, product }) => {
    const { routeOf } = plant.machines[machine];
    if (!needsNoSetup(plant.machines[machine]))
      setups.add(`${machine} ${period} ${twinsOf(plant.machines[machine]).leaderOf[routeOf[product]]}`);
    return setups.size > count;
  });
  return end < 0 ? ranked : ranked.slice(0, end);
}

/** Frees `size` choices of the named neighbourhood, and the orders that they can serve. */
export function chooseFreedom(name: string, situation: Situation): Freedom {
  const { plant, size } = situation;
  const rankOf = NEIGHBOURHOODS[name](situation);
  const all = productsByMachine(plant).flatMap((products, machine) =>
    range(plant.periods).flatMap((period) => products.map((product) => ({ machine, period, product }))),
  );
  const ranked = all
    .map((choice) => ({ choice, rank: rankOf(choice) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ choice }) => choice);
  const choices = firstChoices(plant, ranked, Math.max(1, Math.round(size)));
  const routes = plant.machines.map(() => plant.periodIds.map(() => new Set<number>()));
  for (const { machine, period, product } of choices)
    routes[machine][period].add(plant.machines[machine].routeOf[product]);
  const isWhole = choices.length === all.length;
  return {
    isWhole,
    rivals: situation.rivals ?? [],
    routes,
    orders: new Set(isWhole ? range(plant.orders.length) : ordersServedBy(situation, choices)),
  };
}
