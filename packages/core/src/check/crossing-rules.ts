import { sum } from "../numbers.ts";
import { type Lot, type Machine, valueAt } from "../problem/problem.ts";
import { type AssessedLot, differs, exceeds, figure, type Load, type Rule } from "./assessment.ts";
import { failMachine, type RunContext } from "./run-context.ts";
import { type Movable, spreadChangeovers } from "./spread-changeovers.ts";

/** Changeover time by the index of its period. */
type Spent = Map<number, number>;

/** A period's first lot on a machine with `spanPeriods`. `time` is what is left of its changeover as the horizon begins. */
export interface Crossing extends Movable {
  stated: Lot["changeoverIn"];
  /** The period's lots, of which it is the first. */
  lots: AssessedLot[];
}

/** Moves the time of a machine's changeovers into the earlier periods that they begin in. */
export class Crossings {
  readonly #context: RunContext;
  readonly #machine: Machine;
  readonly #load: Load[];

  constructor(context: RunContext, machine: Machine, load: Load[]) {
    this.#context = context;
    this.#machine = machine;
    this.#load = load;
  }

  /** `unfinished` gives the same terms for a changeover whose lot is beyond the periods, or never comes. */
  settle(crossings: Crossing[], unfinished: (to: string) => Movable): void {
    const { frozenCount, underWay, problem } = this.#context;
    const spent = crossings.map((crossing): Spent => this.#read(crossing.stated, crossing));
    const movable = new Map<number, Movable>();
    crossings.forEach((crossing, k) => {
      const frozen = this.#frozenPart(crossing, crossings[k - 1]);
      if (crossing.stated) return void (frozen && this.#matchFrozen(crossing, spent[k], frozen));
      spent[k] = frozen ?? spent[k];
      if (frozen && crossing.period < frozenCount) return;
      const earliest = Math.max(crossing.earliest, crossing.period < frozenCount ? 0 : frozenCount);
      const time = Math.max(0, crossing.time - sum(spent[k].values()));
      movable.set(k, { earliest, period: crossing.period, time });
    });
    crossings.forEach((crossing, k) => this.#move(crossing, spent[k]));
    const isPastFrozen = (crossings.at(-1)?.period ?? -1) >= frozenCount;
    const last = (underWay ?? (isPastFrozen ? [] : problem.frozen?.changeovers))?.find(
      ({ machine }) => machine === this.#machine.id,
    );
    for (const [t, time] of last ? this.#read(last.changeoverIn, unfinished(last.to)) : [])
      this.#load[t].changeover += time;
    const worked = this.#workOut([...movable.values()]);
    [...movable.keys()].forEach((k, at) => {
      this.#move(crossings[k], worked[at]);
      spent[k] = new Map([...spent[k], ...worked[at]]);
    });
    crossings.forEach(({ lots }, k) => {
      const entries = [...spent[k]].filter(([, time]) => time > 0).sort(([a], [b]) => a - b);
      if (entries.length === 0) return;
      lots[0].changeoverIn = Object.fromEntries(
        entries.map(([t, time]) => [this.#context.periods[t], Number(time.toPrecision(13))]),
      );
    });
  }

  #fail(rule: Rule, period: number, text: string): void {
    failMachine(this.#context, this.#machine, period, rule, text);
  }

  /** Reports and leaves out the time that is not the changeover's to spend. */
  #read(stated: Lot["changeoverIn"] = {}, { earliest, period, time }: Movable): Spent {
    const spent: Spent = new Map();
    for (const [name, share] of Object.entries(stated)) {
      const t = this.#context.periodOf.get(name) ?? -1;
      if (t >= earliest && t < period && share >= 0) spent.set(t, share);
      else {
        const why =
          t < 0
            ? "there is no such period"
            : share < 0
              ? "time cannot be negative"
              : t < earliest
                ? "the lot before it is later"
                : "that is not an earlier period";
        this.#fail(
          "changeover-time",
          period,
          `its first changeover cannot spend ${share} in ${name}: ${why}`,
        );
      }
    }
    const total = sum(spent.values());
    if (exceeds(total, time))
      this.#fail(
        "changeover-time",
        period,
        `its first changeover takes ${figure(time)}, and ${figure(total)} is spent on it earlier`,
      );
    return spent;
  }

  /** What the frozen periods hold of a changeover; undefined where they do not say. */
  #frozenPart(crossing: Crossing, previous: Crossing | undefined): Spent | undefined {
    const {
      problem: { frozen },
      frozenCount,
    } = this.#context;
    const [{ machine, period, product }] = crossing.lots;
    if (!frozen || (previous?.period ?? -1) >= frozenCount) return undefined;
    if (crossing.period < frozenCount) {
      const stated = frozen.lots.find(
        (lot) => lot.machine === machine && lot.period === period,
      )?.changeoverIn;
      return stated && this.#read(stated, crossing);
    }
    const begun = frozen.changeovers?.find((changeover) => changeover.machine === machine);
    if (!begun || begun.to === product) return this.#read(begun?.changeoverIn, crossing);
    this.#fail(
      "frozen",
      crossing.period,
      `the frozen periods begin a changeover to ${begun.to}, and the next lot is of ${product}`,
    );
    return undefined;
  }

  #matchFrozen({ period }: Crossing, stated: Spent, frozen: Spent): void {
    const { frozenCount, periods } = this.#context;
    const t = [...stated.keys(), ...frozen.keys()].find(
      (each) => each < frozenCount && differs(stated.get(each) ?? 0, frozen.get(each) ?? 0),
    );
    if (t === undefined) return;
    this.#fail(
      "frozen",
      period,
      `${periods[t]} is frozen with ${figure(frozen.get(t) ?? 0)} of its first changeover, and the plan differs`,
    );
  }

  #workOut(movable: Movable[]): Spent[] {
    const { overtime } = this.#machine;
    const rooms = this.#load.map(({ capacity, production, setup, changeover }, t) => ({
      used: production + setup + changeover,
      capacity,
      overtimeLimit: valueAt(overtime?.limit, t),
      overtimeCost: valueAt(overtime?.cost, t),
    }));
    for (const { period, time } of movable) rooms[period].used -= time;
    return spreadChangeovers(movable, rooms);
  }

  #move({ period, time: whole, lots }: Crossing, spent: Spent): void {
    for (const [t, time] of spent) this.#load[t].changeover += time;
    const ahead = Math.min(whole, lots[0].start, sum(spent.values()));
    this.#load[period].changeover -= ahead;
    for (const lot of lots) [lot.start, lot.end] = [lot.start - ahead, lot.end - ahead];
  }
}
