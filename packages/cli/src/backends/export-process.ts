// The entry of the process that writes a model which may not fit in memory.
import { isRefusedAllocation, OutOfMemory } from "@lotsmith/api/solving/memory-need";
import { messageOf } from "@lotsmith/core";
import { type ExportJob, writeModel } from "./export-model.ts";

process.once("message", (job: ExportJob) =>
  writeModel(job).catch((error: unknown) => {
    console.error(messageOf(isRefusedAllocation(error) ? new OutOfMemory() : error));
    process.exitCode = 1;
  }),
);
