import { type Plant, range, sum } from "@lotsmith/core";

/** Production time alone, without changeovers. In discrete time it is in periods. */
export interface Load {
  /** By machine, over the horizon. */
  machines: { capacity: number; overtime: number; own: number; shared: number }[];
  /** By period, over all machines. */
  periods: { due: number; capacity: number; least: number }[];
}

/** By product and period: what demand and required orders need beyond the initial stock. */
function netNeeds({ products, orders }: Plant): number[][] {
  const needs = products.map(({ demand }) => [...demand]);
  for (const { required, lines, last } of orders)
    for (const { product, quantity } of required ? lines : []) needs[product][last] += quantity;
  return needs.map((due, p) => {
    let stock = products[p].initialNet;
    return due.map((units) => {
      const short = Math.max(0, units - stock);
      stock = Math.max(0, stock - units);
      return short;
    });
  });
}

export function loadOf(plant: Plant): Load {
  const { products, discrete } = plant;
  const capacityOf = (m: number, t: number): number => (discrete ? 1 : plant.machines[m].capacity[t]);
  const machines = plant.machines.map(({ overtimeLimit }, m) => ({
    capacity: sum(range(plant.periods).map((t) => capacityOf(m, t))),
    overtime: discrete ? 0 : sum(overtimeLimit),
    own: 0,
    shared: 0,
  }));
  const periods = range(plant.periods).map((t) => ({
    due: sum(products.map(({ demand }) => demand[t])),
    capacity: sum(machines.map((_, m) => capacityOf(m, t))),
    least: 0,
  }));
  netNeeds(plant).forEach((needs, p) => {
    const makers = products[p].machines.flatMap((m) => {
      const { unitTime, perPeriod } = plant.machines[m].routes[plant.machines[m].routeOf[p]];
      const time = discrete ? 1 / Math.max(...perPeriod) : unitTime;
      return Number.isFinite(time) ? [{ machine: machines[m], time }] : [];
    });
    const fastest = Math.min(...makers.map(({ time }) => time));
    if (makers.length === 0 || fastest === 0) return;
    needs.forEach((units, t) => (periods[t].least += units * fastest));
    // Machines share a product in proportion to how much of it each could make.
    const output = sum(makers.map(({ machine, time }) => machine.capacity / time));
    for (const { machine, time } of makers) {
      if (makers.length === 1) machine.own += sum(needs) * time;
      else if (output > 0) machine.shared += (sum(needs) * machine.capacity) / output;
    }
  });
  return { machines, periods };
}
