import type { InputIssue } from "../errors.ts";
import { quoted } from "../validation/near-name.ts";
import type { Path } from "../validation/schema-issues.ts";
import { checkFrozen, checkPinnedLots } from "./commitment-references.ts";
import { idleRuleOf, type Machine, type Problem } from "./problem.ts";
import { ReferenceCheck } from "./reference-check.ts";
import { checkWholePlant } from "./whole-plant-references.ts";

const ENDS = ["from", "to"] as const;

type State = string | null;

const stateName = (state: State): string => (state === null ? "idle (null)" : quoted(state));

function checkProducts(check: ReferenceCheck): void {
  check.problem.products.forEach((product, p) => {
    check.perPeriod(product.demand, ["products", p, "demand"]);
    check.perPeriod(product.safetyStock, ["products", p, "safetyStock"]);
    check.whole(product.batchSize, ["products", p, "batchSize"]);
    const wantsStock = [product.safetyStock ?? 0].flat().some((units) => units > 0);
    if (wantsStock && product.shortfallCost === undefined) {
      check.fail(["products", p, "safetyStock"], "needs a shortfall cost, the price of falling under it");
    }
  });
}

function checkMachine(check: ReferenceCheck, machine: Machine, m: number): void {
  const at = (...keys: Path): Path => ["machines", m, ...keys];
  if (!check.discrete && machine.capacity === undefined && !machine.shifts)
    check.fail(at("capacity"), check.problem.calendar ? "is missing; give it, or shifts" : "is missing");
  check.perPeriod(machine.capacity, at("capacity"));
  check.perPeriod(machine.overtime?.limit, at("overtime", "limit"));
  check.perPeriod(machine.overtime?.cost, at("overtime", "cost"));
  check.discreteOnly(machine.idle, at("idle"));
  check.discreteOnly(machine.idleBefore, at("idleBefore"));
  const made = machine.products.map((route) => route.product);
  check.unique(made, (r) => at("products", r, "product"));
  machine.products.forEach((route, r) => {
    check.find("product", route.product, at("products", r, "product"));
    const rate = check.discrete ? "perPeriod" : "unitTime";
    if (route[rate] === undefined) check.fail(at("products", r, rate), "is missing");
    check.discreteOnly(route.perPeriod, at("products", r, "perPeriod"));
    check.whole(route.perPeriod, at("products", r, "perPeriod"));
    check.perPeriod(route.perPeriod, at("products", r, "perPeriod"));
  });
  if (machine.initialProduct !== undefined) check.madeOn(m, machine.initialProduct, at("initialProduct"));
  checkChangeovers(check, machine, m);
}

function checkWholePeriods(check: ReferenceCheck, time: number | undefined, path: Path): void {
  if (!check.discrete || Number.isInteger(time ?? 0)) return;
  check.fail(path, `must be a whole number of periods in discrete time, not ${time}`);
}

function checkChangeovers(check: ReferenceCheck, machine: Machine, m: number): void {
  const hasIdleState = idleRuleOf(check.problem, machine) === "reset";
  const listed = new Map<State, Set<State>>();
  machine.changeovers?.forEach((rule, k) => {
    const path = ["machines", m, "changeovers", k];
    for (const end of ENDS) {
      const state = rule[end];
      if (state !== null && check.known.product.has(state)) continue;
      if (state !== null) check.find("product", state, [...path, end]);
      else if (!hasIdleState && (check.discrete || end === "to"))
        check.fail([...path, end], "null, the idle state, needs idle: reset");
    }
    const isStartUp = rule.from === null && !check.discrete;
    const pair = (): string =>
      `${isStartUp ? "clean (null)" : stateName(rule.from)} to ${stateName(rule.to)}`;
    const targets = listed.get(rule.from) ?? new Set<State>();
    if (targets.has(rule.to)) check.fail(path, `the changeover from ${pair()} is listed twice`);
    listed.set(rule.from, targets.add(rule.to));
    if (rule.from === rule.to && (rule.time || rule.cost || rule.forbidden)) {
      check.fail(path, `${pair()} is no changeover; use setupTime and setupCost for what every lot pays`);
    }
    if (check.discrete) checkWholePeriods(check, rule.time, [...path, "time"]);
  });
  const fallback = machine.defaultChangeover;
  if (typeof fallback === "object")
    checkWholePeriods(check, fallback.time, ["machines", m, "defaultChangeover", "time"]);
  // Start-ups alone leave the other pairs free.
  if (!check.discrete) listed.delete(null);
  if (fallback !== undefined || listed.size === 0) return;
  const products = [...check.made[m]].filter((product) => check.known.product.has(product));
  checkMissingPairs(check, hasIdleState ? [...products, null] : products, listed, m);
}

function checkMissingPairs(
  check: ReferenceCheck,
  states: State[],
  listed: Map<State, Set<State>>,
  m: number,
): void {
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
  check.fail(["machines", m, "changeovers"], cause);
}

function checkOrders(check: ReferenceCheck): void {
  check.problem.orders?.forEach((order, o) => {
    order.lines.forEach((line, k) =>
      check.find("product", line.product, ["orders", o, "lines", k, "product"]),
    );
    const first = check.period(order.from, ["orders", o, "from"]);
    const last = check.period(order.to, ["orders", o, "to"]);
    if (first === undefined || last === undefined) return;
    const width = last - first + 1;
    if (width < 1) {
      check.fail(
        ["orders", o, "to"],
        `${quoted(order.to)} is before the window opens in ${quoted(order.from)}`,
      );
    } else if (Array.isArray(order.revenue) && order.revenue.length !== width) {
      check.fail(
        ["orders", o, "revenue"],
        `has ${order.revenue.length} values for a window of ${width} periods`,
      );
    }
  });
}

/** Checks what the fields of a well-shaped problem say about each other. */
export function referenceIssues(problem: Problem): InputIssue[] {
  const check = new ReferenceCheck(problem);
  check.perPeriod(problem.warehouseCapacity, ["warehouseCapacity"]);
  check.discreteOnly(problem.idle, ["idle"]);
  checkProducts(check);
  problem.machines.forEach((machine, m) => checkMachine(check, machine, m));
  checkOrders(check);
  checkWholePlant(check);
  checkPinnedLots(check);
  checkFrozen(check);
  return check.issues;
}
