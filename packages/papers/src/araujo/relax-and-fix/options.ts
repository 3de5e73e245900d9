import { type Formulation, InputError, type Plant, unknownName } from "@lotsmith/core";
import type { MethodOptions } from "@lotsmith/heuristics";
import { chooseFormulation } from "../../shared/submodels/choose-formulation.ts";
import type { PartitionRule } from "./partition.ts";
import { STRATEGIES, TIE_BREAKS } from "./strategies.ts";
import { checkWindow, windowOf } from "./window.ts";

/** Araujo's choices for the real plants. */
const DEFAULT_PARTS = 8;
const DEFAULT_TIE_BREAK = "S11";
const BEST_STRATEGIES = ["S1", "S9"];
const NAMES = [...Object.keys(STRATEGIES), "periods", "setups-first"];

const hasWindow = ({ window, overlap }: MethodOptions): boolean =>
  window !== undefined || overlap !== undefined;
const hasRanking = ({ parts, tieBreak }: MethodOptions): boolean =>
  parts !== undefined || tieBreak !== undefined;

function oneOf(kind: string, text: string, names: string[]): string {
  const name = names.find((candidate) => candidate.toLowerCase() === text.toLowerCase());
  if (!name) throw new InputError(`${unknownName(kind, text, names)} (choose from ${names.join(", ")})`);
  return name;
}

export function formulationOf(plant: Plant, options: MethodOptions, known: readonly Formulation[]): string {
  const isSolers = plant.orders.length > 0 || hasWindow(options);
  return chooseFormulation(
    plant,
    { asked: options.formulation, usual: isSolers ? "clsd" : "micro-period" },
    known,
  );
}

function strategyNames(plant: Plant, options: MethodOptions, threads: number): string[] {
  if (options.strategy?.length)
    return [...new Set(options.strategy.map((text) => oneOf("strategy", text, NAMES)))];
  const isByPeriods = hasWindow(options) || (plant.orders.length > 0 && !hasRanking(options));
  return isByPeriods ? ["periods"] : BEST_STRATEGIES.slice(0, threads);
}

/** A rule for each strategy of the portfolio. Throws an `InputError` for options that make no sense. */
export function portfolioOf(
  plant: Plant,
  options: MethodOptions,
  threads: number,
): Map<string, PartitionRule> {
  const { parts = DEFAULT_PARTS } = options;
  const tieBreak = oneOf("tie-break", options.tieBreak ?? DEFAULT_TIE_BREAK, TIE_BREAKS);
  const names = strategyNames(plant, options, threads);
  checkWindow(options);
  if (!Number.isInteger(parts) || parts < 1)
    throw new InputError("--parts must be a whole number, 1 or more");
  if (hasWindow(options) && !names.includes("periods"))
    throw new InputError("--window and --overlap apply only to --strategy periods");
  if (hasRanking(options) && !names.some((name) => name in STRATEGIES))
    throw new InputError("--parts and --tie-break apply only to the strategies S1 to S11");
  const ruleFor = (strategy: string): PartitionRule => {
    if (strategy === "periods") return windowOf(options);
    return strategy === "setups-first" ? { kind: strategy } : { kind: "ranking", strategy, tieBreak, parts };
  };
  return new Map(names.map((name) => [name, ruleFor(name)]));
}
