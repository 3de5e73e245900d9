import { type Plant, type ScheduledLot, sum } from "@lotsmith/core";
import { type TimeUsed, timeUsed } from "../drafting/time-used.ts";

const NOISE = 1e-8;

/** A cutout's claim on something that all share, by period. */
export interface Allowance {
  /** The most that it may use. */
  limit: number[];
  /** By how much that is over what it uses now, or under. */
  promised: number[];
}

/**
 * What a cutout uses, with its `share` of what is spare, or less its share of an excess. `promises` are those of the
 * other cutouts that are out.
 */
export function allowanceOf(
  capacity: number[],
  load: number[],
  used: number[],
  share: number,
  promises: number[][],
): Allowance {
  const promised = capacity.map((most, period) => {
    if (most === Infinity) return 0;
    const [free, own] = [most - load[period], used[period]];
    const spare = free - sum(promises.map((each) => Math.max(0, each[period])));
    // Twice the share, since some cannot give up theirs.
    return free < 0
      ? -Math.min(-free, own, (-2 * free * own) / load[period] + 1e-3 * own)
      : Math.max(0, Math.min(spare, share * free));
  });
  return {
    promised,
    limit: capacity.map((most, period) => (most === Infinity ? most : used[period] + promised[period])),
  };
}

export function fitsWithin(capacity: number[], load: number[]): boolean {
  return capacity.every((most, period) => load[period] <= most * (1 + NOISE) + NOISE);
}

/** What each machine of a shared plan takes of the plant's resources. */
export class SharedCrews {
  readonly #plant: Plant;
  /** By machine. */
  readonly #time: TimeUsed[] = [];

  constructor(plant: Plant) {
    this.#plant = plant;
  }

  get fit(): boolean {
    return this.#plant.resources.every(({ capacity }, resource) =>
      fitsWithin(capacity, this.#load(resource)),
    );
  }

  /** Takes all of a machine's lots, in running order within each period. */
  set(index: number, lots: ScheduledLot[]): void {
    const { machines, resources } = this.#plant;
    if (resources.length > 0) this.#time[index] = timeUsed(machines[index], lots);
  }

  /** By resource. `promises` holds what this gave to the other cutouts that are out. */
  allowancesFor(machines: number[], promises: Allowance[][]): Allowance[] {
    return this.#plant.resources.map(({ capacity, uses }, resource) => {
      const share = uses.filter(({ machine }) => machines.includes(machine)).length / (uses.length || 1);
      const others = promises.map((each) => each[resource].promised);
      return allowanceOf(capacity, this.#load(resource), this.#load(resource, machines), share, others);
    });
  }

  #load(resource: number, machines?: number[]): number[] {
    const { capacity, uses } = this.#plant.resources[resource];
    const own = machines ? uses.filter(({ machine }) => machines.includes(machine)) : uses;
    return capacity.map((_, period) =>
      sum(
        own.map(
          ({ machine, changeover, production }) =>
            changeover * this.#time[machine].changing[period] +
            production * this.#time[machine].making[period],
        ),
      ),
    );
  }
}
