import { quoted } from "../validation/near-name.ts";
import type { Path } from "../validation/schema-issues.ts";
import { componentCycle } from "./component-order.ts";
import type { Machine, Product, Route } from "./problem.ts";
import type { ReferenceCheck } from "./reference-check.ts";

/** Returns the indices of its known components. */
function checkProduct(check: ReferenceCheck, product: Product, p: number): number[] {
  const at = (...keys: Path): Path => ["products", p, ...keys];
  check.continuousOnly(product, ["components", "leadTime", "receipts", "maxStock", "lostSaleCost"], at());
  check.perPeriod(product.receipts, at("receipts"));
  check.perPeriod(product.maxStock, at("maxStock"));
  if (product.lostSaleCost !== undefined && product.backlogCost !== undefined)
    check.fail(
      at("lostSaleCost"),
      "cannot go with a backlog cost: demand that is not met is either lost or late",
    );
  return (product.components ?? []).flatMap(({ product: id }, k) => {
    const part = check.find("product", id, at("components", k, "product"));
    if (part !== undefined && check.problem.products[part].backlogCost !== undefined) {
      const cause = `${quoted(id)} is a component of ${quoted(product.id)}, so it cannot be late; remove its backlog cost`;
      check.fail(at("components", k, "product"), cause);
    }
    return part ?? [];
  });
}

function checkNoCycle(check: ReferenceCheck, components: number[][]): void {
  const cycle = componentCycle(components);
  if (cycle.length === 0) return;
  const { products } = check.problem;
  const [first, ...rest] = [...cycle, cycle[0]].map((p) => products[p].id);
  const k = products[cycle[0]].components!.findIndex(({ product }) => product === rest[0]);
  check.fail(
    ["products", cycle[0], "components", k, "product"],
    `the components form a cycle: ${quoted(first)} needs ${rest.map((id) => quoted(id)).join(", which needs ")}`,
  );
}

function checkRoute(check: ReferenceCheck, route: Route, path: Path): void {
  check.continuousOnly(route, ["maxLot", "from", "to", "retired"], path);
  const first = route.from === undefined ? undefined : check.period(route.from, [...path, "from"]);
  const last = route.to === undefined ? undefined : check.period(route.to, [...path, "to"]);
  if (first !== undefined && last !== undefined && last < first)
    check.fail([...path, "to"], `${quoted(route.to!)} is before the route opens in ${quoted(route.from!)}`);
}

function checkSpanning(check: ReferenceCheck, machine: Machine, m: number): void {
  const at = (...keys: Path): Path => ["machines", m, ...keys];
  const { spanPeriods, initialProduct, initialRun, initialChangeover } = machine;
  check.continuousOnly(machine, ["spanPeriods"], at());
  if (spanPeriods && machine.carryover === false)
    check.fail(at("spanPeriods"), "needs carryover, as a run cannot go on in a machine that is cleaned");
  for (const field of ["initialRun", "initialChangeover"] as const)
    if (!spanPeriods && machine[field] !== undefined) check.fail(at(field), "applies only with spanPeriods");
  if (initialRun !== undefined && initialProduct === undefined)
    check.fail(at("initialRun"), "needs an initial product");
  if (!initialChangeover) return;
  check.madeOn(m, initialChangeover.to, at("initialChangeover", "to"));
  if (initialChangeover.to === initialProduct)
    check.fail(at("initialChangeover", "to"), `the machine is already set up for ${quoted(initialProduct)}`);
  if (initialRun !== undefined)
    check.fail(at("initialRun"), "cannot go with a changeover under way, which has ended that run");
}

function checkResources(check: ReferenceCheck): void {
  const { resources = [] } = check.problem;
  check.continuousOnly(check.problem, ["resources"], []);
  check.unique(
    resources.map(({ id }) => id),
    (r) => ["resources", r, "id"],
  );
  resources.forEach(({ capacity, uses }, r) => {
    const pathOf = (k: number): Path => ["resources", r, "uses", k, "machine"];
    check.perPeriod(capacity, ["resources", r, "capacity"]);
    check.unique(
      uses.map(({ machine }) => machine),
      pathOf,
    );
    uses.forEach(({ machine }, k) => check.find("machine", machine, pathOf(k)));
  });
}

/** The fields of stages, materials, long runs and crews. */
export function checkWholePlant(check: ReferenceCheck): void {
  const { products, machines } = check.problem;
  checkNoCycle(
    check,
    products.map((product, p) => checkProduct(check, product, p)),
  );
  machines.forEach((machine, m) => {
    machine.products.forEach((route, r) => checkRoute(check, route, ["machines", m, "products", r]));
    checkSpanning(check, machine, m);
  });
  checkResources(check);
}
