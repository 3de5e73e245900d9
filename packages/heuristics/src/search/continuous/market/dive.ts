import {
  CLEAN,
  costToChange,
  type PlantMachine,
  type Random,
  range,
  type Schedule,
  timeToChange,
} from "@lotsmith/core";
import { searchTask } from "../../../run/portfolio/job.ts";
import { MARKET_DIVES } from "../../tuning/market.ts";
import { AnnealingContext, type AnnealingInput } from "../annealing/annealing-context.ts";
import { annealFrom, type WholeAnnealOutput } from "../annealing/whole-anneal.ts";
import { type Market, marketOf } from "./market.ts";
import { type MarketNode, Pricing } from "./pricing.ts";
import { undecided } from "./splitting.ts";

/** Takes the likeliest decisions a few at a time, and prices the rest again. */
function dive(pricing: Pricing, start: MarketNode, random: Random, progress: () => number): MarketNode {
  const { setupDecisions } = pricing.market;
  const noise = random.magnitude(MARKET_DIVES.noise);
  let node = start;
  for (let step = 1; progress() < 1; step++) {
    const { shares } = node;
    const open = undecided(node).filter((decision) => decision >= setupDecisions || decision % 2 === 0);
    if (open.length === 0) break;
    const ranked = open
      .map((decision) => ({ decision, rank: shares[decision] + noise * random.fraction() }))
      .sort((a, b) => b.rank - a.rank);
    const stepsLeft = Math.max(1, step / Math.max(1e-9, progress()) - step);
    const taken = ranked.slice(0, step === 1 ? 1 : Math.ceil((MARKET_DIVES.haste * open.length) / stepsLeft));
    const solve = (fixed: Int8Array): MarketNode =>
      pricing.solve(fixed, node, MARKET_DIVES.descent, Infinity);
    const fixed = node.fixed.slice();
    for (const { decision } of taken) fixed[decision] = 1;
    let next = solve(fixed);
    if (next.bound - node.bound > MARKET_DIVES.doubt * Math.abs(start.bound) * taken.length) {
      const other = solve(node.fixed.with(taken[0].decision, 0));
      if (other.bound < next.bound) next = other;
    }
    if (next.bound === Infinity) break;
    node = next;
  }
  return node;
}

/** Puts each route where it adds least, between the setup `opening` and the route `closing`, if there is one. */
function inSequence(
  machine: PlantMachine,
  opening: number,
  routes: number[],
  closing: number,
  rate: number,
): number[] {
  const effort = (from: number, to?: number): number =>
    to === undefined || from === to
      ? 0
      : Math.min(
          Number.MAX_VALUE / 4,
          costToChange(machine, from, to) + rate * timeToChange(machine, from, to),
        );
  const walk = closing === CLEAN ? [opening] : [opening, closing];
  for (const route of routes.filter((each) => each !== closing)) {
    const added = walk
      .slice(0, closing === CLEAN ? undefined : -1)
      .map((from, k) => effort(from, route) + effort(route, walk[k + 1]) - effort(from, walk[k + 1]));
    walk.splice(added.indexOf(Math.min(...added)) + 1, 0, route);
  }
  return walk.filter((route, k) => k > 0 && route !== walk[k - 1]);
}

/** The decisions that the node mostly takes, with lots of no quantity. It may break rules. */
function rounded(market: Market, { shares, prices }: MarketNode): Schedule {
  const { machines, orders, periods } = market.plant;
  const lots = machines.flatMap((machine, m) => {
    let setup = machine.initialRoute;
    return range(periods).flatMap((period) => {
      const shareOf = (route: number, later: number): number =>
        shares[market.entry(market.firstRoute[m] + route, period) + later];
      const entered = range(machine.routes.length).filter(
        (route) => shareOf(route, 0) > MARKET_DIVES.entered,
      );
      const opening = period > 0 && !machine.carryover ? CLEAN : setup;
      const carried = (route: number): number =>
        route === CLEAN || period === periods - 1 ? 0 : shareOf(route, 3);
      const closing = entered.reduce((best, route) => (carried(route) > carried(best) ? route : best), CLEAN);
      const walk = inSequence(machine, opening, entered, closing, prices[market.timePrice(m, period)]);
      setup = walk.at(-1) ?? opening;
      return walk.map((route) => ({
        machine: m,
        period,
        product: machine.routes[route].product,
        quantity: 0,
      }));
    });
  });
  const deliveries = orders.flatMap(({ first }, order) => {
    const own = shares.subarray(market.firstDelivery[order], market.firstDelivery[order + 1]);
    const wait = own.findIndex((share) => share > MARKET_DIVES.delivered);
    return wait < 0 ? [] : { order, period: first + wait };
  });
  return { lots, deliveries };
}

/** A restart from a node of the market's tree: rounds it to a plan, which is then only warmed. */
export const diving = searchTask<AnnealingInput & { node: MarketNode }, WholeAnnealOutput>(
  "diving and annealing",
  ({ node, ...input }, task) => {
    const context = new AnnealingContext(input, task);
    const { plant, random, meter } = context;
    const pricing = new Pricing(marketOf(plant), task.shouldStop);
    meter.watch(pricing);
    const leaf = dive(pricing, node, random, meter.until(MARKET_DIVES.share));
    return annealFrom(context, rounded(pricing.market, leaf), random.magnitude(MARKET_DIVES.heat));
  },
);
