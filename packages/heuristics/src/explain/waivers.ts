import { counted, formatNumber, type Machine, type Problem, type Product, type Route } from "@lotsmith/core";

/** One rule that either holds or does not, and the problem without it. */
export interface Waiver {
  /** Ends the sentence "A plan exists without …". */
  rule: string;
  lift(problem: Problem): Problem;
}

type Finder = (problem: Problem) => Waiver[];

function onMachine(m: number, rule: string, change: (machine: Machine) => Partial<Machine>): Waiver {
  return {
    rule,
    lift: (problem) => ({
      ...problem,
      machines: problem.machines.with(m, { ...problem.machines[m], ...change(problem.machines[m]) }),
    }),
  };
}

/** A changeover that was forbidden has no time of its own, so it gets the machine's longest. */
function allowChangeovers({ changeovers = [], defaultChangeover: fallback }: Machine): Partial<Machine> {
  const allowed = [
    ...changeovers.filter((rule) => !rule.forbidden),
    ...(typeof fallback === "object" ? [fallback] : []),
  ];
  const time = allowed.reduce((longest, rule) => Math.max(longest, rule.time ?? 0), 0);
  return {
    changeovers: changeovers.map((rule) => (rule.forbidden ? { from: rule.from, to: rule.to, time } : rule)),
    defaultChangeover: fallback === "forbidden" ? { time } : fallback,
  };
}

function pins({ pinnedLots = [] }: Problem): Waiver[] {
  return pinnedLots.map((pin) => ({
    rule: `the pinned lot of ${formatNumber(pin.quantity)} of ${pin.product} on machine ${pin.machine} in period ${pin.period}`,
    lift: (problem) => ({ ...problem, pinnedLots: problem.pinnedLots?.filter((other) => other !== pin) }),
  }));
}

function starts({ machines }: Problem): Waiver[] {
  return machines.flatMap(({ id, mustStart }, m) =>
    mustStart ? onMachine(m, `the rule that machine ${id} must start`, () => ({ mustStart: false })) : [],
  );
}

function lotLimits({ machines }: Problem): Waiver[] {
  return machines.flatMap(({ id, maxLotsPerPeriod: most }, m) =>
    most === undefined
      ? []
      : onMachine(m, `the limit of ${most} on lots per period on machine ${id}`, () => ({
          maxLotsPerPeriod: undefined,
        })),
  );
}

function bans({ machines }: Problem): Waiver[] {
  return machines.flatMap(({ id, changeovers, defaultChangeover }, m) =>
    defaultChangeover === "forbidden" || changeovers?.some((rule) => rule.forbidden)
      ? onMachine(m, `the ban on some changeovers of machine ${id}`, allowChangeovers)
      : [],
  );
}

/** `ruleOf` names the rule of a route that has one, and `change` lifts it. */
function onRoutes(ruleOf: (route: Route) => string | undefined, change: Partial<Route>): Finder {
  return ({ machines }) =>
    machines.flatMap(({ id, products: routes }, m) =>
      routes.flatMap((route, r) => {
        const rule = ruleOf(route);
        if (!rule) return [];
        return onMachine(m, `${rule} for ${route.product} on machine ${id}`, ({ products }) => ({
          products: products.with(r, { ...products[r], ...change }),
        }));
      }),
    );
}

function onProducts(ruleOf: (product: Product) => string | undefined, change: Partial<Product>): Finder {
  return ({ products }) =>
    products.flatMap((product, p): Waiver | [] => {
      const rule = ruleOf(product);
      if (!rule) return [];
      return {
        rule: `${rule} for ${product.id}`,
        lift: (problem) => ({
          ...problem,
          products: problem.products.with(p, { ...problem.products[p], ...change }),
        }),
      };
    });
}

const sized = (rule: string, size: number | undefined): string | undefined =>
  size ? `the ${rule} of ${formatNumber(size)}` : undefined;

function datesOf({ from, to, retired }: Route): string | undefined {
  if (retired) return "the closing of the route";
  const ends = [from && `from period ${from}`, to && `up to period ${to}`].filter(Boolean);
  return ends.length > 0 ? `the dates (${ends.join(" ")}) of the route` : undefined;
}

const minimumLots = onRoutes(({ minLot }) => sized("minimum lot", minLot), { minLot: 0 });
const largestLots = onRoutes(({ maxLot }) => sized("largest lot", maxLot), { maxLot: undefined });
const routeDates = onRoutes(datesOf, { from: undefined, to: undefined, retired: undefined });
const batches = onProducts(({ batchSize }) => sized("batch size", batchSize), { batchSize: undefined });
const leadTimes = onProducts(
  ({ leadTime }) => (leadTime ? `the lead time of ${counted(leadTime, "period")}` : undefined),
  { leadTime: undefined },
);

function periodEnds({ machines, timeModel }: Problem): Waiver[] {
  const hasLongWork = ({ products, changeovers = [], defaultChangeover: fallback }: Machine): boolean =>
    products.some(({ minLot }) => minLot) ||
    [...changeovers, fallback].some((rule) => typeof rule === "object" && rule.time);
  return machines.flatMap((machine, m) => {
    const { id, spanPeriods, carryover = true } = machine;
    if (timeModel === "discrete" || spanPeriods || !carryover || !hasLongWork(machine)) return [];
    const rule = `the rule that runs and changeovers on machine ${id} keep to one period (give it spanPeriods)`;
    return onMachine(m, rule, () => ({ spanPeriods: true }));
  });
}

function changeoversUnderWay({ machines }: Problem): Waiver[] {
  return machines.flatMap(({ id, initialChangeover: begun }, m) =>
    begun
      ? onMachine(m, `the changeover to ${begun.to} that is under way on machine ${id}`, () => ({
          initialChangeover: undefined,
        }))
      : [],
  );
}

/** The problem's rules that could be waived, by kind. */
export function waiversOf(problem: Problem): Waiver[][] {
  return [
    periodEnds,
    pins,
    starts,
    lotLimits,
    bans,
    minimumLots,
    largestLots,
    batches,
    routeDates,
    leadTimes,
    changeoversUnderWay,
  ]
    .map((find) => find(problem))
    .filter((waivers) => waivers.length > 0);
}

export function waive(problem: Problem, waivers: Waiver[]): Problem {
  return waivers.reduce((loosened, waiver) => waiver.lift(loosened), problem);
}
