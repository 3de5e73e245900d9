import { clamp } from "../../numbers.ts";
import { CLEAN, type Plant } from "../../problem/plant.ts";
import { type LotRules, NO_LOT } from "./lot-rules.ts";

/** In place of a route: a period in which the machine is free to do anything. */
export const OPEN_PERIOD = -2;

/** What a machine does in the period where an arc arrives. Any periods that the arc skips are a changeover. */
export const ACTION = { start: 0, continue: 1, wait: 2, idle: 3 } as const;

/**
 * One machine's plans as paths (Gicquel et al., section 2.3). A node is a state in a period: a route, idle or
 * clean. A path runs from node 0, in period -1, to any node of the last period, and arcs lead to higher nodes.
 */
export interface SetupNetwork {
  /** Nodes in each period: state `s` in period `t` is node `(t + 1) * states + s`. Routes come first. */
  states: number;
  /** Node `n` is left by arcs `firstArc[n]` to `firstArc[n + 1]`. */
  firstArc: Int32Array;
  head: Int32Array;
  action: Uint8Array;
  /** The route that the action is about; `NO_LOT` when idle. */
  route: Int32Array;
  /** Of the changeover and of the lot. */
  cost: Float64Array;
}

/** About how many arcs the plant's networks have, without building them. */
export function networkSize({ machines, periods }: Plant): number {
  return machines.reduce((sum, { routes }) => sum + periods * (routes.length + 1) ** 2, 0);
}

class NetworkBuilder {
  readonly #rules: LotRules;
  readonly #routes: number;
  readonly #idle: number;
  readonly #clean: number;
  readonly #states: number;
  readonly #mayMake: boolean[][];
  /** By period, the first period from then on that must hold a lot. */
  readonly #nextLot: number[] = [];
  readonly #reached: Uint8Array;
  readonly #head: number[] = [];
  readonly #action: number[] = [];
  readonly #route: number[] = [];
  readonly #cost: number[] = [];
  /** The period of the node whose arcs are being added. */
  #period = -1;

  constructor(rules: LotRules, fixed?: ArrayLike<number>) {
    const { machine, periods } = rules;
    this.#rules = rules;
    this.#routes = machine.routes.length;
    [this.#idle, this.#clean, this.#states] = [this.#routes, this.#routes + 1, this.#routes + 2];
    const choice = (t: number): number => fixed?.[t] ?? OPEN_PERIOD;
    this.#mayMake = machine.routes.map(({ perPeriod }, r) =>
      perPeriod.map((_, t) => (choice(t) === OPEN_PERIOD || choice(t) === r) && rules.mayMake(r, t)),
    );
    for (let t = periods - 1, next = Infinity; t >= 0; t--) {
      if (rules.mustMake(t) || choice(t) >= 0) next = t;
      this.#nextLot[t] = next;
    }
    this.#reached = new Uint8Array((periods + 1) * this.#states);
  }

  build(): SetupNetwork {
    const states = this.#states;
    const firstArc = new Int32Array(this.#reached.length + 1);
    this.#leaveStart();
    for (let node = 1; node < firstArc.length; node++) {
      firstArc[node] = this.#head.length;
      this.#period = Math.floor(node / states) - 1;
      if (this.#reached[node] && this.#period < this.#rules.periods - 1) this.#leave(node % states);
    }
    return {
      states,
      firstArc,
      head: new Int32Array(this.#head),
      action: new Uint8Array(this.#action),
      route: new Int32Array(this.#route),
      cost: new Float64Array(this.#cost),
    };
  }

  /** The first changeover may have begun before the plan, so it can end in any of the first periods. */
  #leaveStart(): void {
    const rules = this.#rules;
    const { initialRoute: from, changeoverTime: time, carryover } = rules.machine;
    if (from === CLEAN) return this.#leave(this.#clean);
    for (let to = 0; to < this.#routes; to++) {
      const latest = carryover ? Math.max(time[from][to], rules.resets ? time[this.#idle][to] : 0) : 0;
      for (let period = 0; period <= Math.min(latest, rules.periods - 1); period++) {
        const starts = rules.startsRun(from, rules.lastBusy, to, period);
        this.#makeLot(to, period, starts, rules.linkCost(from, rules.lastBusy, to, period));
      }
    }
    if (carryover) this.#rest(from, rules.lastBusy);
    else this.#addArc(this.#clean, 0, ACTION.idle, NO_LOT, rules.endCost(from, rules.lastBusy));
  }

  #leave(from: number): void {
    const { changeoverTime: time, changeoverCost: cost } = this.#rules.machine;
    const next = this.#period + 1;
    for (let to = 0; to < this.#routes; to++) {
      if (from === this.#clean) this.#makeLot(to, next, true, 0);
      else this.#makeLot(to, next + time[from][to], from !== to, cost[from][to]);
    }
    if (from < this.#routes) this.#rest(from, this.#period);
    else this.#addArc(from, next, ACTION.idle, NO_LOT, 0);
  }

  #rest(from: number, lastBusy: number): void {
    const { resets, machine, periods } = this.#rules;
    if (!resets) return this.#addArc(from, this.#period + 1, ACTION.wait, from, 0);
    // The last changeover to idle is paid even if the plan ends before it does.
    const period = clamp(lastBusy + 1 + machine.changeoverTime[from][this.#idle], 0, periods - 1);
    this.#addArc(this.#idle, period, ACTION.idle, NO_LOT, machine.changeoverCost[from][this.#idle]);
  }

  #makeLot(route: number, period: number, starts: boolean, changeoverCost: number): void {
    const rules = this.#rules;
    if (!this.#mayMake[route][period] || (starts && !rules.mayStart(route, period))) return;
    const state = rules.machine.carryover ? route : this.#clean;
    const action = starts ? ACTION.start : ACTION.continue;
    this.#addArc(state, period, action, route, changeoverCost + rules.lotCost(route, period));
  }

  #addArc(state: number, period: number, action: number, route: number, cost: number): void {
    const lastEmpty = action <= ACTION.continue ? period - 1 : period;
    if (cost === Infinity || this.#nextLot[this.#period + 1] <= lastEmpty) return;
    const head = (period + 1) * this.#states + state;
    this.#reached[head] = 1;
    this.#head.push(head);
    this.#action.push(action);
    this.#route.push(route);
    this.#cost.push(cost);
  }
}

/** `fixed` narrows the network to the plans that hold, in each period, that route, `NO_LOT` or `OPEN_PERIOD`. */
export function setupNetwork(rules: LotRules, fixed?: ArrayLike<number>): SetupNetwork {
  return new NetworkBuilder(rules, fixed).build();
}

export function periodOfNode({ states }: SetupNetwork, node: number): number {
  return Math.floor(node / states) - 1;
}
