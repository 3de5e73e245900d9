import { billOf, type Plant, range, sum, valueAt } from "@lotsmith/core";

/** Production time alone, without changeovers. In discrete time it is in periods. */
export interface Load {
  /** By machine, over the horizon. */
  machines: { capacity: number; overtime: number; own: number; shared: number }[];
  /** By period, over all machines. */
  periods: { due: number; capacity: number; least: number }[];
  /** Of components that no machine makes. */
  shortages: { product: number; total: number; first: number }[];
}

/** By product and period: what must be made or bought for demand, required orders and parents, beyond stock and receipts. */
function netNeeds({ products, orders }: Plant): number[][] {
  const needs = products.map(({ demand }) => [...demand]);
  for (const { required, lines, last } of orders)
    for (const { product, quantity } of required ? lines : []) needs[product][last] += quantity;
  for (const p of billOf(products).parentsFirst) {
    const { initialNet, leadTime, components, machines } = products[p];
    const due = needs[p];
    needs[p] = due.map(() => 0);
    let stock = initialNet;
    due.forEach((units, t) => {
      needs[p][machines.length > 0 ? Math.max(0, t - leadTime) : t] += Math.max(0, units - stock);
      stock = Math.max(0, stock - units);
    });
    for (const { product, quantity } of components)
      needs[p].forEach((units, t) => (needs[product][t] += quantity * units));
  }
  return needs;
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
    due: sum(plant.problem.products.map(({ demand }) => valueAt(demand, t))),
    capacity: sum(machines.map((_, m) => capacityOf(m, t))),
    least: 0,
  }));
  const allNeeds = netNeeds(plant);
  allNeeds.forEach((needs, p) => {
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
  const { usedIn } = billOf(products);
  const shortages = allNeeds.flatMap((needs, product) => {
    const first = needs.findIndex((units) => units > 1e-9);
    const isBought = products[product].machines.length === 0 && usedIn[product].length > 0;
    return isBought && first >= 0 ? [{ product, total: sum(needs), first }] : [];
  });
  return { machines, periods, shortages };
}
