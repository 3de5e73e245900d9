import { idleRuleOf, type Lot, type Machine, type Route, valueAt } from "../problem/problem.ts";
import { type AssessedLot, exceeds, figure, type Load, type Rule } from "./assessment.ts";
import { type ChangeoverLookup, changeoverLookups, type ChangeoverTerms } from "./changeover-rules.ts";
import { type Crossing, Crossings } from "./crossing-rules.ts";
import { checkQuantity, checkRouteIsOpen } from "./lot-rules.ts";
import { MinimumRuns } from "./minimum-runs.ts";
import { failMachine, type RunContext } from "./run-context.ts";
import type { Movable } from "./spread-changeovers.ts";

type TakenChangeover = NonNullable<AssessedLot["changeover"]>;

/** Runs one machine's lots through the periods, adding their costs, times and faults to the assessment. */
export class MachineRun {
  readonly #context: RunContext;
  readonly #machine: Machine;
  readonly #routes: Map<string, Route>;
  readonly #changeover: ChangeoverLookup;
  readonly #discrete: boolean;
  readonly #idleResets: boolean;
  readonly #load: Load[] = [];
  readonly #crossings: Crossing[] = [];
  readonly #runs: MinimumRuns;
  #setup: string | undefined;
  #begun: Machine["initialChangeover"];
  #period = 0;
  #lastBusy: number;

  constructor(context: RunContext, machine: Machine) {
    this.#context = context;
    this.#machine = machine;
    this.#routes = new Map(machine.products.map((route) => [route.product, route]));
    this.#changeover = changeoverLookups(context.problem).get(machine)!;
    this.#discrete = context.problem.timeModel === "discrete";
    this.#idleResets = idleRuleOf(context.problem, machine) === "reset";
    this.#setup = machine.initialProduct;
    this.#lastBusy = -1 - (machine.idleBefore ?? 0);
    this.#begun = machine.initialChangeover;
    this.#runs = new MinimumRuns(context, machine);
  }

