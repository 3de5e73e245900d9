import { type Machine, type Problem, PROBLEM_LIMITS, range } from "@lotsmith/core";
import { NumberReader } from "./number-reader.ts";

/** A GLSPPL file opens with four counts on one line. */
export function looksLikeGlsppl(text: string): boolean {
  return /^\s*\d+([ \t]+\d+){3}([ \t]+[\d.]+)?[ \t]*[\r\n]/.test(text);
}

function readEligible(reader: NumberReader, machine: number, productCount: number): string[] {
  const what = `the products of machine ${machine + 1}`;
  const products = reader.line(what);
  const unknown = products.find(
    (product) => !Number.isInteger(product) || product < 1 || product > productCount,
  );
  if (unknown !== undefined) reader.fail(`${what}: unknown product ${unknown}; there are ${productCount}`);
  return products.map(String);
}

/** Reads the format of Araujo, Birgin, Kawamura and Ronconi's GLSPPL-RF instances. The result is not yet validated. */
export function parseGlsppl(text: string, file: string): Problem {
  const reader = new NumberReader(text, file);
  const productCount = reader.count("the number of products", PROBLEM_LIMITS.products);
  const periods = reader.count("the number of periods", PROBLEM_LIMITS.periods);
  const microPeriods = reader.count("the number of micro-periods", PROBLEM_LIMITS.entries);
  const machineCount = reader.count("the number of machines", PROBLEM_LIMITS.machines);
  if (microPeriods % periods !== 0)
    reader.fail(`${microPeriods} micro-periods do not divide into ${periods} periods`);
  const warehouseCapacity = reader.number("the warehouse capacity");
  const eligible = range(machineCount).map((m) => readEligible(reader, m, productCount));

  const byRoute = (what: string): number[][] =>
    eligible.map((made, m) => reader.numbers(made.length, `the ${what} of machine ${m + 1}`));
  const byPair = (what: string): number[][][] =>
    eligible.map((made, m) => made.map(() => reader.numbers(made.length, `the ${what} of machine ${m + 1}`)));
  const minLot = byRoute("minimum lots");
  const capacity = eligible.map((_, m) => reader.numbers(periods, `the capacity of machine ${m + 1}`));
  const unitTime = byRoute("unit times");
  const initialStock = reader.numbers(productCount, "the initial stock");
  const initialBacklog = reader.numbers(productCount, "the initial backlog");
  const demand = range(productCount).map((p) => reader.numbers(periods, `the demand of product ${p + 1}`));
  const time = byPair("changeover times");
  const holdingCost = reader.numbers(productCount, "the holding costs");
  const backlogCost = reader.numbers(productCount, "the backlog costs");
  const unitCost = byRoute("unit costs");
  const cost = byPair("changeover costs");
  reader.expectEnd("the changeover costs");

  const machines = eligible.map((made, m): Machine => ({
    id: String(m + 1),
    capacity: capacity[m],
    mustStart: true,
    maxLotsPerPeriod: microPeriods / periods,
    products: made.map((product, r) => ({
      product,
      unitTime: unitTime[m][r],
      unitCost: unitCost[m][r],
      minLot: minLot[m][r],
    })),
    changeovers: made.flatMap((from, a) =>
      made.flatMap((to, b) => (a === b ? [] : [{ from, to, time: time[m][a][b], cost: cost[m][a][b] }])),
    ),
  }));
  const products = demand.map((due, p) => ({
    id: String(p + 1),
    demand: due,
    holdingCost: holdingCost[p],
    backlogCost: backlogCost[p],
    initialStock: initialStock[p],
    initialBacklog: initialBacklog[p],
  }));
  return { version: 1, periods, warehouseCapacity, products, machines };
}
