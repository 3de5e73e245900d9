// A planner's hand rule, as a baseline on the plants of `generate wide` and `generate families`. Each product stays on
// its fastest machine. Each week that machine goes once through its products, family by family, and makes those that
// would run out. Hours that are left fill those lots up to their economic size.
import { check } from "../dist/index.js";

/** Economic lots take no account of the hours that changeovers cost, so a planner would also try longer ones. */
const STRETCHES = [1, 1.5, 2, 3];
const NO_CHANGEOVER = { time: 0, cost: 0 };

/** Rounding to whole units must not lose one to floating point. */
const unitsIn = (hours, { unitTime }) => Math.floor(hours / unitTime + 1e-9);
const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** Each machine's own products, with their routes, in the order in which it runs them. */
function rotations({ products, machines }) {
  const offers = new Map(products.map(({ id }) => [id, []]));
  for (const machine of machines)
    for (const route of machine.products) offers.get(route.product).push({ machine, ...route });
  const items = products
    .map((product) => ({ ...product, ...offers.get(product.id).sort((a, b) => a.unitTime - b.unitTime)[0] }))
    .sort((a, b) => a.family.localeCompare(b.family, "en", { numeric: true }));
  return machines.map((machine) => [machine, items.filter((item) => item.machine === machine)]);
}

function changeoverTable({ changeovers }) {
  const pairs = new Map(changeovers.map((pair) => [`${pair.from}\n${pair.to}`, pair]));
  return (from, to) => pairs.get(`${from}\n${to}`) ?? NO_CHANGEOVER;
}

/** The economic order quantity, as a whole number of weeks' demand. */
function economicWeeks({ demand, holdingCost }, changeoverCost, stretch) {
  const weekly = total(demand) / demand.length;
  return Math.max(1, Math.round(stretch * Math.sqrt((2 * changeoverCost) / (holdingCost * weekly))));
}

function planMachine(machine, rotation, periods, stretch) {
  const changeover = changeoverTable(machine);
  const turnCost = total(rotation.map(({ id }, k) => changeover(rotation.at(k - 1).id, id).cost));
  // `supplied` is the first stock and all that has been made since.
  const items = rotation.map((item) => ({
    ...item,
    supplied: item.initialStock,
    weeks: economicWeeks(item, turnCost / rotation.length, stretch),
  }));
  let setUpFor;
  return periods.flatMap((period, t) => {
    const lots = new Map();
    let hours = machine.capacity;
    const lacking = (item, weeks) => total(item.demand.slice(0, t + weeks)) - item.supplied;
    const make = (item, wanted) => {
      const quantity = Math.max(0, Math.min(wanted, unitsIn(hours, item)));
      lots.set(item, (lots.get(item) ?? 0) + quantity);
      item.supplied += quantity;
      hours -= quantity * item.unitTime;
    };
    for (const item of items.filter((candidate) => lacking(candidate, 1) > 0)) {
      const { time } = changeover(setUpFor, item.id);
      if (unitsIn(hours - time, item) < item.minLot) continue;
      [hours, setUpFor] = [hours - time, item.id];
      make(item, Math.max(item.minLot, lacking(item, 1)));
    }
    // A week at a time, so that the first lot does not take all the hours.
    for (let weeks = 2; t + weeks <= periods.length; weeks++)
      for (const item of lots.keys()) if (weeks <= item.weeks) make(item, lacking(item, weeks));
    return Array.from(lots, ([{ id }, quantity]) => ({ machine: machine.id, period, product: id, quantity }));
  });
}

/** The cheapest of the rule's plans, each of which must pass the checker. */
export function handRule(problem) {
  const plans = STRETCHES.map((stretch) => {
    const lots = rotations(problem).flatMap(([machine, items]) =>
      planMachine(machine, items, problem.periods, stretch),
    );
    const { valid, faults, objective, costs } = check(problem, { version: 1, lots });
    if (!valid) throw new Error(`the hand rule broke a rule of ${problem.name}: ${faults[0].message}`);
    return { version: 1, objective, costs, lots };
  });
  return plans.sort((a, b) => a.objective - b.objective)[0];
}
