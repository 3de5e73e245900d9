import { compilePlant, range, tagAt } from "@lotsmith/core";
import type { Submodels } from "../../shared/submodels/submodels.ts";
import { lexicographic, MOST_FRACTIONAL, STRATEGIES } from "./strategies.ts";
import type { Window } from "./window.ts";

interface Ranking {
  kind: "ranking";
  strategy: string;
  tieBreak: string;
  parts: number;
}

export type PartitionRule = Ranking | Window | { kind: "setups-first" };

export interface Part {
  /** Integer in this subproblem. */
  whole: number[];
  /** Fixed after it. */
  settled: number[];
}

/** How the integer columns are dealt out among the subproblems. */
export interface Partition {
  name: string;
  /** Each subproblem's claim on the time. */
  weights: number[];
  /** Whether `partAt` reads `values`, so that the relaxation must be solved first. */
  readsValues?: boolean;
  partAt(step: number, open: number[], values: ArrayLike<number> | undefined): Part;
}

function compareRanks(a: number[], b: number[]): number {
  const place = a.findIndex((key, k) => key !== b[k]);
  return place < 0 ? 0 : Math.sign(a[place] - b[place]);
}

/** Araujo: equal parts in the strategy's order, with time falling so that the first gets twice the last. */
function ranked({ context, decisions, tags }: Submodels, { strategy, tieBreak, parts }: Ranking): Partition {
  // The paper's rankings compare products by their figures as stated.
  const stated = compilePlant(context.plant.problem);
  const ranks = [STRATEGIES[strategy](stated), STRATEGIES[tieBreak](stated), lexicographic];
  const steps = Math.max(1, Math.min(parts, decisions.length));
  return {
    name: strategy,
    weights: range(steps).map((step) => 2 - step / Math.max(1, steps - 1)),
    readsValues: [strategy, tieBreak].includes(MOST_FRACTIONAL),
    partAt(step, open, values) {
      const whole = open
        .map((column) => ({
          column,
          rank: ranks.flatMap((rank) => rank(tagAt(tags, column), values?.[column] ?? 0)),
        }))
        .sort((a, b) => compareRanks(a.rank, b.rank))
        .slice(0, Math.ceil(open.length / (steps - step)))
        .map(({ column }) => column);
      return { whole, settled: whole };
    },
  };
}

const isSetupIn =
  (submodels: Submodels) =>
  (column: number): boolean =>
    submodels.kindOf(column) !== "batches";

/**
 * Soler, and Clark's first baseline: a window moves over the periods, and the setups that it leaves behind are
 * fixed. Their batches stay open, so that an earlier lot can still grow to spare a later changeover.
 */
function moving(submodels: Submodels, { size, step: stride }: Window): Partition {
  const { context, tags } = submodels;
  const steps = 1 + Math.max(0, Math.ceil((context.plant.periods - size) / stride));
  return {
    name: size === 1 ? "periods" : `window of ${size}`,
    weights: range(steps).fill(1),
    partAt(step, open) {
      const before = (end: number): number[] => open.filter((column) => tags.period[column] < end);
      return {
        whole: before(step * stride + size),
        settled: before((step + 1) * stride).filter(isSetupIn(submodels)),
      };
    },
  };
}

/** Clark's second baseline: all setups while lots may hold parts of batches, then whole batches. */
function setupsFirst(submodels: Submodels): Partition {
  const isSetup = isSetupIn(submodels);
  return {
    name: "setups-first",
    weights: submodels.decisions.every(isSetup) ? [1] : [4, 1],
    partAt(step, open) {
      const whole = step === 0 ? open.filter(isSetup) : open;
      return { whole, settled: whole };
    },
  };
}

export function partitionBy(submodels: Submodels, rule: PartitionRule): Partition {
  if (rule.kind === "ranking") return ranked(submodels, rule);
  return rule.kind === "window" ? moving(submodels, rule) : setupsFirst(submodels);
}
