// Where each quantity of a scenario lives in a problem.
import type { Changeover, Machine, PerPeriod, Product, Route } from "../problem/problem.ts";
import type { Draft } from "./draft.ts";
import type { Quantity } from "./scenario.ts";
import { type Field, Misfit, PERIOD_FIELDS, type Selection } from "./selection.ts";

/** One number of the problem, or one for each period. Undefined where being absent does not mean 0. */
export interface Target {
  value: PerPeriod | undefined;
  write(value: PerPeriod): void;
}

interface Home {
  /** What may choose among its targets. */
  fields: readonly Field[];
  targets: Target[];
}

type Finder = (selection: Selection, draft: Draft) => Home;

const BY_PRODUCT: readonly Field[] = ["product", "family"];
const BY_ROUTE: readonly Field[] = ["machine", ...BY_PRODUCT];
const BY_MACHINE_AND_PERIOD: readonly Field[] = ["machine", ...PERIOD_FIELDS];
/** For a field that is not 0 when it is absent, but without a limit or not allowed. */
const NOT_ZERO = { isOpen: true };

function fieldOf<Owner extends object>(owner: Owner, key: keyof Owner, { isOpen = false } = {}): Target {
  const value = (owner[key] as PerPeriod | undefined) ?? (isOpen ? undefined : 0);
  return { value, write: (written) => void Object.assign(owner, { [key]: written }) };
}

const ofProducts =
  (key: keyof Product, fields: readonly Field[], absent?: typeof NOT_ZERO): Finder =>
  (selection) => ({
    fields: [...BY_PRODUCT, ...fields],
    targets: selection.products().map((product) => fieldOf(product, key, absent)),
  });

const chosenIds = (selection: Selection): Set<string> => new Set(selection.products().map(({ id }) => id));

function routesIn(selection: Selection): Route[] {
  const ids = chosenIds(selection);
  return selection.machines().flatMap(({ products }) => products.filter(({ product }) => ids.has(product)));
}

const ofRoutes =
  (key: keyof Route, absent?: typeof NOT_ZERO): Finder =>
  (selection) => ({
    fields: BY_ROUTE,
    targets: routesIn(selection).map((route) => fieldOf(route, key, absent)),
  });

const continuous =
  (finder: Finder): Finder =>
  (selection, draft) => {
    if (!draft.isDiscrete) return finder(selection, draft);
    throw new Misfit("change", "discrete time has no such quantity; change the rate, or close the machine");
  };

const ofOvertime =
  (key: "limit" | "cost"): Finder =>
  (selection) => ({
    fields: BY_MACHINE_AND_PERIOD,
    targets: selection.machines().map((machine) => ({
      value: machine.overtime?.[key] ?? 0,
      write: (value) => (machine.overtime = { limit: 0, ...machine.overtime, [key]: value }),
    })),
  });

const machineCapacity: Finder = (selection, draft) => ({
  fields: BY_MACHINE_AND_PERIOD,
  targets: selection.machines().map((machine) => ({
    value: draft.timeOf(machine).regular,
    write: (value) => draft.setCapacity(machine, value as number[]),
  })),
});

const resourceCapacity: Finder = (selection) => ({
  fields: ["resource", ...PERIOD_FIELDS],
  targets: selection.resources().map((resource) => fieldOf(resource, "capacity")),
});

const rate: Finder = (selection, draft) => {
  const routes = routesIn(selection);
  if (draft.isDiscrete)
    return {
      fields: [...BY_ROUTE, ...PERIOD_FIELDS],
      targets: routes.map((route) => fieldOf(route, "perPeriod")),
    };
  const targets = routes.map((route): Target => ({
    value: route.unitTime ? 1 / route.unitTime : undefined,
    write(value) {
      if (value === 0) throw new Misfit("change", "a rate must stay above 0; to stop a machine, close it");
      route.unitTime = Number((1 / (value as number)).toPrecision(12));
    },
  }));
  return { fields: BY_ROUTE, targets };
};

