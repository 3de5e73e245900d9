import type { Plant } from "@lotsmith/core";
import type { Offer } from "./lot-timing.ts";
import type { Members } from "./members.ts";
import { type RouteFamily, tightFamiliesOf } from "./route-families.ts";
import { VisitTiming } from "./visit-timing.ts";

/** A tight family on one machine, without its held products. */
export interface Group extends RouteFamily {
  machine: number;
}

/**
 * Moves a machine's visits to a family. One product at a time cannot: each finds a visit free while another stays in
 * it, and too dear to open alone.
 */
export class FamilyPlanner {
  readonly groups: Group[];
  readonly #timing: VisitTiming;
  readonly #members: Members;
  readonly #timePrices: Float64Array;
  readonly #straddling: Float64Array;

  constructor({ machines, periods }: Plant, members: Members, firstHeld: number) {
    this.#members = members;
    this.#timing = new VisitTiming(periods);
    [this.#timePrices, this.#straddling] = [new Float64Array(periods), new Float64Array(periods)];
    this.groups = machines.flatMap((each, machine) =>
      tightFamiliesOf(each).flatMap((family) => {
        const routes = family.routes.filter((route) => each.routes[route].product < firstHeld);
        return routes.length > 1 ? { ...family, routes, machine } : [];
      }),
    );
  }

  get steps(): number {
    return this.#timing.steps;
  }

  /**
   * For a group that has no lots on its machine: marks the best visits with empty lots of the offer's route, beside
   * which the others then find their places.
   */
  markVisits(group: Group, offer: Offer): void {
    const { line, charge, route, position, cost, firstPrice, freeTime } = offer;
    const [timePrices, straddling] = [this.#timePrices, this.#straddling];
    const periods = timePrices.length;
    for (let period = 0; period < periods; period++) {
      timePrices[period] = charge.marginal(period, line.load[period]);
      // The members pay for their own setups.
      cost[period] -= offer.terms.setupCost;
    }
    for (let period = 0; period < periods; period++) {
      const mayStraddle = line.machine.carryover && cost[period] + cost[period + 1] < Infinity;
      const detour = (at: number): number => line.detour(period, at, route, timePrices[period]);
      straddling[period] = mayStraddle
        ? cost[period] +
          detour(line.counts[period]) -
          detour(position[period]) -
          charge.running(period + 1, firstPrice[period + 1], freeTime[period + 1], 0)
        : Infinity;
    }
    const members = this.#members.describe(group.machine, group, timePrices);
    for (const { period, straddles } of this.#timing.choose(members, { ...offer, timePrices, straddling })) {
      if (straddles) line.insert(period + 1, 0, route, 0);
      line.insert(period, straddles ? line.counts[period] : position[period], route, 0);
    }
  }
}
