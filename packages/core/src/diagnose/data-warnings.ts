import { timeAvailable } from "../formulations/parts/machine-time.ts";
import { range, sum } from "../numbers.ts";
import { billOf } from "../problem/bill-of-materials.ts";
import { plainProblem } from "../problem/plain-problem.ts";
import { compilePlant } from "../problem/compile-plant.ts";
import type { Plant, PlantMachine, PlantRoute } from "../problem/plant.ts";
import type { Machine, Problem, Product } from "../problem/problem.ts";
import { formatNumber } from "../text.ts";
import { calendarFindings } from "./calendar-findings.ts";
import { type Finding, idsWhere, isPositive, routesWhere } from "./findings.ts";
import { routesOf } from "./least-needs.ts";
import { wholePlantFindings } from "./whole-plant-findings.ts";
import { listed } from "./wording.ts";

/** Demand of this many times the plant's time is more likely a wrong unit than a busy season. */
const SUSPECT_LOAD = 3;

function productFindings({ problem, products }: Plant): Finding[] {
  const where = (test: (product: Product, p: number) => unknown): string[] =>
    idsWhere(problem.products, test);
  const spellings = new Map<string, string[]>();
  for (const { id } of products) {
    const key = id.toLowerCase().replace(/\s/g, "");
    spellings.set(key, [...(spellings.get(key) ?? []), JSON.stringify(id)]);
  }
  return [
    [
      "No machine makes these products, and their demand is more than their stock",
      where(
        ({ receipts }, p) =>
          !products[p].machines.length &&
          !isPositive(receipts) &&
          sum(products[p].demand) > products[p].initialNet + 1e-6,
      ),
    ],
    [
      "A backlog cost of 0 lets demand go unmet for free (leave it out if it must never be late)",
      where((product) => product.backlogCost === 0 && isPositive(product.demand)),
    ],
    [
      "These products start with both stock and backlog, and only the difference counts",
      where((product) => product.initialStock && product.initialBacklog),
    ],
    [
      "A shortfall cost has no effect without a safety stock",
      where((product) => product.shortfallCost && product.safetyStock === undefined),
    ],
    [
      "These product names differ only in case or spacing",
      [...spellings.values()].filter((names) => names.length > 1).flat(),
    ],
  ];
}

function continuousFindings(plant: Plant): Finding[] {
  const longest = new Map(
    plant.machines.map((machine) => [
      machine,
      Math.max(...range(plant.periods).map((t) => timeAvailable(machine, t))),
    ]),
  );
  const whole = new Map(
    plant.machines.map((machine) => [
      machine,
      sum(range(plant.periods).map((t) => timeAvailable(machine, t))),
    ]),
  );
  const neverFits = (time: number, machine: PlantMachine, most = longest): boolean =>
    most.get(machine)! > 0 && time > most.get(machine)! * (1 + 1e-6);
  const cannotChangeOver = (machine: PlantMachine): boolean =>
    machine.routes.length > 1 &&
    machine.changeoverTime.every((row, a) =>
      row.every((time, b) => a === b || neverFits(time, machine, machine.spans ? whole : longest)),
    );
  const lotTime = ({ product, unitTime, setupTime }: PlantRoute, least: number): number =>
    setupTime + unitTime * Math.max(least, plant.products[product].batchSize);
  const hint = "(are all times in one unit, or should the machine have spanPeriods?)";
  return [
    [
      "These machines have no time in any period",
      idsWhere(plant.machines, (machine) => !longest.get(machine)),
    ],
    [
      `The smallest new lot takes longer than any period has ${hint}`,
      routesWhere(
        plant,
        (route, machine) => !machine.spans && neverFits(lotTime(route, route.minLot), machine),
      ),
    ],
    [
      "A setup and one batch, which cannot span periods, take longer than any period has (are all times in one unit?)",
      routesWhere(plant, (route, machine) => machine.spans && neverFits(lotTime(route, 0), machine)),
    ],
    [
      "The smallest new run takes longer than all periods together have (are all times in one unit?)",
      routesWhere(
        plant,
        (route, machine) => machine.spans && neverFits(lotTime(route, route.minLot), machine, whole),
      ),
    ],
    [
      `Every changeover on these machines takes longer than any period has ${hint}`,
      idsWhere(plant.machines, (machine) => !machine.spans && cannotChangeOver(machine)),
    ],
    [
      "Every changeover on these machines takes longer than all periods together have (are all times in one unit?)",
      idsWhere(plant.machines, (machine) => machine.spans && cannotChangeOver(machine)),
    ],
    ...overload(plant),
    ...wholePlantFindings(plant),
  ];
}

