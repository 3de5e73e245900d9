import { LotRules, NO_LOT, type Plant, type Random, type Schedule } from "@lotsmith/core";

/** As `[product][period]`, what must be made for that period once the initial stock is used up. */
function netRequirements(plant: Plant, deliveries: Schedule["deliveries"]): number[][] {
  const due = plant.products.map(({ demand }) => [...demand]);
  for (const { order, period } of deliveries) {
    for (const { product, quantity } of plant.orders[order].lines) due[product][period] += quantity;
  }
  return plant.products.map(({ initialNet, machines }, product) => {
    const { routes, routeOf } = plant.machines[machines[0] ?? 0];
    const lot = Math.max(0, ...(routes[routeOf[product]]?.perPeriod ?? []));
    let net = initialNet;
    return due[product].map((quantity) => {
      net -= quantity;
      // Whole lots, or what is left over of a late lot would be counted on before it is made.
      const needed = net < 0 && lot > 0 ? lot * Math.ceil(-net / lot - 1e-9) : 0;
      net += needed;
      return needed;
    });
  });
}

/** Fills one machine from the last period backwards. */
class BackwardFiller {
  readonly #rules: LotRules;
  #nextRoute = NO_LOT;
  #nextPeriod = 0;

  constructor(rules: LotRules) {
    this.#rules = rules;
  }

  /** The route to run in `period`, or `NO_LOT`. It keeps to one product while that is wanted. */
  choose(period: number, wanted: number[], random: Random): number {
    const rules = this.#rules;
    let [chosen, bestScore] = [NO_LOT, 0];
    rules.machine.routes.forEach(({ product, perPeriod, pinned }, route) => {
      const lots = perPeriod[period] > 0 ? wanted[product] / perPeriod[period] : 0;
      if (!(lots > 1e-9 || pinned[period] > 0) || !rules.mayMake(route, period)) return;
      const score = (route === this.#nextRoute ? 1e6 : 1) * (1 + Math.max(0, lots)) * random.between(1, 1.5);
      if (score > bestScore && (pinned[period] > 0 || this.#fits(route, period)))
        [chosen, bestScore] = [route, score];
    });
    if (chosen !== NO_LOT) [this.#nextRoute, this.#nextPeriod] = [chosen, period];
    return chosen;
  }

  #fits(route: number, period: number): boolean {
    if (this.#nextRoute === NO_LOT) return true;
    return this.#rules.linkCost(route, period, this.#nextRoute, this.#nextPeriod) < Infinity;
  }
}

/** A plan that makes everything as late as it can, with only the required orders. It may break rules. */
export function firstPlan(plant: Plant, random: Random): Schedule {
  const deliveries = plant.orders.flatMap(({ required, last }, order) =>
    required ? [{ order, period: last }] : [],
  );
  const due = netRequirements(plant, deliveries);
  const fillers = plant.machines.map((_, machine) => new BackwardFiller(new LotRules(plant, machine)));
  const wanted = plant.products.map(() => 0);
  const lots: Schedule["lots"] = [];
  for (let period = plant.periods - 1; period >= 0; period--) {
    due.forEach((row, product) => (wanted[product] += row[period]));
    fillers.forEach((filler, machine) => {
      const route = plant.machines[machine].routes[filler.choose(period, wanted, random)];
      if (!route) return;
      // Surplus made now cannot serve earlier demand.
      wanted[route.product] = Math.max(0, wanted[route.product] - route.perPeriod[period]);
      lots.push({ machine, period, product: route.product, quantity: route.perPeriod[period] });
    });
  }
  return { lots: lots.reverse(), deliveries };
}
