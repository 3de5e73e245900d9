import { periodIndexOfDate } from "../calendar/periods.ts";
import { parseDate } from "../calendar/wall-time.ts";
import type { InputIssue } from "../errors.ts";
import { quoted, unknownName } from "../validation/near-name.ts";
import { issueAt, type Path } from "../validation/schema-issues.ts";
import { notADate } from "./calendar-issues.ts";
import { idleRuleOf, type Lot, type Machine, type PerPeriod, periodIds, type Problem } from "./problem.ts";

/** Past this many issues, suggestions cost more than they help. */
const MOST_SUGGESTIONS = 200;

const ENDS = ["from", "to"] as const;

type State = string | null;

const stateName = (state: State): string => (state === null ? "idle (null)" : quoted(state));

/** Checks what the fields of a well-shaped problem say about each other. */
class ReferenceCheck {
  readonly issues: InputIssue[] = [];
  readonly #problem: Problem;
  readonly #discrete: boolean;
  readonly #known: Record<"period" | "product" | "machine" | "order", Map<string, number>>;
  readonly #made: Set<string>[];

  constructor(problem: Problem) {
    this.#problem = problem;
    this.#discrete = problem.timeModel === "discrete";
    const idsOf = (list: { id: string }[]): string[] => list.map(({ id }) => id);
    this.#known = {
      period: this.#unique(periodIds(problem), (k) => ["periods", k]),
      product: this.#unique(idsOf(problem.products), (k) => ["products", k, "id"]),
      machine: this.#unique(idsOf(problem.machines), (k) => ["machines", k, "id"]),
      order: this.#unique(idsOf(problem.orders ?? []), (k) => ["orders", k, "id"]),
    };
    this.#made = problem.machines.map((machine) => new Set(machine.products.map((route) => route.product)));
    this.#perPeriod(problem.warehouseCapacity, ["warehouseCapacity"]);
    this.#discreteOnly(problem.idle, ["idle"]);
    this.#products();
    problem.machines.forEach((machine, m) => this.#machine(machine, m));
    this.#orders();
    this.#pinnedLots();
    this.#frozen();
  }

  #fail(path: Path, cause: string): void {
    this.issues.push(issueAt(this.#problem, path, cause));
  }

  #unique(ids: string[], pathOf: (index: number) => Path): Map<string, number> {
    const indexOf = new Map<string, number>();
    ids.forEach((id, k) =>
      indexOf.has(id) ? this.#fail(pathOf(k), `${quoted(id)} is listed twice`) : indexOf.set(id, k),
    );
    return indexOf;
  }