function overload(plant: Plant): Finding[] {
  const { products, machines, periods } = plant;
  const { usedIn, parentsFirst } = billOf(products);
  const wanted = products.map(() => 0);
  let work = 0;
  for (const p of parentsFirst.filter((each) => products[each].machines.length > 0)) {
    const used = sum(usedIn[p].map(({ product, quantity }) => wanted[product] * quantity));
    wanted[p] = Math.max(0, sum(products[p].demand) + used - products[p].initialNet);
    work += wanted[p] * Math.min(...routesOf(plant, p).map(({ unitTime }) => unitTime));
  }
  const time = sum(machines.flatMap((machine) => range(periods).map((t) => timeAvailable(machine, t))));
  if (time === 0 || work <= SUSPECT_LOAD * time) return [];
  const figures = `${formatNumber(work)} against ${formatNumber(time)}`;
  return [["Demand needs far more time than the machines have (are all times in one unit?)", [figures]]];
}

function discreteFindings(plant: Plant): Finding[] {
  const ignored = (field: string, test: (machine: Machine) => unknown): Finding => [
    `${field} has no effect in discrete time`,
    idsWhere(plant.problem.machines, test),
  ];
  return [
    ignored("capacity", ({ capacity }) => capacity !== undefined),
    ignored("overtime", ({ overtime }) => overtime),
    ignored("unitTime", ({ products }) => products.some((route) => route.unitTime !== undefined)),
    ignored("setupTime", ({ products }) => products.some((route) => route.setupTime)),
    ignored("A maxLotsPerPeriod above 1", ({ maxLotsPerPeriod = 0 }) => maxLotsPerPeriod > 1),
    [
      "A period's lot is under the minimum lot, so a run can never start",
      routesWhere(plant, ({ perPeriod, minLot }) => perPeriod.every((units) => units < minLot * (1 - 1e-6))),
    ],
  ];
}

function machineFindings({ problem: { machines } }: Plant): Finding[] {
  const listsForeignProduct = ({ products, changeovers = [] }: Machine): boolean => {
    const made = new Set([null, ...products.map((route) => route.product)]);
    return changeovers.some(({ from, to }) => !made.has(from) || !made.has(to));
  };
  return [
    ["These machines make no product", idsWhere(machines, ({ products }) => products.length === 0)],
    [
      "These machines list changeovers for products that they do not make",
      idsWhere(machines, listsForeignProduct),
    ],
    [
      "Overtime has a limit and no cost, so it is free",
      idsWhere(machines, ({ overtime }) => isPositive(overtime?.limit) && overtime?.cost === undefined),
    ],
  ];
}

function orderFindings({ orders, products, problem }: Plant): Finding[] {
  const isOutOfReach = ({ product, quantity }: { product: number; quantity: number }): boolean =>
    products[product].machines.length === 0 &&
    !isPositive(problem.products[product].receipts) &&
    quantity > products[product].initialNet;
  return [
    [
      "These orders need a product that no machine makes",
      idsWhere(orders, ({ lines }) => lines.some(isOutOfReach)),
    ],
    [
      "These orders earn nothing and are not required, so they may be declined",
      idsWhere(orders, ({ required, revenue }) => !required && !isPositive(revenue)),
    ],
  ];
}

/** Likely mistakes in a valid problem's data: one sentence for each kind. */
export function dataWarnings(problem: Problem): string[] {
  const plant = compilePlant(plainProblem(problem));
  return [
    () => calendarFindings(problem),
    productFindings,
    machineFindings,
    plant.discrete ? discreteFindings : continuousFindings,
    orderFindings,
  ]
    .flatMap((find) => find(plant))
    .filter(([, names]) => names.length > 0)
    .map(([mistake, names]) => `${mistake}: ${listed(names)}`);
}
