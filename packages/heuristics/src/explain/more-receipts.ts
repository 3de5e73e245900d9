import {
  billOf,
  formatNumber,
  listed,
  type Plant,
  type Problem,
  range,
  roundedUp,
  valueAt,
} from "@lotsmith/core";
import { ampleAmounts } from "./ample.ts";
import { withLateLosses } from "./extensions.ts";
import { type BentPlan, NOISE, type Remedy } from "./remedy.ts";

/** Such as "Cap, for Bottle, runs out in period W2 and needs 400 more". Nothing if it is never short. */
function shortfall({ assessment }: BentPlan, { products, periodIds }: Plant, p: number): string[] {
  let covered = 0;
  const steps = assessment.netStock[p].flatMap((net, t) => {
    if (-net <= covered + NOISE) return [];
    const step = roundedUp(-net - covered);
    covered += step;
    return { period: periodIds[t], step };
  });
  if (steps.length === 0) return [];
  const made = new Set(assessment.lots.filter(({ quantity }) => quantity > 0).map(({ product }) => product));
  const parents = billOf(products)
    .usedIn[p].map(({ product }) => products[product].id)
    .filter((id) => made.has(id));
  const purpose = parents.length > 0 ? `, for ${listed(parents, 3)},` : "";
  const parts = listed(
    steps.map(({ period, step }) => `${formatNumber(step)} in ${period}`),
    8,
  );
  const more = `${formatNumber(covered)} more${steps.length > 1 ? ` (${parts})` : ""}`;
  return [`${products[p].id}${purpose} runs out in period ${steps[0].period} and needs ${more}`];
}

/**
 * More receipts of some products that cannot be given a backlog cost. Each period receives an ample amount and is
 * asked for as much again, as demand that may be lost: what is lost of it is what the plan takes.
 */
function moreReceipts(heading: string, isChosen: (machines: number[]) => boolean): Remedy {
  const chosen = ({ problem, products }: Plant): number[] =>
    range(products.length).filter(
      (p) =>
        isChosen(products[p].machines) &&
        (billOf(products).usedIn[p].length > 0 || problem.products[p].lostSaleCost !== undefined),
    );
  const offered = (plant: Plant): number[] =>
    ampleAmounts(plant).map((amount, p) => 2 * (amount + Math.abs(plant.products[p].initialNet)) || 1);
  return {
    appliesTo: (plant) => chosen(plant).length > 0,
    loosen(problem: Problem, plant: Plant): Problem {
      const [products, amounts] = [[...problem.products], offered(plant)];
      for (const p of chosen(plant)) {
        const [demand, receipts] = [products[p].demand, products[p].receipts].map((stated) =>
          range(plant.periods).map((t) => valueAt(stated, t) + amounts[p]),
        );
        products[p] = { ...products[p], demand, receipts, lostSaleCost: 1 };
      }
      return { ...problem, products };
    },
    extend: withLateLosses,
    coversUpTo(objective: number, plant: Plant): boolean {
      const amounts = offered(plant);
      // Sales that really may be lost are priced like receipts here.
      return chosen(plant).every((p) => objective <= amounts[p] && !plant.products[p].losable.some(Boolean));
    },
    describe(plan: BentPlan, plant: Plant): string | undefined {
      const short = chosen(plant).flatMap((p) => shortfall(plan, plant, p));
      return short.length > 0 ? `${heading}: ${listed(short, 6)}` : undefined;
    },
  };
}

export const MORE_RECEIPTS: readonly Remedy[] = [
  moreReceipts("with more receipts", (machines) => machines.length === 0),
  moreReceipts("if what cannot be made is bought in, as receipts", (machines) => machines.length > 0),
];
