import { lotColumns, type Plant, range, type ChoiceColumns, sum, sumOf, type Term } from "@lotsmith/core";
import { type Cut, type Separator, valueOf } from "../../shared/cut-loop.ts";
import { BOUND_STAGES } from "../../tuning/bound.ts";
import { LEAST_VIOLATION, type ProductColumns, scaled, startUp } from "./cut.ts";
import { netDemand } from "./net-demand.ts";

/** Ways to limit what a choice supplies to an interval's demand. `run` lasts through each `runGoesOn` after it. */
type Way = "amount" | "lots" | "run" | "runGoesOn";

type Ways<T> = Record<Way, T>;

interface Supply {
  value: number;
  ways: Way[];
}

function termsOf(choice: ChoiceColumns): Ways<Term[]> {
  return {
    amount: [[choice.quantity.column, choice.quantity.unit]],
    lots: sumOf(lotColumns(choice)),
    run: [[choice.setup, 1]],
    runGoesOn: startUp(choice),
  };
}

/**
 * The smallest valid limit on what one machine supplies, where period k can serve `reach[k]` at most. A period
 * supplies its amount, or its reach if it has a lot. All periods of a run together supply the reach of the one
 * in which the machine is first set up (a start-up inequality).
 */
function leastSupply(choices: Ways<number>[], reach: number[]): Supply {
  const then = ({ value, ways }: Supply, way: Way, adds: number): Supply => ({
    value: value + adds,
    ways: [...ways, way],
  });
  const lesser = (a: Supply, b: Supply): Supply => (b.value < a.value - 1e-9 ? b : a);
  let best: Supply = { value: 0, ways: [] };
  let inRun: Supply = { value: Infinity, ways: [] };
  choices.forEach((choice, k) => {
    inRun = lesser(
      then(inRun, "runGoesOn", reach[k] * choice.runGoesOn),
      then(best, "run", reach[k] * choice.run),
    );
    const alone = lesser(then(best, "amount", choice.amount), then(best, "lots", reach[k] * choice.lots));
    best = lesser(inRun, alone);
  });
  return best;
}

/** By period, the demand that it can serve: its own, all later, and earlier back to a period in `counted`. */
function reachOf(due: number[], counted: boolean[]): number[] {
  let [open, carried] = [sum(due), 0];
  return due.map((amount, k) => {
    const reach = open;
    carried += amount;
    if (counted[k]) [open, carried] = [open - carried, 0];
    return Math.max(0, reach);
  });
}

/**
 * (l,S) inequalities with backlog: the demand of an interval comes from the stock before it, from setups in it,
 * or is late. Each period whose backlog is counted stops later setups from serving the demand up to it.
 */
export function demandCuts(plant: Plant, columns: ProductColumns, isOrdered: boolean): Separator {
  const { product, stock, backlog } = columns;
  const net = netDemand(plant.products[product]);
  const terms = columns.choices.map((choices) => choices.map(termsOf));

  return (values) => {
    const late = backlog.map((column) => (column < 0 ? 0 : values[column]));
    const choices = terms.map((row) =>
      row.map(({ amount, lots, run, runGoesOn }) => ({
        amount: valueOf(amount, values),
        lots: valueOf(lots, values),
        run: valueOf(run, values),
        runGoesOn: valueOf(runGoesOn, values),
      })),
    );

    function cutsOver(first: number, end: number): { violation: number; write(): Cut }[] {
      const isNetted = first === 0 || !isOrdered;
      const due = (isNetted ? net.due : plant.products[product].demand).slice(first, end);
      const total = sum(due);
      const least = total + (isNetted ? (net.leftover[first - 1] ?? 0) : 0);
      const before = first > 0 ? [stock[first - 1]] : [];
      const missing = least - valueOf(sumOf(before), values);
      if (due.at(-1) === 0 || missing - late[end - 1] <= LEAST_VIOLATION * total) return [];
      const lateness = late.slice(first, end);
      const thresholds = new Set([0, ...lateness.slice(0, -1)]);
      return Array.from(thresholds, (threshold) => {
        const counted = lateness.map((amount, k) => amount <= threshold || k === due.length - 1);
        const reach = reachOf(due, counted);
        const supplies = choices.map((row) => leastSupply(row.slice(first, end), reach));
        const backlogs = backlog.slice(first, end).filter((column, k) => counted[k] && column >= 0);
        const supplied = sum(supplies.map(({ value }) => value)) + valueOf(sumOf(backlogs), values);
        const write = (): Cut => {
          const made = supplies.flatMap(({ ways }, m) =>
            ways.flatMap((way, k) => scaled(terms[m][first + k][way], way === "amount" ? 1 : reach[k])),
          );
          return {
            terms: scaled([...sumOf([...before, ...backlogs]), ...made], 1 / total),
            least: least / total,
          };
        };
        return { violation: (missing - supplied) / total, write };
      });
    }

    return range(plant.periods).flatMap((last) => {
      const firsts = range(last + 1).slice(-BOUND_STAGES.longestInterval);
      const [worst] = firsts
        .flatMap((first) => cutsOver(first, last + 1))
        .sort((a, b) => b.violation - a.violation);
      return worst?.violation > LEAST_VIOLATION ? [worst.write()] : [];
    });
  };
}
