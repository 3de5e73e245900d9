import { type Problem, PROBLEM_LIMITS, range } from "@lotsmith/core";
import { DznReader, withoutComments } from "./dzn-reader.ts";
import { NumberReader } from "./number-reader.ts";

/** The stated optimum, or a lower and an upper bound, may follow the data. They are no part of the problem. */
const MOST_STATED_VALUES = 2;
const DZN_NAMES = ["Periods", "Items", "Demands", "StockingCosts", "SetupCosts"];

interface PigmentData {
  /** `[product][period]`. */
  demand: number[][];
  holdingCost: number[];
  /** `[from][to]`. */
  changeoverCost: number[][];
}

/** A `.psp` file opens with two counts, each on a line of its own. */
function looksLikePsp(text: string): boolean {
  return /^\s*\d+[ \t]*[\r\n]\s*\d+[ \t]*[\r\n]/.test(text);
}

function looksLikeDzn(text: string): boolean {
  return new RegExp(`^\\s*(${DZN_NAMES.join("|")})\\s*=`).test(withoutComments(text));
}

export function looksLikeCsplib(text: string): boolean {
  return looksLikePsp(text) || looksLikeDzn(text);
}

function readRow(reader: NumberReader, what: string, length: number, counted: string): number[] {
  const row = reader.line(what);
  if (row.length !== length)
    reader.fail(`${what}: the row holds ${row.length} numbers, but the file declares ${length} ${counted}`);
  return row;
}

function readPsp(text: string, file: string): PigmentData {
  const reader = new NumberReader(text, file);
  const periods = reader.count("the number of periods", PROBLEM_LIMITS.periods);
  const products = range(reader.count("the number of products", PROBLEM_LIMITS.products));
  const demand = products.map((p) => readRow(reader, `the demand of product ${p + 1}`, periods, "periods"));
  const holding = reader.line("the holding cost");
  if (holding.length > 1) {
    reader.fail(`expected one holding cost after ${products.length} rows of demand, not ${holding.length}`);
  }
  const changeoverCost = products.map((p) =>
    readRow(reader, `the changeover costs from product ${p + 1}`, products.length, "products"),
  );
  reader.numbers(Math.min(reader.remaining, MOST_STATED_VALUES), "the stated optimum");
  reader.expectEnd("the stated optimum or bounds");
  return { demand, holdingCost: products.map(() => holding[0]), changeoverCost };
}

function readDzn(text: string, file: string): PigmentData {
  const reader = new DznReader(text, file);
  reader.expectOnly(DZN_NAMES);
  const periods = reader.count("Periods", PROBLEM_LIMITS.periods);
  const products = reader.count("Items", PROBLEM_LIMITS.products);
  return {
    demand: reader.matrix("Demands", products, periods),
    holdingCost: reader.list("StockingCosts", products),
    changeoverCost: reader.matrix("SetupCosts", products, products),
  };
}

/** Reads a CSPLib problem 58 file, `.psp` or `.dzn`. The result is not yet validated. */
export function parseCsplib(text: string, file: string): Problem {
  const { demand, holdingCost, changeoverCost } = (looksLikePsp(text) ? readPsp : readDzn)(text, file);
  const ids = demand.map((_, p) => String(p + 1));
  // A cost on the diagonal is kept, so that validation refuses it.
  const changeovers = changeoverCost.flatMap((row, a) =>
    row.flatMap((cost, b) => (a === b && cost === 0 ? [] : [{ from: ids[a], to: ids[b], time: 0, cost }])),
  );
  return {
    version: 1,
    timeModel: "discrete",
    idle: "keep",
    periods: demand[0].length,
    products: ids.map((id, p) => ({ id, demand: demand[p], holdingCost: holdingCost[p] })),
    machines: [{ id: "1", products: ids.map((product) => ({ product, perPeriod: 1 })), changeovers }],
  };
}
