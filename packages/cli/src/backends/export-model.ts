import { fork } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { FORMULATIONS } from "@lotsmith/api/methods";
import {
  announcesFullHeap,
  heapFlags,
  mayFillHeap,
  OutOfMemory,
  refuseOversizeModel,
} from "@lotsmith/api/solving/memory-need";
import {
  compilePlant,
  counted,
  formatNumber,
  formulationFor,
  InputError,
  isExact,
  type Plant,
  type Problem,
  remainderOf,
} from "@lotsmith/core";
import { type Labels, replaceFile, writeLp, writeMps } from "@lotsmith/formats";
import { openProblem, refuseOverwriting } from "../plans/files.ts";
import { endingOf } from "../solve-command/check-outputs.ts";

const WRITERS: Record<string, typeof writeMps | undefined> = { ".mps": writeMps, ".lp": writeLp };

export interface ExportJob {
  problem: Problem;
  settledCost: number;
  out: string;
  formulationName?: string;
}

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
  if (!WRITERS[endingOf(out)]) throw new InputError("the name should end in .mps or .lp", out);
  await refuseOverwriting([path], [out]);
  const { problem, settledCost, faults } = remainderOf(await openProblem(path));
  if (faults.length > 0)
    throw new InputError(
      faults.map((cause) => ({ cause })),
      path,
    );
  refuseOversizeModel(problem, formulationName);
  const job = { problem, settledCost, out, formulationName };
  await (mayFillHeap(problem, true) ? writeApart(job) : writeModel(job));
}

/** A full heap aborts its process, so that must not be this one. */
async function writeApart(job: ExportJob): Promise<void> {
  const program = fileURLToPath(new URL("./export-process.js", import.meta.url));
  const child = fork(program, { execArgv: heapFlags(), stdio: ["ignore", "inherit", "pipe", "ipc"] });
  child.send(job, () => {});
  const [said, [code, signal]] = await Promise.all([text(child.stderr!), once(child, "close")]);
  if (announcesFullHeap(said)) throw new OutOfMemory();
  if (code !== 0)
    throw new InputError(said.trim() || `building the model ended with ${signal ?? `code ${code}`}`);
  process.stderr.write(said);
}

export async function writeModel({ problem, settledCost, out, formulationName }: ExportJob): Promise<void> {
  const plant = compilePlant(problem);
  const formulation = formulationFor(plant, formulationName, FORMULATIONS);
  const { model } = formulation.build(plant);
  const write = WRITERS[endingOf(out)]!;
  await replaceFile(out, write({ ...model, offset: model.offset + settledCost }, labelsOf(plant)));

  const { columns, rows } = model;
  const integers = columns.integer.reduce((sum, flag) => sum + flag, 0);
  const size = `${counted(columns.cost.length, "column")} (${formatNumber(integers)} integer)`;
  console.log(`Wrote ${out}: the ${formulation.name} model, ${size}, ${counted(rows.lower.length, "row")}`);
  if (!isExact(formulation, plant))
    console.error("note: this model is narrower than the rules, so its optimum may not be the problem's");
}
