import { FORMULATIONS } from "@lotsmith/api/methods";
import {
  compilePlant,
  counted,
  formatNumber,
  formulationFor,
  InputError,
  isExact,
  type Plant,
  remainderOf,
} from "@lotsmith/core";
import { type Labels, replaceFile, writeLp, writeMps } from "@lotsmith/formats";
import { openProblem, refuseOverwriting } from "../plans/files.ts";
import { causeOfWriteError, endingOf } from "../solve-command/check-outputs.ts";

const WRITERS: Record<string, typeof writeMps | undefined> = { ".mps": writeMps, ".lp": writeLp };

function labelsOf(plant: Plant): Labels {
  const ids = (list: { id: string }[]): string[] => list.map(({ id }) => id);
  const product = ids(plant.products);
  return {
    machine: ids(plant.machines),
    from: product,
    product,
    period: plant.periodIds,
    order: ids(plant.orders),
  };
}

/** Writes the model that `--method mip` would solve. Its objective is the plan's, frozen periods included. */
export async function exportModel(path: string, out: string, formulationName?: string): Promise<void> {
  const write = WRITERS[endingOf(out)];
  if (!write) throw new InputError("the name should end in .mps or .lp", out);
  await refuseOverwriting([path], [out]);
  const { problem, settledCost, faults } = remainderOf(await openProblem(path));
  if (faults.length > 0)
    throw new InputError(
      faults.map((cause) => ({ cause })),
      path,
    );

  const plant = compilePlant(problem);
  const formulation = formulationFor(plant, formulationName, FORMULATIONS);
  const { model } = formulation.build(plant);
  const text = write({ ...model, offset: model.offset + settledCost }, labelsOf(plant));
  await replaceFile(out, text).catch((error: unknown) => {
    throw new InputError(`cannot be written: ${causeOfWriteError(error)}`, out);
  });

  const { columns, rows } = model;
  const integers = columns.integer.reduce((sum, flag) => sum + flag, 0);
  const size = `${counted(columns.cost.length, "column")} (${formatNumber(integers)} integer)`;
  console.log(`Wrote ${out}: the ${formulation.name} model, ${size}, ${counted(rows.lower.length, "row")}`);
  if (!isExact(formulation, plant))
    console.error("note: this model is narrower than the rules, so its optimum may not be the problem's");
}