  run(lotsByPeriod: Lot[][]): Load[] {
    lotsByPeriod.forEach((lots, period) => {
      this.#period = period;
      if (period > 0 && this.#machine.carryover === false) this.#setup = undefined;
      this.#runPeriod(lots);
    });
    const endsIdle = this.#context.reachesEnd && this.#idleResets && this.#lastBusy < this.#period;
    if (endsIdle && this.#setup !== undefined) this.#endIdle(this.#setup);
    const { reachesEnd, underWay } = this.#context;
    if (reachesEnd || underWay?.some(({ machine }) => machine === this.#machine.id)) this.#runs.end();
    if (this.#machine.spanPeriods) this.#settleCrossings();
    return this.#load;
  }

  #settleCrossings(): void {
    const unfinished = (to: string): Movable => ({
      earliest: Math.max(0, this.#lastBusy),
      period: this.#load.length,
      time: to === this.#setup ? 0 : this.#timeLeft(this.#changeover(this.#setup ?? null, to)),
    });
    new Crossings(this.#context, this.#machine, this.#load).settle(this.#crossings, unfinished);
    this.#load.forEach((load, period) => {
      this.#period = period;
      this.#payOvertime(load);
    });
  }

  #timeLeft(changeover: ChangeoverTerms | undefined): number {
    return Math.max(0, (changeover?.time ?? 0) - (this.#begun?.done ?? 0));
  }

  readonly #fail = (rule: Rule, text: string): void =>
    failMachine(this.#context, this.#machine, this.#period, rule, text);

  #runPeriod(lots: Lot[]): void {
    const capacity = this.#discrete ? 1 : valueAt(this.#machine.capacity, this.#period);
    const load: Load = { capacity, production: 0, setup: 0, changeover: 0, overtime: 0 };
    this.#load.push(load);
    const mostLots = Math.min(this.#discrete ? 1 : Infinity, this.#machine.maxLotsPerPeriod ?? Infinity);
    if (lots.length > mostLots)
      this.#fail("lots-per-period", `${lots.length} lots, over the limit of ${mostLots}`);
    if (this.#period === 0 && this.#machine.mustStart && lots.length === 0) {
      this.#fail("must-start", "it must start a lot, and has none");
    }
    for (const lot of lots) {
      const route = this.#routes.get(lot.product);
      if (route) this.#runLot(lot, route, load);
      else this.#fail("route", `it cannot make ${lot.product}`);
    }
    if (!this.#discrete && !this.#machine.spanPeriods) this.#payOvertime(load);
  }

  #runLot(listed: Lot, route: Route, load: Load): void {
    const { machine, period, product, quantity } = listed;
    const { costs, lots } = this.#context.assessment;
    const emptyPeriods = this.#period - this.#lastBusy - 1;
    const isNew = product !== this.#setup || (this.#idleResets && emptyPeriods > 0);
    const hasMinimum = isNew && !this.#machine.spanPeriods;
    checkQuantity(this.#context, route, { period: this.#period, quantity, hasMinimum }, this.#fail);
    checkRouteIsOpen(this.#context, route, this.#period, this.#fail);
    const changeover = !isNew
      ? undefined
      : this.#setup === undefined
        ? this.#startUp(product)
        : this.#changeOver(this.#setup, product, emptyPeriods);
    const [start, end] = this.#discrete
      ? this.#fillPeriod(changeover?.time ?? 0)
      : this.#spendTime(load, this.#timeLeft(changeover), route, quantity);
    costs.changeover += changeover?.cost ?? 0;
    costs.setup += route.setupCost ?? 0;
    costs.production += (route.unitCost ?? 0) * quantity;
    const lot: AssessedLot = { machine, period, product, quantity, start, end };
    if (changeover) lot.changeover = changeover;
    lots.push(lot);
    if (this.#machine.spanPeriods) this.#span(listed, lot, route, isNew);
    else this.#keepToPeriod(listed, "the machine does not span periods");
    this.#setup = product;
    this.#lastBusy = this.#period;
  }

  #span(listed: Lot, lot: AssessedLot, { minLot = 0 }: Route, isNew: boolean): void {
    const [period, begun] = [this.#period, this.#begun];
    if (isNew) this.#runs.begin(lot, minLot, period);
    else this.#runs.continue(lot);
    if (begun && begun.to !== lot.product)
      this.#fail(
        "changeover-time",
        `a changeover to ${begun.to} is under way, and its first lot is of ${lot.product}`,
      );
    if (this.#lastBusy === period) this.#keepToPeriod(listed, "it is not the period's first lot");
    else {
      const [earliest, time] = [Math.max(0, this.#lastBusy), this.#timeLeft(lot.changeover)];
      this.#crossings.push({ earliest, period, time, stated: listed.changeoverIn, lots: [] });
    }
    this.#crossings.at(-1)!.lots.push(lot);
    this.#begun = undefined;
  }

  #keepToPeriod({ product, changeoverIn }: Lot, why: string): void {
    if (changeoverIn && Object.keys(changeoverIn).length > 0)
      this.#fail(
        "changeover-time",
        `the changeover to ${product} cannot begin in an earlier period, as ${why}`,
      );
  }

  #startUp(product: string): TakenChangeover | undefined {
    if (this.#discrete) return undefined;
    const terms = this.#changeover(null, product);
    if (!terms) this.#fail("forbidden-changeover", `starting up with ${product} is forbidden`);
    return terms && terms.time + terms.cost > 0 ? { from: null, ...terms } : undefined;
  }

  #spendTime(load: Load, changeoverTime: number, route: Route, quantity: number): [number, number] {
    load.changeover += changeoverTime;
    const start = load.changeover + load.setup + load.production;
    load.setup += route.setupTime ?? 0;
    load.production += (route.unitTime ?? 0) * quantity;
    return [start, load.changeover + load.setup + load.production];
  }

  #fillPeriod(changeoverPeriods: number): [number, number] {
    const first = Math.max(0, this.#lastBusy + 1, this.#period - changeoverPeriods);
    for (let period = first; period < this.#period; period++) this.#load[period].changeover = 1;
    this.#load[this.#period].production = 1;
    return [0, 1];
  }

  #changeOver(from: string, to: string, emptyPeriods: number): TakenChangeover | undefined {
    if (this.#idleResets) return this.#changeOverWithIdleState(from, to, emptyPeriods);
    const terms = this.#changeover(from, to);
    if (!terms) this.#fail("forbidden-changeover", `the changeover from ${from} to ${to} is forbidden`);
    else if (this.#discrete && terms.time > emptyPeriods) {
      const shortage = `takes ${terms.time} empty periods, and has ${Math.max(0, emptyPeriods)}`;
      this.#fail("changeover-time", `the changeover from ${from} to ${to} ${shortage}`);
    }
    return terms && { from, time: terms.time, cost: terms.cost };
  }

  /** The empty periods are exactly a direct changeover, or hold at least one idle period. The cheaper counts. */
  #changeOverWithIdleState(from: string, to: string, emptyPeriods: number): TakenChangeover | undefined {
    const direct = from === to ? undefined : this.#changeover(from, to);
    const [stop, restart] = [this.#changeover(from, null), this.#changeover(null, to)];
    const fitsDirectly = direct?.time === emptyPeriods;
    const fitsThroughIdle = stop && restart && stop.time + restart.time < emptyPeriods;
    if (fitsThroughIdle && !(fitsDirectly && direct.cost <= stop.cost + restart.cost)) {
      this.#stop(from, stop);
      return { from: null, ...restart };
    }
    if (fitsDirectly) return { from, ...direct };
    this.#fail(
      direct || (stop && restart) ? "changeover-time" : "forbidden-changeover",
      `no changeover from ${from} to ${to}, direct or through idle, fits ${emptyPeriods} empty periods`,
    );
    return undefined;
  }

  #stop(from: string, terms: ChangeoverTerms): void {
    const { costs, stops } = this.#context.assessment;
    const period = this.#lastBusy + 1;
    costs.changeover += terms.cost;
    stops.push({ machine: this.#machine.id, from, period, ...terms });
    for (const load of this.#load.slice(Math.max(0, period), Math.max(0, period + terms.time)))
      load.changeover = 1;
  }

  #endIdle(from: string): void {
    const terms = this.#changeover(from, null);
    if (terms) this.#stop(from, terms);
    else this.#fail("forbidden-changeover", `the changeover from ${from} to idle is forbidden`);
  }

  #payOvertime(load: Load): void {
    const used = load.production + load.setup + load.changeover;
    const limit = valueAt(this.#machine.overtime?.limit, this.#period);
    if (exceeds(used, load.capacity + limit)) {
      const available = limit > 0 ? `${load.capacity} plus ${limit} of overtime` : load.capacity;
      this.#fail("capacity", `it needs ${figure(used)} of time, over its capacity of ${available}`);
    }
    const over = Math.max(0, used - load.capacity);
    load.overtime = exceeds(used, load.capacity) ? over : 0;
    this.#context.assessment.costs.overtime += over * valueAt(this.#machine.overtime?.cost, this.#period);
  }
}
