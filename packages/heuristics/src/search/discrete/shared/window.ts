import { clamp, type Plant, type Random } from "@lotsmith/core";
import { ANNEALS } from "../../tuning/discrete.ts";

/** The part of a plan that is worked on: some machines over some periods. */
export interface Window {
  machines: number[];
  first: number;
  length: number;
}

/** A machine, and some that share a product with it. */
export function relatedMachines(plant: Plant, random: Random): number[] {
  const machine = random.below(plant.machines.length);
  const related = new Set(
    plant.machines[machine].routes.flatMap(({ product }) => plant.products[product].machines),
  );
  related.delete(machine);
  return [machine, ...random.shuffled(related).slice(0, random.integer(1, ANNEALS.mostMachines - 1))];
}

/** Centred on any period, so that the ends of the plan get their turn. */
export function drawWindow(
  { periods }: Plant,
  machines: number[],
  wantedLength: number,
  random: Random,
): Window {
  const length = Math.min(periods, Math.max(3, Math.round(wantedLength)));
  return { machines, length, first: clamp(random.below(periods) - (length >> 1), 0, periods - length) };
}
