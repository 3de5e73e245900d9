import type { AssessedLot, Assessment } from "../../check/assessment.ts";
import { frozenCount } from "../../check/commitment-rules.ts";
import { parentsFirst } from "../../problem/component-order.ts";
import { onceFor } from "../../problem/once-for.ts";
import { indexById, type ProductAmount } from "../../problem/plant.ts";
import { periodIds, type Problem, type Route } from "../../problem/problem.ts";

export interface Use {
  resource: number;
  changeover: number;
  production: number;
}

/** A route, and the periods in which a plan is free to give it lots. */
export interface Maker {
  machine: number;
  route: Route;
  first: number;
  last: number;
  pinnedIn: Set<number>;
}

/** What the tracing of causes looks up in a problem without a calendar. */
export interface Layout {
  problem: Problem;
  periods: string[];
  periodOf: Map<string, number>;
  productOf: Map<string, number>;
  frozenCount: number;
  /** These three are by product. A product ranks before its components. */
  components: ProductAmount[][];
  rank: number[];
  makers: Maker[][];
  /** By machine. */
  uses: Use[][];
}

/** A valid plan, as the checker found it. */
export interface PlanFacts extends Layout {
  assessment: Assessment;
  /** As `[machine][period]`. */
  lots: AssessedLot[][][];
}

const layoutOf = onceFor((problem: Problem): Layout => {
  const { products, machines, resources = [], pinnedLots = [] } = problem;
  const periods = periodIds(problem);
  const [periodOf, productOf, machineOf] = [periods, products, machines].map(indexById);
  const frozen = frozenCount(problem);
  const components = products.map(({ components: parts = [] }) =>
    parts.map(({ product, quantity }) => ({ product: productOf.get(product)!, quantity })),
  );
  const rank = products.map(() => 0);
  parentsFirst(components.map((parts) => parts.map(({ product }) => product))).forEach(
    (p, k) => (rank[p] = k),
  );
  const makers = products.map((): Maker[] => []);
  machines.forEach(({ products: routes }, machine) => {
    for (const route of routes) {
      const first = Math.max(frozen, periodOf.get(route.from!) ?? 0);
      const last = route.retired ? -1 : (periodOf.get(route.to!) ?? periods.length - 1);
      makers[productOf.get(route.product)!].push({ machine, route, first, last, pinnedIn: new Set() });
    }
  });
  for (const { machine, period, product } of pinnedLots)
    makers[productOf.get(product)!]
      .find((maker) => maker.machine === machineOf.get(machine))!
      .pinnedIn.add(periodOf.get(period)!);
  const uses = machines.map((): Use[] => []);
  resources.forEach(({ uses: listed }, resource) => {
    for (const { machine, changeover = 0, production = 0 } of listed)
      uses[machineOf.get(machine)!].push({ resource, changeover, production });
  });
  return { problem, periods, periodOf, productOf, frozenCount: frozen, components, rank, makers, uses };
});

export function planFacts(problem: Problem, assessment: Assessment): PlanFacts {
  const layout = layoutOf(problem);
  const cells = new Map(problem.machines.map(({ id }) => [id, layout.periods.map((): AssessedLot[] => [])]));
  for (const lot of assessment.lots) cells.get(lot.machine)![layout.periodOf.get(lot.period)!].push(lot);
  return { ...layout, assessment, lots: [...cells.values()] };
}