/** Gives the machine a list and a default of its own, and returns those that lead to `ids`, or else all. */
function changeoversOf(machine: Machine, ids: Set<string> | undefined): Pick<Changeover, "time" | "cost">[] {
  const listed = (machine.changeovers ?? []).map((rule) => ({ ...rule }));
  // With no pairs and no default, every changeover is free.
  const { defaultChangeover = listed.some(({ from }) => from !== null) ? undefined : {} } = machine;
  const fallback = typeof defaultChangeover === "object" ? { ...defaultChangeover } : undefined;
  const made = machine.products.map(({ product }) => product);
  for (const to of fallback && ids ? made.filter((id) => ids.has(id)) : []) {
    const stated = new Set(listed.filter((rule) => rule.to === to).map(({ from }) => from));
    for (const from of made) if (from !== to && !stated.has(from)) listed.push({ from, to, ...fallback });
  }
  if (listed.length > 0) machine.changeovers = listed;
  if (fallback) machine.defaultChangeover = fallback;
  const allowed = listed.filter(({ to, forbidden }) => !forbidden && (!ids || ids.has(to!)));
  return fallback && !ids ? [...allowed, fallback] : allowed;
}

const ofChangeovers =
  (key: "time" | "cost"): Finder =>
  (selection) => {
    const ids = selection.has(...BY_PRODUCT) ? chosenIds(selection) : undefined;
    const rules = selection.machines().flatMap((machine) => changeoversOf(machine, ids));
    return { fields: BY_ROUTE, targets: rules.map((rule) => fieldOf(rule, key)) };
  };

const orderQuantity: Finder = (selection) => {
  const ids = chosenIds(selection);
  const lines = selection
    .orders()
    .flatMap((order) => (order.lines = order.lines.map((line) => ({ ...line }))));
  return {
    fields: ["order", ...BY_PRODUCT],
    targets: lines.filter(({ product }) => ids.has(product)).map((line) => fieldOf(line, "quantity")),
  };
};

export const FINDERS: Record<Quantity, Finder> = {
  demand: ofProducts("demand", PERIOD_FIELDS),
  receipts: ofProducts("receipts", PERIOD_FIELDS),
  safetyStock: ofProducts("safetyStock", PERIOD_FIELDS),
  maxStock: ofProducts("maxStock", PERIOD_FIELDS, NOT_ZERO),
  initialStock: ofProducts("initialStock", []),
  leadTime: ofProducts("leadTime", []),
  holdingCost: ofProducts("holdingCost", []),
  backlogCost: ofProducts("backlogCost", [], NOT_ZERO),
  lostSaleCost: ofProducts("lostSaleCost", [], NOT_ZERO),
  shortfallCost: ofProducts("shortfallCost", [], NOT_ZERO),
  capacity: (selection, draft) =>
    (selection.has("resource") ? resourceCapacity : continuous(machineCapacity))(selection, draft),
  overtime: continuous(ofOvertime("limit")),
  overtimeCost: continuous(ofOvertime("cost")),
  rate,
  unitTime: continuous(ofRoutes("unitTime")),
  unitCost: ofRoutes("unitCost"),
  setupTime: ofRoutes("setupTime"),
  setupCost: ofRoutes("setupCost"),
  minLot: ofRoutes("minLot"),
  maxLot: ofRoutes("maxLot", NOT_ZERO),
  changeoverTime: ofChangeovers("time"),
  changeoverCost: ofChangeovers("cost"),
  warehouseCapacity: ({ problem }) => ({
    fields: PERIOD_FIELDS,
    targets: [fieldOf(problem, "warehouseCapacity", NOT_ZERO)],
  }),
  revenue: (selection) => ({
    fields: ["order"],
    targets: selection.orders().map((order) => fieldOf(order, "revenue")),
  }),
  orderQuantity,
};
