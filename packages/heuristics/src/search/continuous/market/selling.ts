import { CLEAN } from "@lotsmith/core";
import { earnings, timeSold } from "../bound/prices/relaxation.ts";
import type { Market } from "./market.ts";
import type { Round } from "./round.ts";

/** Enters each route whose fees pay for its best way in. A walk is held together only by the prices for leaving a setup. */
function enterRoutes(market: Market, round: Round, machine: number, period: number): number {
  const { prices, pressure, income, fixed, chosen } = round;
  const { first, from, cost, time, leastTime } = market.entries[machine];
  const count = leastTime.length;
  const [exits, timePrice] = [market.exitPrices(machine, period), market.timePrice(machine, period)];
  const rate = prices[timePrice];
  let lowest = Infinity;
  for (let node = 0; node < count; node++) if (prices[exits + node] < lowest) lowest = prices[exits + node];
  if (startsClean(market, machine, period)) lowest = Math.min(lowest, prices[exits + count]);
  const barred = startsClean(market, machine, period) ? -1 : count;
  const stride = market.entry(1, 0);
  let total = 0;
  let entry = market.entry(market.firstRoute[machine], period);
  for (let route = 0; route < count; route++, entry += stride) {
    if (fixed[entry] === 0) continue;
    const worth = prices[exits + route] + income[entry];
    const floor = lowest + rate * leastTime[route];
    let least = fixed[entry] === 1 ? Infinity : worth;
    let best = -1;
    for (let way = first[route], end = first[route + 1]; way < end && cost[way] + floor < least; way++) {
      const price = cost[way] + rate * time[way] + prices[exits + from[way]];
      if (price >= least || from[way] === barred) continue;
      least = price;
      best = way;
    }
    total += least - worth;
    if (best < 0) continue;
    chosen[entry] = 1;
    pressure[exits + route]--;
    pressure[exits + from[best]]++;
    pressure[timePrice] += time[best];
  }
  return total;
}

/** Whether the machine can be clean as the period starts. */
function startsClean({ plant }: Market, machine: number, period: number): boolean {
  const { initialRoute, carryover } = plant.machines[machine];
  return initialRoute === CLEAN || (period > 0 && !carryover);
}

/** Chooses the setup in which a period ends. `isCarried` if the next period starts in it. */
function endPeriod(
  market: Market,
  round: Round,
  machine: number,
  period: number,
  isCarried: boolean,
): number {
  const { prices, pressure, income, fixed, chosen } = round;
  const count = market.plant.machines[machine].routes.length;
  const [exits, next] = [market.exitPrices(machine, period), market.exitPrices(machine, period + 1)];
  const [firstCarry, stride] = [market.entry(market.firstRoute[machine], period + 1) + 1, market.entry(1, 0)];
  let best = count;
  let least = Infinity;
  if (startsClean(market, machine, period))
    least = prices[exits + count] - (isCarried ? prices[next + count] : 0);
  for (let route = 0, carry = firstCarry; route < count; route++, carry += stride) {
    if (isCarried && fixed[carry] === 0) continue;
    const price = prices[exits + route] - (isCarried ? prices[next + route] + income[carry] : 0);
    const isForced = isCarried && fixed[carry] === 1;
    if (price >= least && !isForced) continue;
    least = price;
    best = route;
    if (isForced) break;
  }
  pressure[exits + best]++;
  if (!isCarried) return least;
  pressure[next + best]--;
  if (best < count) chosen[firstCarry + best * stride] = 1;
  return least;
}

/** For a period whose first setup the plant settles. */
function startPeriod(market: Market, round: Round, machine: number, period: number): number {
  const { routes, initialRoute } = market.plant.machines[machine];
  const isClean = startsClean(market, machine, period);
  const exit = market.exitPrices(machine, period) + (isClean ? routes.length : initialRoute);
  round.pressure[exit]--;
  if (isClean) return -round.prices[exit];
  const carry = market.entry(market.firstRoute[machine] + initialRoute, period) + 1;
  round.chosen[carry] = 1;
  return -round.prices[exit] - round.income[carry];
}

/** The machines' part of the bound: what their walks cost, less their fees and what their time earns. */
export function sellSetups(market: Market, round: Round): number {
  const { machines, periods } = market.plant;
  let total = 0;
  for (let m = 0; m < machines.length; m++)
    for (let period = 0; period < periods; period++) {
      const [machine, time] = [machines[m], market.timePrice(m, period)];
      if (period === 0 || !machine.carryover) total += startPeriod(market, round, m, period);
      total += enterRoutes(market, round, m, period);
      total += endPeriod(market, round, m, period, machine.carryover && period + 1 < periods);
      total -= earnings(machine, period, round.prices[time]);
      round.pressure[time] -= timeSold(machine, period, round.prices[time]);
    }
  return total;
}
