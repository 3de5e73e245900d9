import { CLEAN, isOpenIn, netStockOf, type Plant, type Schedule } from "@lotsmith/core";
import { netDemand } from "../bound/net-demand.ts";

export interface Setup {
  cost: number;
  time: number;
}

/** What one machine has to make of one product. */
export interface Item {
  product: number;
  /** By period: what must be made by then at the latest, and what a new lot costs, which may be `Infinity`. */
  due: number[];
  lotCosts: number[];
  lotTime: number;
  unitTime: number;
  holdingCost: number;
  /** What a lot saves by going first: in the first period, and in any other. */
  saves: [atStart: Setup, later: Setup];
}

/** The work that a machine is left with by the other machines' lots and the deliveries, which are in `rest`. */
export function itemsOn(plant: Plant, index: number, rest: Schedule): Item[] {
  const machine = plant.machines[index];
  const stock = netStockOf(plant, { ...rest, lostSales: [] });
  const items = machine.routes.map((route, r): Item => {
    const { holdingCost, safetyStock } = plant.products[route.product];
    const lacking = stock[route.product].map((net, period) => safetyStock[period] - net);
    const demand = lacking.map((amount, period) => amount - (lacking[period - 1] ?? 0));
    const into = (table: number[][]): number => Math.max(...table.map((row) => row[r]));
    const entry = { cost: into(machine.changeoverCost), time: into(machine.changeoverTime) };
    const fromClean = {
      cost: Math.max(0, entry.cost - machine.startUpCost[r]),
      time: Math.max(0, entry.time - machine.startUpTime[r]),
    };
    const fromInitial = r === machine.initialRoute ? entry : { cost: 0, time: 0 };
    return {
      product: route.product,
      due: netDemand({ demand, initialNet: 0 }).due,
      lotCosts: route.changeCost.map((ofChange, period) =>
        isOpenIn(route, period) ? entry.cost + route.setupCost + ofChange : Infinity,
      ),
      lotTime: entry.time + route.setupTime,
      unitTime: route.unitTime,
      holdingCost,
      saves: [
        machine.initialRoute === CLEAN ? fromClean : fromInitial,
        machine.carryover ? entry : fromClean,
      ],
    };
  });
  return items.filter(({ due }) => due.some((amount) => amount > 0));
}
