import { formatNumber, type Machine, type Problem } from "@lotsmith/core";

/** One rule that either holds or does not, and the problem without it. */
export interface Waiver {
  /** Ends the sentence "A plan exists without …". */
  rule: string;
  lift(problem: Problem): Problem;
}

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

function minimumLots({ machines }: Problem): Waiver[] {
  return machines.flatMap(({ id, products: routes }, m) =>
    routes.flatMap(({ product, minLot }, r) =>
      minLot
        ? onMachine(
            m,
            `the minimum lot of ${formatNumber(minLot)} for ${product} on machine ${id}`,
            ({ products }) => ({
              products: products.with(r, { ...products[r], minLot: 0 }),
            }),
          )
        : [],
    ),
  );
}

function batches({ products }: Problem): Waiver[] {
  return products.flatMap(({ id, batchSize }, p): Waiver | [] => {
    if (!batchSize) return [];
    return {
      rule: `the batch size of ${formatNumber(batchSize)} for ${id}`,
      lift: (problem) => ({
        ...problem,
        products: problem.products.with(p, { ...problem.products[p], batchSize: undefined }),
      }),
    };
  });
}

/** The problem's rules that could be waived, by kind. */
export function waiversOf(problem: Problem): Waiver[][] {
  return [pins, starts, lotLimits, bans, minimumLots, batches]
    .map((find) => find(problem))
    .filter((waivers) => waivers.length > 0);
}

export function waive(problem: Problem, waivers: Waiver[]): Problem {
  return waivers.reduce((loosened, waiver) => waiver.lift(loosened), problem);
}