  #find(kind: "period" | "product" | "machine" | "order", id: string, path: Path): number | undefined {
    const index = this.#known[kind].get(id);
    const candidates = this.issues.length < MOST_SUGGESTIONS ? this.#known[kind].keys() : [];
    if (index === undefined) this.#fail(path, unknownName(kind, id, candidates));
    return index;
  }

  /** With a calendar, the index may lie outside the horizon. */
  #period(text: string, path: Path): number | undefined {
    const { calendar } = this.#problem;
    if (!calendar && (this.#known.period.has(text) || !parseDate(text)))
      return this.#find("period", text, path);
    const index = calendar && periodIndexOfDate(calendar, text);
    const needsCalendar = `unknown period ${quoted(text)}; a date stands for its period only with a calendar, such as calendar: { start: ${text.slice(0, 10)}, period: week }`;
    if (index === undefined) this.#fail(path, calendar ? notADate(text) : needsCalendar);
    return index;
  }

  #periodFromStart(text: string, path: Path): number | undefined {
    const index = this.#period(text, path);
    if (index === undefined || index >= 0) return index;
    this.#fail(path, `${quoted(text)} is before the calendar starts on ${this.#problem.calendar!.start}`);
    return undefined;
  }

  #perPeriod(value: PerPeriod | undefined, path: Path): void {
    const { periods } = this.#problem;
    const count = typeof periods === "number" ? periods : periods.length;
    if (!Array.isArray(value) || value.length === count) return;
    this.#fail(
      path,
      `has ${value.length} values for ${count} periods; give one for each, or a single number`,
    );
  }

  #discreteOnly(value: unknown, path: Path): void {
    if (value !== undefined && !this.#discrete) this.#fail(path, "applies only with timeModel: discrete");
  }

  #whole(amount: PerPeriod | undefined, path: Path): void {
    const fraction = this.#problem.wholeUnits
      ? [amount ?? 0].flat().find((units) => !Number.isInteger(units))
      : undefined;
    if (fraction !== undefined) this.#fail(path, `must be a whole number with whole units, not ${fraction}`);
  }

  #madeOn(m: number, product: string, path: Path): void {
    if (this.#find("product", product, path) === undefined || this.#made[m].has(product)) return;
    this.#fail(path, `machine ${quoted(this.#problem.machines[m].id)} does not make ${quoted(product)}`);
  }

  #products(): void {
    this.#problem.products.forEach((product, p) => {
      this.#perPeriod(product.demand, ["products", p, "demand"]);
      this.#perPeriod(product.safetyStock, ["products", p, "safetyStock"]);
      this.#whole(product.batchSize, ["products", p, "batchSize"]);
      const wantsStock = [product.safetyStock ?? 0].flat().some((units) => units > 0);
      if (wantsStock && product.shortfallCost === undefined) {
        this.#fail(["products", p, "safetyStock"], "needs a shortfall cost, the price of falling under it");
      }
    });
  }

  #machine(machine: Machine, m: number): void {
    const at = (...keys: Path): Path => ["machines", m, ...keys];
    if (!this.#discrete && machine.capacity === undefined && !machine.shifts)
      this.#fail(at("capacity"), this.#problem.calendar ? "is missing; give it, or shifts" : "is missing");
    this.#perPeriod(machine.capacity, at("capacity"));
    this.#perPeriod(machine.overtime?.limit, at("overtime", "limit"));
    this.#perPeriod(machine.overtime?.cost, at("overtime", "cost"));
    this.#discreteOnly(machine.idle, at("idle"));
    this.#discreteOnly(machine.idleBefore, at("idleBefore"));
    const made = machine.products.map((route) => route.product);
    this.#unique(made, (r) => at("products", r, "product"));
    machine.products.forEach((route, r) => {
      this.#find("product", route.product, at("products", r, "product"));
      const rate = this.#discrete ? "perPeriod" : "unitTime";
      if (route[rate] === undefined) this.#fail(at("products", r, rate), "is missing");
      this.#discreteOnly(route.perPeriod, at("products", r, "perPeriod"));
      this.#whole(route.perPeriod, at("products", r, "perPeriod"));
      this.#perPeriod(route.perPeriod, at("products", r, "perPeriod"));
    });
    if (machine.initialProduct !== undefined) this.#madeOn(m, machine.initialProduct, at("initialProduct"));
    this.#changeovers(machine, m);
  }

  #wholePeriods(time: number | undefined, path: Path): void {
    if (!this.#discrete || Number.isInteger(time ?? 0)) return;
    this.#fail(path, `must be a whole number of periods in discrete time, not ${time}`);
  }

  #changeovers(machine: Machine, m: number): void {
    const hasIdleState = idleRuleOf(this.#problem, machine) === "reset";
    const listed = new Map<State, Set<State>>();
    machine.changeovers?.forEach((rule, k) => {
      const path = ["machines", m, "changeovers", k];
      for (const end of ENDS) {
        const state = rule[end];
        if (state !== null && this.#known.product.has(state)) continue;
        if (state !== null) this.#find("product", state, [...path, end]);
        else if (!hasIdleState) this.#fail([...path, end], "null, the idle state, needs idle: reset");
      }
      const pair = (): string => `${stateName(rule.from)} to ${stateName(rule.to)}`;
      const targets = listed.get(rule.from) ?? new Set<State>();
      if (targets.has(rule.to)) this.#fail(path, `the changeover from ${pair()} is listed twice`);
      listed.set(rule.from, targets.add(rule.to));
      if (rule.from === rule.to && (rule.time || rule.cost || rule.forbidden)) {
        this.#fail(path, `${pair()} is no changeover; use setupTime and setupCost for what every lot pays`);
      }
      if (this.#discrete) this.#wholePeriods(rule.time, [...path, "time"]);
    });
    const fallback = machine.defaultChangeover;
    if (typeof fallback === "object")
      this.#wholePeriods(fallback.time, ["machines", m, "defaultChangeover", "time"]);
    if (fallback !== undefined || listed.size === 0) return;
    const products = [...this.#made[m]].filter((product) => this.#known.product.has(product));
    this.#missingPairs(hasIdleState ? [...products, null] : products, listed, m);
  }

  #missingPairs(states: State[], listed: Map<State, Set<State>>, m: number): void {
    let first: string | undefined;
    let missing = 0;
    for (const from of states) {
      for (const to of states) {
        if (from === to || listed.get(from)?.has(to)) continue;
        first ??= `${stateName(from)} to ${stateName(to)}`;
        missing++;
      }
    }
    if (missing === 0) return;
    const others = missing > 1 ? ` (and ${missing - 1} more)` : "";
    const cause = `the changeover from ${first} is missing${others}; list every pair, or give a default changeover`;
    this.#fail(["machines", m, "changeovers"], cause);
  }

  #orders(): void {
    this.#problem.orders?.forEach((order, o) => {
      order.lines.forEach((line, k) =>
        this.#find("product", line.product, ["orders", o, "lines", k, "product"]),
      );
      const first = this.#period(order.from, ["orders", o, "from"]);
      const last = this.#period(order.to, ["orders", o, "to"]);
      if (first === undefined || last === undefined) return;
      const width = last - first + 1;
      if (width < 1) {
        this.#fail(
          ["orders", o, "to"],
          `${quoted(order.to)} is before the window opens in ${quoted(order.from)}`,
        );
      } else if (Array.isArray(order.revenue) && order.revenue.length !== width) {
        this.#fail(
          ["orders", o, "revenue"],
          `has ${order.revenue.length} values for a window of ${width} periods`,
        );
      }
    });
  }

  #lot(lot: Lot, path: Path): void {
    const m = this.#find("machine", lot.machine, [...path, "machine"]);
    if (m !== undefined) this.#madeOn(m, lot.product, [...path, "product"]);
  }

  #pinnedLots(): void {
    const places = new Set<string>();
    this.#problem.pinnedLots?.forEach((lot, k) => {
      this.#lot(lot, ["pinnedLots", k]);
      this.#periodFromStart(lot.period, ["pinnedLots", k, "period"]);
      const place = JSON.stringify([lot.machine, lot.period, lot.product]);
      if (places.has(place))
        this.#fail(["pinnedLots", k], "this machine, period and product are pinned twice");
      places.add(place);
    });
  }

  #frozen(): void {
    const { frozen } = this.#problem;
    if (!frozen) return;
    const last = this.#periodFromStart(frozen.through, ["frozen", "through"]) ?? Infinity;
    if (last < Infinity && last >= this.#known.period.size - 1)
      this.#fail(["frozen", "through"], "leaves no period to plan");
    const within = (period: string, path: Path): void => {
      if ((this.#periodFromStart(period, path) ?? 0) <= last) return;
      this.#fail(path, `${quoted(period)} is after the frozen periods`);
    };
    frozen.lots.forEach((lot, k) => {
      this.#lot(lot, ["frozen", "lots", k]);
      within(lot.period, ["frozen", "lots", k, "period"]);
    });
    frozen.deliveries?.forEach((delivery, k) => {
      this.#find("order", delivery.order, ["frozen", "deliveries", k, "order"]);
      within(delivery.period, ["frozen", "deliveries", k, "period"]);
    });
  }
}

export function referenceIssues(problem: Problem): InputIssue[] {
  return new ReferenceCheck(problem).issues;
}
