import { extname, resolve } from "node:path";
import {
  compilePlant,
  counted,
  formatNumber,
  formulationFor,
  InputError,
  messageOf,
  type Plant,
  printable,
  remainderOf,
} from "@lotsmith/core";
import { type Labels, readProblem, replaceFile, writeLp, writeMps } from "@lotsmith/formats";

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
  const write = WRITERS[extname(out).toLowerCase()];
  if (!write) throw new InputError("the name should end in .mps or .lp", out);
  if (resolve(out) === resolve(path)) throw new InputError("this would overwrite the problem", out);
  const onWarning = (message: string): void => console.error(`warning: ${printable(message)}`);
  const { problem, settledCost, faults } = remainderOf(await readProblem(path, { onWarning }));
  if (faults.length > 0)
    throw new InputError(
      faults.map((cause) => ({ cause })),
      path,
    );

  const plant = compilePlant(problem);
  const formulation = formulationFor(plant, formulationName);
  const { model } = formulation.build(plant);
  await replaceFile(out, write({ ...model, offset: model.offset + settledCost }, labelsOf(plant))).catch(
    (error) => {
      const isFolderMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
      throw new InputError(
        `cannot be written: ${isFolderMissing ? "no such folder" : messageOf(error)}`,
        out,
      );
    },
  );

  const { columns, rows } = model;
  const integers = columns.integer.reduce((sum, flag) => sum + flag, 0);
  const size = `${counted(columns.cost.length, "column")} (${formatNumber(integers)} integer)`;
  console.log(`Wrote ${out}: the ${formulation.name} model, ${size}, ${counted(rows.lower.length, "row")}`);
  if (!formulation.isExact(plant))
    console.error("note: this model is narrower than the rules, so its optimum may not be the problem's");
}
